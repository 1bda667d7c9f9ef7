#include "driver/arguments.hpp"

#include "ceuc/suggest.hpp"
#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc {
namespace {

llvm::Error checkValue(const OptionInfo& option, llvm::StringRef value) {
  const llvm::StringRef wanted = option.value;
  uint64_t number = 0;
  if (wanted == "N" && value.getAsInteger(10, number)) {
    return failure(BadUsage, flagOf(option) + " takes a whole number, and not '" + value + "'");
  }
  const bool listsWords = llvm::none_of(wanted, [](char c) { return c >= 'A' && c <= 'Z'; });
  if (listsWords && !llvm::is_contained(llvm::split(wanted, '|'), value)) {
    return failure(BadUsage, flagOf(option) + " takes " + llvm::join(llvm::split(wanted, '|'), " or ") + ", and not '" +
                                 value + "'");
  }
  return llvm::Error::success();
}

llvm::Error checkWarningFlag(const Registry& registry, llvm::StringRef flag) {
  llvm::StringRef name = flag;
  if (!name.consume_front("error=") && !name.consume_front("no-error=") && flag != "no-error") {
    name.consume_front("no-");
  }
  if (llvm::is_contained(std::initializer_list<llvm::StringRef>{"error", "no-error", "all", "extra"}, flag) ||
      !registry.explanation(name).empty()) {
    return llvm::Error::success();
  }
  Suggestion suggestion(name);
  for (const llvm::StringRef page : embeddedUnder("diagnostics/")) {
    suggestion.consider(page.split('/').second.rsplit('.').first);
  }
  return failure(BadUsage, "-W" + flag + " names no diagnostic" + suggestion.orElse());
}

class ArgumentParser {
public:
  ArgumentParser(const Registry& known, llvm::ArrayRef<std::string> arguments, llvm::StringRef forCommand)
      : registry(known), rest(arguments), command(forCommand) {
    options.arguments = arguments.vec();
  }

  llvm::Expected<Options> run() {
    bool onlyFiles = false;
    while (!rest.empty()) {
      const llvm::StringRef argument = take();
      if (onlyFiles || argument.size() < 2 || argument.front() != '-') {
        options.files.push_back(argument.str());
      } else if (argument == "--") {
        onlyFiles = true;
      } else if (auto error = option(argument == "-h" ? "--help" : argument)) {
        return error;
      }
    }
    for (const llvm::StringRef flag : options.values("W")) {
      if (auto error = checkWarningFlag(registry, flag)) {
        return error;
      }
    }
    return std::move(options);
  }

private:
  llvm::StringRef take() {
    const llvm::StringRef first = rest.front();
    rest = rest.drop_front();
    return first;
  }

  /// A command's own option hides a general one of the same name.
  const OptionInfo* find(llvm::StringRef flag) const {
    const OptionInfo* found = nullptr;
    for (const OptionInfo& each : registry.allOptions()) {
      if (flagOf(each) == flag && (each.command == command || (each.command.empty() && found == nullptr))) {
        found = &each;
      }
    }
    return found;
  }

  llvm::Error unknown(llvm::StringRef flag) const {
    Suggestion suggestion(flag);
    for (const OptionInfo& each : registry.allOptions()) {
      if (flagOf(each) == flag) {
        return failure(BadUsage, flag + " is an option of `ceuc " + each.command + "`");
      }
      if (each.command.empty() || each.command == command) {
        suggestion.consider(flagOf(each));
      }
    }
    return failure(BadUsage, "unknown option " + flag + suggestion.orElse("; --help lists them"));
  }

  llvm::Error option(llvm::StringRef argument) {
    const bool isLong = argument.startswith("--");
    const llvm::StringRef flag = isLong ? argument.split('=').first : argument.take_front(2);
    const OptionInfo* info = find(flag);
    const bool attached = flag.size() < argument.size();
    if (info == nullptr || (!isLong && attached && info->value.empty())) {
      return unknown(argument.split('=').first);
    }
    if (info->value.empty()) {
      options.add(info->name);
      return attached ? failure(BadUsage, flag + " takes no value") : llvm::Error::success();
    }
    if (!attached && rest.empty()) {
      return failure(BadUsage, flag + " needs a value: " + info->value);
    }
    const llvm::StringRef value = attached ? argument.substr(flag.size() + (isLong ? 1 : 0)) : take();
    options.add(info->name, value);
    return checkValue(*info, value);
  }

  const Registry& registry;
  llvm::ArrayRef<std::string> rest;
  llvm::StringRef command;
  Options options;
};

} // namespace

std::string flagOf(const OptionInfo& option) { return (option.name.size() == 1 ? "-" : "--") + option.name; }

llvm::Expected<Options> parseArguments(const Registry& registry, llvm::ArrayRef<std::string> arguments,
                                       llvm::StringRef command) {
  return ArgumentParser(registry, arguments, command).run();
}

} // namespace ceuc
