// The names that are in scope at one point of a walk, and the errors of declaring and using them.
#pragma once

#include "ceuc/builder.hpp"

#include <llvm/ADT/StringMap.h>

#include <vector>

namespace ceuc::understand {

/// A scope that hides the variables around it. Inputs, outputs, natives, `data` and codes are seen through any.
struct Wall {
  enum Kind : uint8_t {
    /// A code, an output or an interrupt: `outer.` reaches out of it.
    Routine,
    /// A `do` or a `spawn` with a list: `outer.` reaches out of it too.
    Sealed,
    /// An `async` or a thread.
    Async,
    Data,
  };

  Kind kind;
  /// What a message calls it.
  llvm::StringRef what;
  Loc loc;
  Uses visible{};
  unsigned depth = 0;
};

class Scopes {
public:
  explicit Scopes(Builder& reporter) : builder(reporter) {}

  void open();
  void open(Wall wall);
  void close();
  /// Whether the current scope is the program's own block.
  bool atTop() const { return starts.size() <= 2; }

  /// Binds the symbol in the current scope, and reports what it hides.
  void declare(Symbol* symbol);
  /// Binds it for the rest of the program. If it is `internal`, any declaration may hide it.
  void predefine(Symbol* symbol) { predefined[symbol->name] = symbol; }

  /// The innermost symbol of this name, behind a wall or not.
  Symbol* find(llvm::StringRef name) const;
  Symbol* findInThisScope(llvm::StringRef name) const;
  /// These report why there is none, and then give null.
  Symbol* use(llvm::StringRef name, Loc loc);
  struct OuterSymbol {
    Symbol* symbol;
    bool leavesRoutine;
  };
  OuterSymbol useOuter(llvm::StringRef name, Loc loc);

private:
  struct Binding {
    Symbol* symbol;
    unsigned depth;
    /// The binding of the same name that this one hides, counted from 1.
    unsigned hidden;
  };

  const Binding* at(unsigned number) const { return number == 0 ? nullptr : &bindings[number - 1]; }
  const Binding* innermostOf(llvm::StringRef name) const { return at(innermost.lookup(name)); }
  const Wall* wallBefore(const Binding& binding) const;
  bool isShipped(const Symbol& symbol) const;
  void reportRedeclared(const Symbol& symbol, const Symbol& first);
  void reportHiding(const Symbol& symbol, const Binding& hidden);
  void reportWall(const Symbol& symbol, const Wall& wall, Loc loc);
  void reportUndeclared(llvm::StringRef name, Loc loc);

  Builder& builder;
  std::vector<Binding> bindings;
  /// How many bindings there were when each open scope began.
  std::vector<size_t> starts;
  std::vector<Wall> walls;
  llvm::StringMap<unsigned> innermost;
  llvm::StringMap<Symbol*> predefined;
  /// The last symbol of each name whose scope has ended.
  llvm::StringMap<Symbol*> ended;
  /// The first complaint about each undeclared name, which is also the only one.
  llvm::StringMap<Diagnostic*> undeclared;
};

} // namespace ceuc::understand
