// One C file: the program's declarations by kind, and the choices that shape the text.
#pragma once

#include "backends/c/names.hpp"

#include "ceuc/compilation.hpp"
#include "ceuc/forms/control.hpp"
#include "ceuc/forms/native.hpp"

#include <llvm/ADT/DenseSet.h>

#include <string>
#include <vector>

namespace ceuc::c {

/// Who calls the entry points.
enum class Host : uint8_t {
  /// The `main` of `runtime/c/host*.c`.
  Own,
  /// The user's code, through the functions that `--header` declares.
  Header,
  /// A host written for the reference compiler, which `--env` joins to the file.
  Reference,
};

struct Settings {
  Host host = Host::Own;
  bool lineDirectives = true;
  /// The `X` of each `CEU_FEATURES_X` that was asked for. Those that the program needs are added.
  std::vector<std::string> features{};
  /// For `Host::Own`: where the trace goes, or empty.
  std::string trace{};
  /// For `Host::Header`: what the names of its functions start with.
  std::string prefix{};
};

/// An input or an output.
struct Event {
  /// `input` or `output`.
  llvm::StringRef direction;
  llvm::StringRef name;
  List<Type> payload;
  /// The reaction to an input, or the body of an output. It may be null.
  const Symbol* function = nullptr;
  /// Whether the program emits it.
  bool emitted = false;

  /// An input that only the runtime sends.
  bool hidden() const { return name.startswith("_"); }
  std::string id() const { return ("CEU_" + direction.upper() + "_" + name).str(); }
  std::string payloadType() const { return ("tceu_" + direction + "_" + name).str(); }
};

struct Unit {
  Unit(const Compilation& owner, const Program& tree, Settings chosen);

  const Event& event(const Symbol* symbol) const { return *events.lookup(symbol); }
  /// The function of the entry of this kind, or null.
  const Symbol* entry(EntryKind kind) const { return entries.lookup(static_cast<unsigned>(kind)); }
  /// A position with no column, which would take time in proportion to the length of the line.
  Position lineOf(Loc loc) const;
  bool usesLua() const { return names.mentionsPrefix("ceu_lua_"); }
  bool usesThreads() const { return names.mentionsPrefix("ceu_thread_"); }

  const Compilation& compilation;
  const Program& program;
  Settings settings;
  Names names;
  std::vector<Event> inputs;
  std::vector<Event> outputs;
  std::vector<const Record*> records;
  std::vector<const Var*> globals;
  std::vector<const Function*> functions;
  std::vector<const Constant*> constants;
  std::vector<const NativeBlock*> nativeBlocks;
  llvm::DenseSet<const Symbol*> exported;
  llvm::DenseMap<const Symbol*, const Record*> recordOf;
  /// Whether the program can end.
  bool exits = false;

private:
  void collect(const Stmt* declaration);
  void linkEvents();

  llvm::DenseMap<const Symbol*, Event*> events;
  llvm::DenseMap<unsigned, const Symbol*> entries;
};

/// The lines of a `Host::Reference` file at which `--env` puts what it joins to it.
inline constexpr llvm::StringLiteral handlersMarker = "/* --env: the handler chain of v0.30 goes here */\n";
inline constexpr llvm::StringLiteral mainMarker = "/* --env: the main file goes here */\n";

/// The whole file.
std::string writeUnit(Unit& unit);

} // namespace ceuc::c
