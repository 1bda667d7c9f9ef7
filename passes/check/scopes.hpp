// How long variables live, for the checks on aliases and pointers.
#pragma once

#include "passes/check/check.hpp"

namespace ceuc {
inline namespace checks {

/// A check that knows, at each statement, the block of every variable in scope and what each `escape` assigns.
struct ScopedCheck : StatementCheck {
  using StatementCheck::StatementCheck;

  struct Scope {
    /// How many blocks are around it. Of two variables in scope, the one with the smaller depth lives longer.
    unsigned depth = 0;
    /// The depth that it counts as having as a source: inside a `watching`, that of the block around the outermost.
    unsigned sourceDepth = 0;
    bool isParameter = false;
    bool isPublic = false;
  };
  struct Watch {
    const Watching* statement;
    unsigned depth;
  };
  /// Where a value goes.
  struct Destination {
    /// Null for the result of a code.
    const Exp* target = nullptr;
    const Code* code = nullptr;
    unsigned depth = 0;
  };

  /// Keeps the scopes up to date while it visits the statements inside one.
  const Stmt* visitInScope(const Stmt& statement);
  /// A native, like anything else that is no variable, lives for ever.
  Scope scopeOf(const Symbol* variable) const { return scopes.lookup(variable); }
  Destination destinationOf(const Exp* target) const { return {target, nullptr, scopeOf(rootVariable(target)).depth}; }
  /// Calls `visit` if the statement is an assignment, or an `escape` with a value that goes somewhere.
  void onStore(const Stmt& statement, llvm::function_ref<void(const Destination&, const Exp* value)> visit) const;
  /// Whether the variable may end while the destination lasts. What a parameter refers to outlives its code.
  bool endsBefore(const Symbol* source, const Destination& destination) const;
  /// Adds the notes that show it.
  void explainLifetimes(Diagnostic& diagnostic, const Symbol* source, const Destination& destination) const;

  /// The `watching`s around the statement, outermost first.
  std::vector<Watch> watches;

private:
  void declare(const Symbol* variable, unsigned blockDepth);

  llvm::DenseMap<const Symbol*, Scope> scopes;
  llvm::DenseMap<const Symbol*, Destination> escapes;
  unsigned depth = 0;
  /// The first of `watches` inside the current code.
  std::size_t firstOwnWatch = 0;
};

/// Whether a value of the type holds a pointer or, if `aliasesCount`, an alias. Options do not count.
class References {
public:
  References(const Program& program, bool withAliases)
      : records(declarationsOf<Data>(&program)), aliasesCount(withAliases) {}
  bool heldBy(const Type* type);
  /// Also for a native type that is not plain, and for a vector of one.
  bool countsAsPointer(const Type* type);

private:
  llvm::DenseMap<const Symbol*, const Data*> records;
  llvm::DenseMap<const Symbol*, bool> known;
  bool aliasesCount;
};

} // namespace checks
} // namespace ceuc
