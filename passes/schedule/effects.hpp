// What calling each function may do to the cells of trails.
#pragma once

#include "ceuc/forms/schedule.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

#include <bitset>
#include <vector>

namespace ceuc::schedule {

/// A set of trails that may hold too many: all instances of a trail count as one, and in a large program several
/// trails share a bit. That keeps the analysis linear.
using TrailSet = std::bitset<256>;

struct TrailEffects {
  TrailSet reads;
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
  bool mayHold(const TrailSet& trails, const Exp* cell) { return trails.test(trailOf(cell).bit); }
  /// Whether anything in the program mentions the cell, other than a jump or the store of a constant.
  bool isEverRead(const Exp* cell) { return trailOf(cell).read; }

private:
  struct Vertex {
    llvm::SmallVector<Vertex*, 3> callees;
    TrailEffects effects;
  };
  struct Trail {
    uint16_t bit = 0;
    bool read = false;
  };

  /// What the tree does by itself, and what it calls.
  void scan(const Node* tree, Vertex& found);
  Trail& trailOf(const Exp* cell);

  std::vector<Vertex> vertices;
  llvm::DenseMap<const Symbol*, Vertex*> functions;
  llvm::DenseMap<const Symbol*, Trail> known;
};

} // namespace ceuc::schedule
