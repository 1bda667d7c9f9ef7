// The meanings of guards, toggles and the clock, in `forms/trails.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/host.hpp"

namespace ceuc::interp {
namespace {

/// Makes a trail wait for an event, whenever `guard` holds.
void listenWhen(Interpreter& machine, Trail& trail, const Exp* event, const Exp* guard) {
  machine.trails.listen(trail, machine.eventOf(event));
  if (guard != nullptr) {
    trail.guard = [&machine, guard] { return machine.test(guard); };
  }
}

Routine runAwaitWhen(Interpreter& machine, const AwaitWhen& await) {
  listenWhen(machine, *machine.trails.current, await.event, await.guard);
  co_await machine.trails.halt();
  machine.receive(await.targets, await.event);
}

Routine runToggle(Interpreter& machine, const Toggle& toggle) {
  Trail& listener = machine.trails.add(machine.trails.current);
  listenWhen(machine, listener, toggle.event, toggle.guard);
  listener.toggle = [&machine, &toggle] {
    machine.receive(toggle.targets, toggle.event);
    machine.perform(toggle.body);
  };
  return {};
}

Flow performJoin(Interpreter& machine, const Join& join) {
  machine.trails.claim(machine.eventOf(join.event));
  return {};
}

Flow performUpkeep(Interpreter& machine, const EventUpkeep& upkeep) {
  machine.trails.forgetWaiters(lookAfter(machine, upkeep));
  return {};
}

Value now(Interpreter& machine, const Now& /*now*/) { return Value::ofInteger(machine.trails.logicalTime); }
Value timerDue(Interpreter& machine, const TimerDue& /*due*/) { return Value::ofBool(machine.trails.isTimerDue()); }

Flow performAdvanceTime(Interpreter& machine, const AdvanceTime& advance) {
  const int64_t microseconds = machine.evaluate(advance.amount).integer();
  machine.trails.advanceClock(microseconds);
  if (!machine.host.isEntered()) {
    machine.host.noteEmittedTime(microseconds);
  }
  return {};
}

Routine runRunTimers(Interpreter& machine, const RunTimers& /*batch*/) { return machine.trails.emitBatch(); }

} // namespace

/// A cell holds the number of its event, so waiters follow its bytes by themselves.
EventId lookAfter(Interpreter& machine, const EventUpkeep& upkeep) {
  const Address cell = machine.locate(upkeep.event);
  if (upkeep.op == Upkeep::Open) {
    machine.memory.write(cell, EventId{0});
  }
  return upkeep.op == Upkeep::Close ? machine.memory.read<EventId>(cell) : 0;
}

void addGuardMeanings(Meanings& meanings) {
  meanings.statement<runAwaitWhen>();
  meanings.statement<runToggle>();
  meanings.instant<performJoin>();
  meanings.instant<performUpkeep>();
  meanings.value<now>();
  meanings.value<timerDue>();
  meanings.instant<performAdvanceTime>();
  meanings.statement<runRunTimers>();
}

} // namespace ceuc::interp
