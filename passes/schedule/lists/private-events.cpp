#include "passes/schedule/lists/private-events.hpp"

#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {
namespace {

/// The variable beside the trail of which the awaited event is a field, or null.
Symbol* holderOf(const Wait& wait) {
  const Exp* holder = is<Field>(wait.event) ? the<Field>(wait.event).base : nullptr;
  const bool beside = is<Field>(wait.trail)
                          ? is<Field>(holder) && same(the<Field>(holder).base, the<Field>(wait.trail).base)
                          : is<Name>(holder);
  return beside ? symbolOf(holder) : nullptr;
}

bool haveOwnCells(llvm::ArrayRef<const Wait*> waits) {
  llvm::DenseMap<const Symbol*, const Symbol*> trails;
  return llvm::all_of(waits, [&](const Wait* wait) {
    const Symbol* holder = holderOf(*wait);
    const Symbol* trail = symbolOf(wait->trail);
    return holder != nullptr && wait->guard == nullptr && !wait->toggle &&
           trails.try_emplace(holder, trail).first->second == trail;
  });
}

} // namespace

PrivateEvents::PrivateEvents(const Program& program, const Events& events) {
  for (const auto& [key, uses] : events.uses) {
    // No cast leads to a field that a pass has added.
    if (key != nullptr && key->generated && uses.joined && !uses.passes && !uses.pointed && haveOwnCells(uses.waits)) {
      keys.insert(key);
    }
  }
  walk(keys.empty() ? nullptr : &program, formSet<Emit, EventUpkeep>(), [&](const Node& node) {
    keys.erase(symbolOf(is<Emit>(&node) ? the<Emit>(&node).event : the<EventUpkeep>(&node).event));
    return false;
  });
  for (const auto& [key, uses] : events.uses) {
    for (const Wait* wait : keys.contains(key) ? llvm::ArrayRef<const Wait*>(uses.waits) : llvm::None) {
      auto& own = cells[symbolOf(wait->trail)];
      if (const std::pair cell(holderOf(*wait), symbolOf(wait->event)); !llvm::is_contained(own, cell)) {
        own.push_back(cell);
      }
    }
  }
}

Exps PrivateEvents::of(Builder& builder, const Exp* trail) const {
  Exps events;
  for (const auto& [holder, event] : cells.lookup(symbolOf(trail))) {
    events.push_back(builder.field(besideTrail(builder, trail, holder), event));
  }
  return events;
}

} // namespace ceuc::schedule
