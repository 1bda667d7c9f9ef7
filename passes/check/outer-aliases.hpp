// The aliases that running a code may use through `outer`.
#pragma once

#include "passes/check/check.hpp"

namespace ceuc {
inline namespace checks {

class OuterAliases {
public:
  struct Use {
    const Symbol* alias;
    Loc loc;
  };

  /// Makes a code known. Those that it invokes must be known by the time that it is asked about.
  void declare(const Code& code);
  /// For each code that the statement itself invokes: what it, and those that it invokes in turn, use.
  void forEachReached(const Stmt& statement, llvm::function_ref<void(const Node& invocation, const Use&)> visit);

private:
  const std::vector<Use>& usesOf(const Symbol* code);

  /// The variants of each code.
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Code*, 1>> bodies;
  llvm::DenseMap<const Symbol*, std::vector<Use>> uses;
};

} // namespace checks
} // namespace ceuc
