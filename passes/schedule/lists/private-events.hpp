// The events of which each cell has one trail that can await it, such as that of a timer in the heap.
#pragma once

#include "passes/schedule/events.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

namespace ceuc::schedule {

/// Such an event is a field of a variable beside that trail, and is only ever joined. Its cell needs no list: it points
/// to the waiter, or is null.
class PrivateEvents {
public:
  PrivateEvents(const Program& program, const Events& events);

  bool has(const Exp* event) const { return keys.contains(symbolOf(event)); }
  /// The private events that a trail may be waiting for.
  Exps of(Builder& builder, const Exp* trail) const;

private:
  llvm::DenseSet<const Symbol*> keys;
  /// By trail, the variable and its field.
  llvm::DenseMap<const Symbol*, llvm::SmallVector<std::pair<Symbol*, Symbol*>, 1>> cells;
};

} // namespace ceuc::schedule
