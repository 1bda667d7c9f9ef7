// Whether every path through a statement waits for the outside world, by the rules of Céu.
#pragma once

#include "passes/check/check.hpp"

namespace ceuc {
inline namespace checks {

class Waiting {
public:
  explicit Waiting(const Program& program);

  /// Whether each path through the loop's body waits, or leaves the loop.
  bool inEachIteration(const Stmt& loop);
  /// After `false`: the statements that let a path through, in the order in which they end.
  llvm::SmallVector<const Stmt*> loopholes;

private:
  /// `onOwnTrail` says that no `par/or` or `par/and` in the body can cut an internal await short.
  bool waits(const Stmt* statement, bool onOwnTrail);
  bool waitsInBlock(const Block& block, bool onOwnTrail);
  bool waitsInside(const Stmt& statement, bool onOwnTrail);
  bool allWait(const Stmt& fork, List<Stmt> arms, bool onOwnTrail);
  bool leaves(const Stmt& jump);
  bool codeWaits(const Symbol* code);

  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Code*, 1>> variants;
  llvm::DenseMap<const Symbol*, bool> codes;
  /// The loop, and the labels inside it; for those of blocks, whether a path escapes there without waiting.
  const Stmt* judged = nullptr;
  llvm::DenseMap<const Symbol*, bool> innerLabels;
  unsigned innerCatches = 0;
};

} // namespace checks
} // namespace ceuc
