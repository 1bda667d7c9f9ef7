// The meanings of `forms/schedule.hpp`, and those that emits have beside them.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/host.hpp"
#include "backends/interp/waiters.hpp"

namespace ceuc::interp {
namespace {

Waiters& waitersOf(Interpreter& machine) { return machine.state<Waiters>(); }

Value trailState(Interpreter& /*machine*/, const TrailState& state) { return Value::ofInteger(state.value); }
Value lateness(Interpreter& machine, const Lateness& /*late*/) { return machine.trails.lateness(); }

Flow performWait(Interpreter& machine, const Wait& wait) {
  waitersOf(machine).wait(machine, wait);
  return {};
}

Flow performStop(Interpreter& machine, const ceuc::Stop& stop) {
  const Address trail = machine.locate(stop.trail);
  machine.store(trail, stop.trail->type, Value::ofInteger(state::Idle));
  waitersOf(machine).stop(trail);
  return {};
}

Flow performNest(Interpreter& machine, const Nest& nest) {
  waitersOf(machine).nest(Waiters::frameOf(machine, nest.instance), {Waiters::frameOf(machine, nest.frame), nest.rank});
  return {};
}

Flow performLocate(Interpreter& machine, const Locate& locate) {
  waitersOf(machine).locate(machine.locate(locate.place), {Waiters::frameOf(machine, locate.frame), locate.rank});
  return {};
}

Flow performNestAt(Interpreter& machine, const NestAt& nest) {
  Waiters& waiters = waitersOf(machine);
  Waiters::Position position = waiters.placeAt(machine.locate(nest.place));
  position.age = waiters.nextAge();
  waiters.nest(Waiters::frameOf(machine, nest.instance), position);
  return {};
}

Flow performJump(Interpreter& machine, const Jump& jump) {
  const Waiters::Frame frame = Waiters::frameOf(machine, jump.frame);
  if (jump.again) {
    waitersOf(machine).defer(machine, jump.function, frame);
  } else {
    callInFrame(machine, jump.function, frame);
  }
  return {Flow::Return};
}

Value isActive(Interpreter& machine, const IsActive& test) {
  while (machine.evaluate(test.trail).integer() == state::Active) {
    if (!waitersOf(machine).resume(machine)) {
      return Value::ofBool(true);
    }
  }
  return Value::ofBool(false);
}

Flow performSettle(Interpreter& machine, const Settle& /*settle*/) {
  waitersOf(machine).settle(machine);
  return {};
}

Flow performEmitJoined(Interpreter& machine, const EmitJoined& emit) {
  machine.perform(emit.body);
  waitersOf(machine).wake(machine);
  return {};
}

Flow callEmit(Interpreter& machine, const Emit& emit) {
  const EventId event = machine.eventOf(emit.event);
  waitersOf(machine).broadcast(machine, event, machine.payloadOf(emit.arguments));
  return {};
}

Flow callEmitInput(Interpreter& machine, const EmitInput& emit) {
  const Payload payload = machine.payloadOf(emit.arguments);
  machine.host.reportInput(emit.input, payload);
  waitersOf(machine).broadcast(machine, machine.eventOfInput(emit.input), payload);
  return {};
}

Flow callEmitPassing(Interpreter& machine, const EmitPassing& emit) {
  const EventId event = machine.eventOf(emit.event);
  Waiters::Passing passing{waitersOf(machine).placeAt(machine.locate(emit.place)), emit.body};
  ++passing.position.rank;
  waitersOf(machine).broadcast(machine, event, {}, &passing);
  return {};
}

Flow callJoin(Interpreter& machine, const Join& join) {
  waitersOf(machine).claim(machine, machine.eventOf(join.event));
  return {};
}

Flow callUpkeep(Interpreter& machine, const EventUpkeep& upkeep) {
  waitersOf(machine).close(lookAfter(machine, upkeep));
  return {};
}

Flow callRunTimers(Interpreter& machine, const RunTimers& /*batch*/) {
  waitersOf(machine).runBatch(machine);
  return {};
}

Value isDue(Interpreter& machine, const TimerDue& /*due*/) {
  return Value::ofBool(waitersOf(machine).isTimerDue(machine.trails.now));
}

} // namespace

void addScheduleMeanings(Meanings& meanings) {
  meanings.value<trailState>();
  meanings.value<lateness>();
  meanings.instant<performWait>();
  meanings.instant<performStop>();
  meanings.instant<performNest>();
  meanings.instant<performLocate>();
  meanings.instant<performNestAt>();
  meanings.instant<performJump>();
  meanings.value<isActive>();
  meanings.instant<performSettle>();
  meanings.instant<performEmitJoined>();
}

void addBroadcastMeanings(Meanings& meanings) {
  meanings.instant<callEmit>();
  meanings.instant<callEmitInput>();
  meanings.instant<callEmitPassing>();
  meanings.instant<callJoin>();
  meanings.instant<callUpkeep>();
  meanings.instant<callRunTimers>();
  meanings.value<isDue>();
}

} // namespace ceuc::interp
