#include "backends/interp/waiters.hpp"

#include "backends/interp/forms/shared.hpp"

#include <algorithm>

namespace ceuc::interp {
namespace {

template <class Claims> void sortByPosition(Claims& claims) {
  std::stable_sort(claims.begin(), claims.end(), [](const auto& a, const auto& b) { return a.path < b.path; });
}

} // namespace

Value callInFrame(Interpreter& machine, const Symbol* function, Waiters::Frame frame, const Payload& values) {
  Payload arguments = values;
  if (frame.pointer != nullptr) {
    arguments.items.insert(arguments.items.begin(), {{frame.address}, frame.pointer});
  }
  return callWith(machine, machine.declarations.find(function), arguments);
}

Waiters::Frame Waiters::frameOf(Interpreter& machine, const Exp* pointer) {
  if (pointer == nullptr) {
    return {};
  }
  const Type* target = the<PointerType>(pointer->type).target;
  const Symbol* kind = is<RecordType>(target) ? the<RecordType>(target).record : the<InstanceType>(target).process;
  return {machine.evaluate(pointer).bits, kind, pointer->type};
}

void Waiters::wait(Interpreter& machine, const Wait& wait) {
  const auto* duration = as<Duration>(wait.event);
  const int64_t what = duration != nullptr ? machine.trails.deadlineAfter(microsecondsOf(machine, *duration))
                                           : static_cast<int64_t>(machine.eventOf(wait.event));
  const Waiter waiter{&wait, frameOf(machine, wait.frame), {what, ++serials}, duration != nullptr};
  const Address trail = machine.locate(wait.trail);
  machine.store(trail, wait.trail->type, Value::ofInteger(wait.state));
  stop(trail);
  waiters[trail] = waiter;
  (waiter.timed ? timers : events)[waiter.key] = trail;
}

void Waiters::stop(Address trail) {
  if (const auto found = waiters.find(trail); found != waiters.end()) {
    (found->second.timed ? timers : events).erase(found->second.key);
    waiters.erase(found);
  }
}

void Waiters::close(EventId event) {
  const auto id = static_cast<int64_t>(event);
  events.erase(events.lower_bound({id, 0}), events.lower_bound({id + 1, 0}));
}

Waiters::Path Waiters::pathTo(Position position) const {
  Path path{{position.rank, position.age}};
  // A faulty tree may nest an instance in itself.
  while (position.frame.address != 0 && path.size() <= positions.size()) {
    position = positions.lookup({position.frame.address, position.frame.kind});
    path.emplace_back(position.rank, position.age);
  }
  std::reverse(path.begin(), path.end());
  return path;
}

std::vector<Waiters::Claim> Waiters::select(Interpreter& machine, EventId event, bool toggles) {
  std::vector<Claim> selected;
  const auto id = static_cast<int64_t>(event);
  for (auto next = events.lower_bound({id, 0}); next != events.end() && next->first.first == id; ++next) {
    const Waiter waiter = waiters.lookup(next->second);
    const Wait& wait = *waiter.wait;
    if (wait.toggle == toggles && (wait.guard == nullptr || callInFrame(machine, wait.guard, waiter.frame).truth())) {
      selected.push_back({next->second, waiter, pathTo({waiter.frame, wait.rank})});
    }
  }
  return selected;
}

void Waiters::claim(Interpreter& machine, EventId event) {
  for (Claim& claim : select(machine, event, false)) {
    events.erase(claim.waiter.key);
    claimed.push_back(std::move(claim));
  }
}

void Waiters::broadcast(Interpreter& machine, EventId event, const Payload& payload, const Passing* passing) {
  claim(machine, event);
  std::vector<Claim> toggles = select(machine, event, true);
  sortByPosition(toggles);
  for (const Claim& toggle : toggles) {
    callInFrame(machine, toggle.waiter.wait->then, toggle.waiter.frame, payload);
  }
  wake(machine, payload, passing);
}

void Waiters::runBatch(Interpreter& machine) {
  Trails& clock = machine.trails;
  if (!isTimerDue(clock.now)) {
    return;
  }
  clock.logicalTime = *nextDeadline();
  while (!timers.empty() && *nextDeadline() == clock.logicalTime) {
    const Address trail = timers.begin()->second;
    const Waiter waiter = waiters.lookup(trail);
    claimed.push_back({trail, waiter, pathTo({waiter.frame, waiter.wait->rank})});
    timers.erase(timers.begin());
  }
  wake(machine);
  settle(machine);
  clock.logicalTime = clock.now;
}

bool Waiters::isStanding(const Claim& claim) const {
  const auto found = waiters.find(claim.trail);
  return found != waiters.end() && found->second.key == claim.waiter.key;
}

void Waiters::wake(Interpreter& machine, const Payload& payload, const Passing* passing) {
  std::vector<Claim> claims = std::exchange(claimed, {});
  if (passing != nullptr) {
    claims.push_back({0, {}, pathTo(passing->position)});
  }
  sortByPosition(claims);
  for (const Claim& claim : claims) {
    if (passing != nullptr && claim.waiter.wait == nullptr) {
      settle(machine);
      machine.perform(passing->body);
      continue;
    }
    if (isStanding(claim)) {
      settle(machine);
    }
    if (isStanding(claim)) {
      waiters.erase(claim.trail);
      machine.store(claim.trail, claim.waiter.wait->trail->type, Value::ofInteger(state::Active));
      callInFrame(machine, claim.waiter.wait->then, claim.waiter.frame, payload);
    }
  }
}

void Waiters::defer(Interpreter& machine, const Symbol* function, Frame frame) {
  if (pending != nullptr) {
    machine.stop.undefined("code ran on after a call without asking whether its trail is still active");
  }
  pending = function;
  pendingFrame = frame;
}

bool Waiters::resume(Interpreter& machine) {
  if (pending == nullptr) {
    return false;
  }
  callInFrame(machine, std::exchange(pending, nullptr), pendingFrame);
  return true;
}

void Waiters::settle(Interpreter& machine) {
  while (resume(machine)) {
  }
}

} // namespace ceuc::interp
