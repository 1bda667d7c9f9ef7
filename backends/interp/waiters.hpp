// Who waits for what from `split-at-awaits` on, when a trail is a cell and a broadcast is a call.
#pragma once

#include "backends/interp/interpreter.hpp"
#include "ceuc/forms/schedule.hpp"

#include <map>

namespace ceuc::interp {

class Waiters {
public:
  static constexpr char key = 0;

  /// An instance, or the main program if the address is null. A record and its first field differ only in `kind`.
  struct Frame {
    Address address = 0;
    const Symbol* kind = nullptr;
    const Type* pointer = nullptr;
  };
  struct Position {
    Frame frame;
    int64_t rank = 0;
    /// Among the instances at one place.
    uint64_t age = 0;
  };
  /// Where a broadcast passes a place, and what runs there.
  struct Passing {
    Position position;
    const Stmt* body;
  };

  static Frame frameOf(Interpreter& machine, const Exp* pointer);

  void wait(Interpreter& machine, const Wait& wait);
  /// Takes a trail out of the waiters, or the broadcast, that it is in.
  void stop(Address trail);
  void close(EventId event);

  void nest(Frame instance, Position position) { positions[{instance.address, instance.kind}] = position; }
  void locate(Address place, Position position) { places[place] = position; }
  Position placeAt(Address place) const { return places.lookup(place); }
  uint64_t nextAge() { return ++serials; }

  void broadcast(Interpreter& machine, EventId event, const Payload& payload, const Passing* passing = nullptr);
  /// From a toggle: claims the waiters of another event for the same broadcast.
  void claim(Interpreter& machine, EventId event);
  /// Runs those that have been claimed, by position.
  void wake(Interpreter& machine, const Payload& payload = {}, const Passing* passing = nullptr);
  bool isTimerDue(int64_t now) const { return !timers.empty() && timers.begin()->first.first <= now; }
  const int64_t* nextDeadline() const { return timers.empty() ? nullptr : &timers.begin()->first.first; }
  void runBatch(Interpreter& machine);

  /// Leaves a call for later, so that the callers that have been aborted return first.
  void defer(Interpreter& machine, const Symbol* function, Frame frame);
  /// Makes that call, and says whether there was one.
  bool resume(Interpreter& machine);
  void settle(Interpreter& machine);

private:
  using Path = llvm::SmallVector<std::pair<int64_t, uint64_t>, 2>;
  /// An event or a deadline, and then the order of arrival.
  using Key = std::pair<int64_t, uint64_t>;
  using Queue = std::map<Key, Address>;
  struct Waiter {
    const Wait* wait;
    Frame frame;
    Key key;
    bool timed;
  };
  struct Claim {
    Address trail;
    Waiter waiter;
    Path path;
  };

  Path pathTo(Position position) const;
  /// The waiters of an event whose guards hold: its toggles, or the others.
  std::vector<Claim> select(Interpreter& machine, EventId event, bool toggles);
  bool isStanding(const Claim& claim) const;

  /// By the cell of its trail. It stays here while it is claimed.
  llvm::DenseMap<Address, Waiter> waiters;
  Queue events;
  Queue timers;
  std::vector<Claim> claimed;
  llvm::DenseMap<std::pair<Address, const Symbol*>, Position> positions;
  llvm::DenseMap<Address, Position> places;
  uint64_t serials = 0;

  const Symbol* pending = nullptr;
  Frame pendingFrame;
};

/// Calls a function on its frame, if there is one, and then on some values.
Value callInFrame(Interpreter& machine, const Symbol* function, Waiters::Frame frame, const Payload& values = {});

} // namespace ceuc::interp
