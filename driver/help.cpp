#include "driver/help.hpp"

#include "driver/arguments.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

constexpr size_t helpColumn = 30;
constexpr size_t lineWidth = 100;

void printEntry(const llvm::Twine& term, llvm::StringRef help, llvm::raw_ostream& out) {
  std::string line = ("  " + term + " ").str();
  for (const llvm::StringRef word : llvm::split(help, ' ')) {
    const bool termIsLong = word.begin() == help.begin() && line.size() + 1 > helpColumn;
    if (termIsLong || line.size() + 1 + word.size() > lineWidth) {
      out << llvm::StringRef(line).rtrim() << '\n';
      line.clear();
    }
    line.resize(std::max(line.size() + 1, helpColumn), ' ');
    line += word;
  }
  out << line << '\n';
}

/// An option with no help is one that is accepted only for compatibility.
void printOptions(const Registry& registry, llvm::StringRef command, llvm::raw_ostream& out) {
  llvm::MapVector<llvm::StringRef, std::vector<const OptionInfo*>> groups;
  for (const OptionInfo& option : registry.allOptions()) {
    if (option.command == command && !option.help.empty()) {
      groups[command.empty() ? llvm::StringRef(option.group) : "Options"].push_back(&option);
    }
  }
  for (const auto& [group, options] : groups) {
    out << '\n' << group << ":\n";
    for (const OptionInfo* option : options) {
      const bool joined = option->name == "O" || option->name == "W";
      const char* glue = option->name.size() > 1 ? "=" : " ";
      printEntry(flagOf(*option) + (option->value.empty() || joined ? "" : glue) + option->value, option->help, out);
    }
  }
}

} // namespace

void printHelp(const Registry& registry, const Command* command, llvm::raw_ostream& out) {
  if (command != nullptr) {
    out << "Usage: ceuc " << command->name << ' ' << command->usage << "\n\n" << command->help << '\n';
    printOptions(registry, command->name, out);
    return;
  }
  out << "Usage: ceuc [OPTIONS] FILE\n       ceuc COMMAND [OPTIONS] ...\n\n"
         "Compiles a Céu program, or goes on from an .ir dump, to an executable, C or WebAssembly.\n";
  printOptions(registry, "", out);
  out << "\nCommands:\n";
  for (const Command& each : registry.allCommands()) {
    printEntry(each.name, llvm::StringRef(each.help).split('\n').first, out);
  }
  out << "\nExtensions:\n";
  for (const Extension& each : registry.allExtensions()) {
    printEntry(each.name, each.help, out);
  }
}

} // namespace ceuc
