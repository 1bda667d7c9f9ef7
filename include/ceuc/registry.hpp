// Everything that one command line can use: languages, passes, backends, options and commands, ours and plugins' alike.
#pragma once

#include "ceuc/backend.hpp"
#include "ceuc/language.hpp"
#include "ceuc/pass-info.hpp"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace ceuc {

/// What a pass is there for, which says when it runs.
enum class Role : uint8_t {
  /// Runs only on a program with no errors.
  Rewrite,
  /// Runs even after an error, so as to find others, and is the last kind to run under `--check`.
  Check,
  /// Left out at `-O0`.
  Tune,
  /// Runs only where `--insert-pass`, `--replace-pass` or `--passes` puts it.
  OnRequest,
};

struct Placement {
  /// The pass that it follows or precedes. With neither, its languages place it.
  std::string after{};
  std::string before{};
  Role role = Role::Rewrite;
  /// Whether a compilation needs it. With none, all do.
  std::function<bool(const Compilation&)> when{};
  /// The heading that the docs and the explorer list it under. Only the core passes have one, and stand in order.
  std::string stage{};
};

struct RegisteredPass {
  const PassInfo* info;
  Placement placement;
};

/// `ceuc NAME ...`. Its options name it in `OptionInfo::command`.
struct Command {
  std::string name;
  /// What follows the name, for `--help`.
  std::string usage;
  std::string help;
  std::function<llvm::Expected<int>(const Registry&, const Options&)> run;
};

/// What an option does in place of compiling a file in the usual way. The first whose option is given runs.
struct Action {
  std::string option;
  std::function<llvm::Expected<int>(const Registry&, const Options&)> run;
};

/// A plugin that ships with `ceuc`, for `--ext=NAME`.
struct Extension {
  std::string name;
  std::string help;
  void (*install)(Registry&);
};

class Registry {
public:
  /// Describes a language and the forms that it adds; its parent comes first. Both need `reflect.hpp`.
  template <class L> void language();
  /// The same for `Last` and its ancestors, back to `First`.
  template <class First, class Last> void languages();
  void language(const Language& described);

  void pass(const PassInfo& info, Placement placement = {});
  void backend(std::unique_ptr<Backend> backend);
  void option(OptionInfo option);
  void command(Command command);
  void action(Action action);
  void extension(Extension extension);
  /// What `--explain NAME` prints for a plugin's diagnostic. It also makes `-Wno-NAME` known.
  void diagnostic(llvm::StringRef name, llvm::StringRef explanation);

  /// A table of hooks, such as the parser's or the interpreter's. `T::key` names it.
  template <class T> T& hooks() { return tables.get<T>(); }
  template <class T> const T& hooks() const {
    static const T none{};
    const T* found = tables.find<T>();
    return found != nullptr ? *found : none;
  }

  const Form* findForm(llvm::StringRef name) const { return formsByName.lookup(name); }
  const Language* findLanguage(llvm::StringRef name) const;
  const RegisteredPass* findPass(llvm::StringRef name) const;
  const Backend* findBackend(llvm::StringRef name) const;
  /// The backend that writes files with this extension.
  const Backend* findBackendFor(llvm::StringRef format) const;
  /// The page of a diagnostic, ours or a plugin's. Empty if there is no such diagnostic.
  llvm::StringRef explanation(llvm::StringRef name) const;

  llvm::ArrayRef<const Language*> allLanguages() const { return knownLanguages; }
  llvm::ArrayRef<RegisteredPass> allPasses() const { return passes; }
  llvm::ArrayRef<std::unique_ptr<Backend>> allBackends() const { return backends; }
  llvm::ArrayRef<OptionInfo> allOptions() const { return options; }
  llvm::ArrayRef<Command> allCommands() const { return commands; }
  llvm::ArrayRef<Action> allActions() const { return actions; }
  llvm::ArrayRef<Extension> allExtensions() const { return extensions; }
  /// A line for each name that was registered twice.
  llvm::ArrayRef<std::string> clashes() const { return clashing; }

private:
  void claim(llvm::StringRef kind, const llvm::Twine& name);

  llvm::StringMap<const Form*> formsByName;
  std::vector<const Language*> knownLanguages;
  std::vector<RegisteredPass> passes;
  std::vector<std::unique_ptr<Backend>> backends;
  std::vector<OptionInfo> options;
  std::vector<Command> commands;
  std::vector<Action> actions;
  std::vector<Extension> extensions;
  llvm::StringMap<std::string> explanations;
  llvm::StringMap<bool> claimed;
  std::vector<std::string> clashing;
  Attachments tables;
};

/// The comment that heads a core pass, or else the pass's summary.
llvm::StringRef ruleOf(const PassInfo& pass);
/// A language's delta from its parent and, if `whole`, its grammar.
std::string describeLanguage(const Language& language, bool whole = true);

} // namespace ceuc
