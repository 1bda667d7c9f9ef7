// Where instances nest, and so where the trails are that can be at some awaits.
#pragma once

#include "passes/schedule/trails.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>
#include <vector>

namespace ceuc::schedule {

/// One place where a record's instances nest: a `Nest`, or else a `Locate`.
struct Nesting {
  const Nest* single = nullptr;
  const Locate* pool = nullptr;

  Symbol* owner() const { return recordOf(single != nullptr ? single->frame : pool->frame); }
  int64_t rank() const { return single != nullptr ? single->rank : pool->rank; }
};

/// One trail, with those of its awaits that are asked about.
struct Gate {
  /// The variables that lead to its instance.
  llvm::SmallVector<Symbol*, 2> path;
  llvm::SmallVector<const Wait*, 2> waits;
  /// Whether no earlier waiter can change what its turn finds, so that it needs no claim. In a pool, that is said of
  /// the waiters in the same instance.
  bool undisturbed = false;

  const Exp* frame(Builder& builder, const Exp* from) const;
  const Exp* trail(Builder& builder, const Exp* from) const;
};

/// A gate at a fixed place, or else all the gates that each instance of a pool has.
struct Gates {
  /// The variables that lead to the instance that has the pool.
  llvm::SmallVector<Symbol*, 2> path;
  const Locate* pool = nullptr;
  std::vector<Gate> gates;
  /// Whether a broadcast may run each instance as it meets it, with no claims before.
  bool undisturbed = false;

  /// Whether the pool has too many instances to note them all on the stack, or to look at for a few waiters.
  bool isLarge() const;

  /// Runs `body` with `each` pointing to each instance of the pool, oldest first. That instance may end meanwhile.
  const Stmt* walk(Builder& builder, Symbol* each, List<Stmt> body) const;
};

class Outline {
public:
  explicit Outline(const Program& program);

  llvm::ArrayRef<Nesting> nestingsOf(const Symbol* record) const;

  /// The trails that can be at `waits`, in position order, as seen from an instance of `root` (null for the main
  /// program). Nothing if there are more than `limit`, if they are in a pool within a pool, or in a large one unless
  /// `anyPool`.
  std::optional<std::vector<Gates>> findGates(llvm::ArrayRef<const Wait*> waits, const Symbol* root, size_t limit,
                                              bool anyPool = false) const;

private:
  llvm::DenseMap<const Symbol*, llvm::SmallVector<Nesting, 1>> nestings;
};

/// Does something for each gate, and each instance of a pool. `visit` also gets the frame that the gate is seen from.
const Stmt* forEachGate(Builder& builder, llvm::ArrayRef<Gates> all,
                        llvm::function_ref<const Stmt*(const Gate&, const Exp*)> visit);

/// Whether a trail is at one of some awaits.
const Exp* isAtAny(Builder& builder, const Exp* trail, llvm::ArrayRef<const Wait*> waits);

} // namespace ceuc::schedule
