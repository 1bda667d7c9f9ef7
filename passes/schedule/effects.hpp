// What calling each function may do to the cells of trails.
#pragma once

#include "passes/schedule/calls.hpp"

#include <llvm/ADT/DenseMap.h>

#include <bitset>

namespace ceuc::schedule {

/// A set of trails that may hold too many: all instances of a trail count as one, and in a large program several
/// trails share a bit. That keeps the analysis linear.
using TrailSet = std::bitset<256>;

struct TrailEffects {
  TrailSet reads;
  TrailSet writes;
  /// The trails that it may make idle, which is the only way to take a trail from the function that runs it.
  TrailSet stops;

  TrailEffects& operator|=(const TrailEffects& other);
};

class EffectAnalysis {
public:
  explicit EffectAnalysis(const Program& program);

  /// Of running the tree, with all that it calls or jumps to.
  TrailEffects of(const Node* tree);
  /// Whether the set may hold the trail whose cell this is.
  bool mayHold(const TrailSet& trails, const Exp* cell) { return trails.test(bitOf(cell)); }

private:
  size_t bitOf(const Exp* cell);

  llvm::DenseMap<const Symbol*, TrailEffects> functions;
  llvm::DenseMap<const Symbol*, size_t> bits;
};

} // namespace ceuc::schedule
