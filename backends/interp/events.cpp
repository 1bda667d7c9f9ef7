// Who waits for what, and what a broadcast claims.
#include "backends/interp/trails.hpp"

#include <algorithm>

namespace ceuc::interp {
namespace {

template <class Range> void sortByPosition(Range& trails) {
  if (!std::is_sorted(trails.begin(), trails.end(), precedes)) {
    std::sort(trails.begin(), trails.end(), precedes);
  }
}

int64_t saturatingAdd(int64_t a, int64_t b) {
  int64_t sum = 0;
  if (!__builtin_add_overflow(a, b, &sum)) {
    return sum;
  }
  return b > 0 ? INT64_MAX : INT64_MIN + 1;
}

Routine endBatch(Trails& trails) {
  trails.logicalTime = trails.now;
  co_return;
}

} // namespace

void Trails::listen(Trail& trail, EventId event) {
  Trail*& newest = waiters[event];
  trail.event = event;
  trail.previousWaiter = newest;
  trail.nextWaiter = nullptr;
  if (newest != nullptr) {
    newest->nextWaiter = &trail;
  }
  newest = &trail;
}

Routine Trails::wait(EventId event) {
  listen(*current, event);
  return halt();
}

void Trails::unlisten(Trail& trail) {
  const EventId event = std::exchange(trail.event, 0);
  if (event == 0) {
    return;
  }
  trail.guard = nullptr;
  trail.toggle = nullptr;
  if (event == RunningTimer || event == FrozenTimer) {
    (event == RunningTimer ? timers : frozen).erase(trail.timer);
    return;
  }
  if (trail.previousWaiter != nullptr) {
    trail.previousWaiter->nextWaiter = trail.nextWaiter;
  }
  if (trail.nextWaiter != nullptr) {
    trail.nextWaiter->previousWaiter = trail.previousWaiter;
  } else if (trail.previousWaiter != nullptr) {
    waiters[event] = trail.previousWaiter;
  } else {
    waiters.erase(event);
  }
}

void Trails::forgetWaiters(EventId event) {
  while (Trail* trail = waiters.lookup(event)) {
    unlisten(*trail);
  }
}

bool Trails::canClaim(Trail& trail) {
  for (const Trail* around = &trail; pausedRegions != 0 && around != nullptr; around = around->parent) {
    if (around->paused) {
      return false;
    }
  }
  if (!trail.guard) {
    return true;
  }
  Trail* running = std::exchange(current, &trail);
  const bool holds = trail.guard();
  current = running;
  return holds;
}

bool Trails::hasClaimable(EventId event) {
  for (Trail* trail = waiters.lookup(event); trail != nullptr; trail = trail->previousWaiter) {
    if (canClaim(*trail)) {
      return true;
    }
  }
  return false;
}

void Trails::claim(EventId event) {
  const size_t first = claimed.size();
  for (Trail* trail = waiters.lookup(event); trail != nullptr; trail = trail->previousWaiter) {
    if (!trail->toggle && canClaim(*trail)) {
      claimed.push_back(trail);
    }
  }
  std::reverse(claimed.begin() + static_cast<ptrdiff_t>(first), claimed.end());
  for (Trail* trail : llvm::drop_begin(claimed, first)) {
    unlisten(*trail);
  }
}

void Trails::claimInside(Trail& region, EventId event) {
  if (region.event == event) {
    unlisten(region);
    claimed.push_back(&region);
  }
  for (Trail& child : region.children) {
    if (!child.paused) {
      claimInside(child, event);
    }
  }
}

void Trails::broadcast(EventId event, const Payload& payload, Trail* place, Trail* passing) {
  if (stop.stopped) {
    return;
  }
  claim(event);
  for (Trail* trail : claimed) {
    trail->payload = payload;
  }
  llvm::SmallVector<Trail*> toggles;
  for (Trail* trail = waiters.lookup(event); trail != nullptr; trail = trail->previousWaiter) {
    if (trail->toggle && canClaim(*trail)) {
      toggles.push_back(trail);
    }
  }
  sortByPosition(toggles);
  Trail* running = current;
  pausesChanged = false;
  for (Trail* trail : toggles) {
    current = trail;
    trail->payload = payload;
    trail->toggle();
  }
  current = running;
  if (pausesChanged) {
    syncTimers();
  }
  makeReady(place, passing);
}

Routine Trails::emit(EventId event, const Payload& payload, Trail* place, Trail* passing) {
  push(*current);
  broadcast(event, payload, place, passing);
  return halt();
}

void Trails::makeReady(Trail* place, Trail* passing) {
  sortByPosition(claimed);
  if (passing != nullptr) {
    const auto before = [&](const Trail* trail) { return place != nullptr && precedes(trail, place); };
    claimed.insert(std::partition_point(claimed.begin(), claimed.end(), before), passing);
  }
  for (Trail* trail : llvm::reverse(claimed)) {
    push(*trail);
  }
  claimed.clear();
}

int64_t Trails::deadlineAfter(int64_t duration) const { return saturatingAdd(logicalTime, duration); }

Value Trails::lateness() const {
  return {std::min<uint64_t>(static_cast<uint64_t>(now) - static_cast<uint64_t>(logicalTime), INT32_MAX)};
}

void Trails::listenForTime(Trail& trail, int64_t duration) {
  const bool runs = canClaim(trail);
  trail.event = runs ? RunningTimer : FrozenTimer;
  trail.timer = runs ? timers.emplace(deadlineAfter(duration), &trail) : frozen.emplace(duration, &trail);
}

void Trails::advanceClock(int64_t duration) { logicalTime = now = saturatingAdd(now, duration); }

void Trails::broadcastBatch() {
  if (!isTimerDue()) {
    return;
  }
  push(add(nullptr, endBatch(*this), Trail::Helper));
  logicalTime = timers.begin()->first;
  while (!timers.empty() && timers.begin()->first == logicalTime) {
    claimed.push_back(timers.begin()->second);
    unlisten(*claimed.back());
  }
  makeReady();
}

Routine Trails::emitBatch() {
  push(*current);
  broadcastBatch();
  return halt();
}

void Trails::syncTimers() {
  llvm::SmallVector<Trail*> changed;
  for (const Timers* kept : {&timers, &frozen}) {
    for (const auto& [time, trail] : *kept) {
      if (canClaim(*trail) != (kept == &timers)) {
        changed.push_back(trail);
      }
    }
  }
  for (Trail* trail : changed) {
    const bool ran = trail->event == RunningTimer;
    const int64_t remaining = ran ? saturatingAdd(trail->timer->first, -logicalTime) : trail->timer->first;
    (ran ? timers : frozen).erase(trail->timer);
    listenForTime(*trail, remaining);
  }
}

} // namespace ceuc::interp
