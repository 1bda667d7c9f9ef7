// The options of one compilation, by name. The registry knows which there are.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringRef.h>

#include <string>
#include <vector>

namespace ceuc {

/// A name of one letter is written `-o VALUE` or `-oVALUE`, and any other `--name`, `--name=VALUE` or `--name VALUE`.
struct OptionInfo {
  std::string name;
  /// What `--help` calls its value, such as `FILE`; `a|b|c` allows just those words, and `N` just a whole number.
  /// Empty for an option that takes none.
  std::string value;
  std::string help;
  /// The heading that `--help` lists it under.
  std::string group = "Plugins";
  /// The one command that takes it, such as `fuzz`. Empty if all do.
  std::string command{};
};

class Options {
public:
  bool has(llvm::StringRef name) const { return given.count(name) != 0; }
  /// The last value given.
  llvm::StringRef value(llvm::StringRef name, llvm::StringRef otherwise = "") const;
  /// The last value given to an option whose value is `N`.
  uint64_t number(llvm::StringRef name, uint64_t otherwise) const;
  /// Every value given, in order.
  llvm::ArrayRef<std::string> values(llvm::StringRef name) const;
  /// The same, each split at its commas.
  std::vector<llvm::StringRef> list(llvm::StringRef name) const;

  void add(llvm::StringRef name, llvm::StringRef value = "") { given[name].push_back(value.str()); }
  void remove(llvm::StringRef name) { given.erase(name); }
  void set(llvm::StringRef name, llvm::StringRef value = "") { given[name] = {value.str()}; }

  /// Whether the tuning passes run.
  bool tunes() const { return value("O") != "0"; }

  /// The arguments that are no options.
  std::vector<std::string> files;
  /// The whole command line, after the program's and the command's name.
  std::vector<std::string> arguments;

private:
  llvm::StringMap<std::vector<std::string>> given;
};

} // namespace ceuc
