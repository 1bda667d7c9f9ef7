// What a program does with each of its events.
#pragma once

#include "passes/schedule/trails.hpp"

#include <llvm/ADT/MapVector.h>

namespace ceuc::schedule {

struct EventUses {
  const Type* type = nullptr;
  std::vector<const Wait*> waits;
  /// Its address is taken, it is part of a `data`, or it has no name: any pointer to an event of its type may reach it.
  bool aliased = false;
  /// Its address is taken.
  bool pointed = false;
  bool joined = false;
  bool passes = false;
  bool toggles = false;
};

/// Whether the event is at a known place from the trail: it is global, or in the trail's own frame.
bool isNear(const Wait* wait);

/// Events are told apart by their variable, field or input. All the cells of one field count as one event.
class Events {
public:
  Events(Builder& builder, const Program& program);

  /// Null for an event that has no name.
  const Symbol* keyOf(const Exp* event) const { return is<Round>(event) ? round : symbolOf(event); }

  /// In the order of their first use. The entry for null holds the waits of all that have no name.
  llvm::MapVector<const Symbol*, EventUses> uses;

private:
  EventUses& usesOf(const Exp* event);

  const Symbol* round;
};

} // namespace ceuc::schedule
