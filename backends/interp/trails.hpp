// The tree of positions, the stack of ready trails, and who waits for what. Nothing here knows a form: the meanings of
// `par`, `emit` and the rest are written on top of it.
#pragma once

#include "backends/interp/activation.hpp"
#include "backends/interp/stop.hpp"

#include <llvm/ADT/FunctionExtras.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/simple_ilist.h>

#include <deque>
#include <map>
#include <vector>

namespace ceuc::interp {

using Timers = std::multimap<int64_t, Trail*>;

/// What a jump aims at: a label or a node, and which of its ends.
struct Target {
  const void* what = nullptr;
  Flow::Kind kind = Flow::Leave;

  bool operator==(const Target&) const = default;
};

/// A position. Its children come before it, in order. Not every one runs: some only mark a place.
struct Trail : llvm::ilist_node<Trail> {
  enum Kind : uint8_t {
    Plain,
    /// Starts when a sweep reaches it.
    Finalizer,
    /// Its children are swept oldest first.
    Pool,
    /// Leaves the tree when it ends.
    Helper,
  };
  /// Where a jump can land, and how many frames survive that.
  struct Landing {
    Target target;
    size_t frames;
  };

  Kind kind = Plain;
  /// Neither it nor anything inside it can be claimed.
  bool paused = false;
  /// It runs an `async`, so it halts after each iteration of a loop.
  bool slicing = false;
  unsigned depth = 0;
  /// Orders siblings. Zero once it has left the tree.
  uint64_t serial = 0;
  /// Names its entry in the ready stack, if it has one.
  uint64_t ticket = 0;
  Trail* parent = nullptr;
  llvm::simple_ilist<Trail> children;

  llvm::SmallVector<Routine::Frame, 6> frames;
  llvm::SmallVector<Landing, 2> landings;
  Scope scope;
  /// The activation of the call that it is making on the machine's stack, if any.
  Activation* callee = nullptr;
  /// Runs when it leaves the tree.
  llvm::unique_function<void()> onRemove;
  /// Gives a finalizer, which runs before its children are swept, and again if it was cut short.
  llvm::unique_function<Routine()> beforeSweep;

  /// What it waits for, or zero.
  EventId event = 0;
  Trail* previousWaiter = nullptr;
  Trail* nextWaiter = nullptr;
  /// While it waits for time.
  Timers::iterator timer;
  /// Whether a broadcast claims it.
  llvm::unique_function<bool()> guard;
  /// Runs in place of waking it, before any claimed trail.
  llvm::unique_function<void()> toggle;
  /// Of what woke it.
  Payload payload;

  Activation* activation() const { return callee != nullptr ? callee : scope.activation.get(); }
};

/// Whether `a` comes before `b`.
bool precedes(const Trail* a, const Trail* b);

class Trails {
public:
  explicit Trails(Stop& status) : stop(status) {}
  Trails(const Trails&) = delete;
  Trails& operator=(const Trails&) = delete;
  ~Trails();

  Trail* current = nullptr;

  // The tree. A new trail is the last child of its parent, and has the current trail's scope.
  Trail& add(Trail* parent, Routine routine = {}, Trail::Kind kind = Trail::Plain);
  void remove(Trail& trail);
  /// It never runs again, and no jump lands in it.
  void retire(Trail& trail);
  void setPaused(Trail& trail, bool paused);
  /// Whatever is added from now on comes after this.
  uint64_t mark() const { return serials; }

  // The stack.
  void push(Trail& trail);
  /// Leaves the current trail until something makes it ready.
  Routine halt();
  /// Runs `other` until it halts, and then the current trail.
  Routine runFirst(Trail& other);
  /// Runs the ready trails, and all that they cause.
  void drain();
  /// Runs a routine to its end, from inside an expression. If that aborts the caller, the rest of the caller's
  /// statement runs as if after a runtime error.
  void call(Routine routine);

