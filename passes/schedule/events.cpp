#include "passes/schedule/events.hpp"

#include "ceuc/traverse.hpp"

namespace ceuc::schedule {

bool isNear(const Wait* wait) {
  const auto* member = as<Field>(wait->event);
  const auto* instance = member != nullptr ? as<Deref>(member->base) : nullptr;
  return member == nullptr || (instance != nullptr && same(instance->pointer, wait->frame));
}

Events::Events(Builder& builder, const Program& program) : round(builder.fresh("round", SymbolKind::Input)) {
  uses[nullptr].aliased = true;
  forEach<Record>(&program, [&](const Record& record) {
    // A `data` value may be seen as one of its supertype, whose fields are other symbols.
    const bool isFrame = holds<TrailType>(&record);
    for (const Stmt* field : isFrame ? List<Stmt>() : record.fields) {
      if (is<EventType>(the<Var>(field).type)) {
        uses[declaredBy(field)].aliased = true;
      }
    }
  });
  walk(&program, formSet<Wait, Join, EmitPassing, AddressOf>(), [&](const Node& node) {
    if (const auto* wait = as<Wait>(&node)) {
      usesOf(wait->event).waits.push_back(wait);
      usesOf(wait->event).toggles |= wait->toggle;
    } else if (const auto* join = as<Join>(&node)) {
      usesOf(join->event).joined = true;
    } else if (const auto* emit = as<EmitPassing>(&node)) {
      usesOf(emit->event).passes = true;
    } else if (const auto* address = as<AddressOf>(&node);
               address != nullptr && is<EventType>(address->location->type)) {
      usesOf(address->location).aliased = usesOf(address->location).pointed = true;
    }
    return true;
  });
}

EventUses& Events::usesOf(const Exp* event) {
  EventUses& found = uses[keyOf(event)];
  found.type = event->type;
  return found;
}

} // namespace ceuc::schedule