  // Abortion and jumps.
  bool holdsSince(uint64_t since) const {
    return !current->children.empty() && current->children.back().serial > since;
  }
  /// Aborts the children of `root` that were added after `since`, and runs their finalizers.
  Routine sweep(Trail& root, uint64_t since);
  /// Runs `body`, a coroutine, as a region that a jump can leave, and sweeps what was added after `since`.
  Routine region(Target target, Routine body, uint64_t since);
  Routine region(Target target, Routine body) { return region(target, std::move(body), mark()); }
  /// A region that halts until one of the children added after `since` jumps to it.
  Routine join(Target target, uint64_t since);
  /// Goes on after the nearest region with this target, at or around `from`. If that region is being aborted itself,
  /// the jump is dropped. Either way the jumping code never goes on.
  Routine jump(Trail& from, Target target);

  // Events: events.cpp.
  enum : EventId { RunningTimer = 1, FrozenTimer, Pausing, Resuming, AsyncRound, FirstFreeEvent };
  EventId newEvent() { return events++; }
  void listen(Trail& trail, EventId event);
  /// Halts the current trail until the event occurs.
  Routine wait(EventId event);
  void forgetWaiters(EventId event);
  bool hasClaimable(EventId event);
  /// Claims the waiters of an event, and makes them ready. `passing` runs among them, at the position of `place`.
  void broadcast(EventId event, const Payload& payload, Trail* place = nullptr, Trail* passing = nullptr);
  /// A broadcast, after which the current trail goes on, unless it was aborted.
  Routine emit(EventId event, const Payload& payload, Trail* place = nullptr, Trail* passing = nullptr);
  /// From a toggle: claims the waiters of another event for the same broadcast.
  void claim(EventId event);
  /// The same for those inside `region`, but not inside a paused part of it.
  void claimInside(Trail& region, EventId event);

  // Timers: events.cpp.
  int64_t now = 0;
  /// `now`, or the deadline of the batch that is running.
  int64_t logicalTime = 0;
  int64_t deadlineAfter(int64_t duration) const;
  /// How long after its deadline the running batch is, as an `int`.
  Value lateness() const;
  void listenForTime(Trail& trail, int64_t duration);
  void advanceClock(int64_t duration);
  const int64_t* nextDeadline() const { return timers.empty() ? nullptr : &timers.begin()->first; }
  bool isTimerDue() const { return !timers.empty() && timers.begin()->first <= now; }
  /// Makes the timers with the smallest deadline ready, if they are due.
  void broadcastBatch();
  /// The same, after which the current trail goes on, unless it was aborted.
  Routine emitBatch();

private:
  struct Ready {
    Trail* trail;
    uint64_t ticket;
  };

  bool pop();
  void step();
  void unlisten(Trail& trail);
  bool canClaim(Trail& trail);
  void makeReady(Trail* place = nullptr, Trail* passing = nullptr);
  /// Freezes the timers that cannot be claimed, and thaws the others.
  void syncTimers();

  Stop& stop;
  std::deque<Trail> storage;
  std::vector<Trail*> unused;
  std::vector<Ready> ready;
  uint64_t serials = 0;
  /// While an aborted caller leaves the machine's stack: the trail that stands in for it, and the one to go on with.
  Trail* standIn = nullptr;
  Trail* heir = nullptr;

  /// The newest waiter of each event.
  llvm::DenseMap<EventId, Trail*> waiters;
  EventId events = FirstFreeEvent;
  Timers timers;
  /// By remaining time.
  Timers frozen;
  std::vector<Trail*> claimed;
  size_t pausedRegions = 0;
  bool pausesChanged = false;
};

inline TrailRef::TrailRef(Trail& target) : trail(&target), serial(target.serial) {}
inline Trail* TrailRef::get() const { return trail != nullptr && trail->serial == serial ? trail : nullptr; }

} // namespace ceuc::interp
