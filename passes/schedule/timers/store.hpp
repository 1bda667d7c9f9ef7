// The two ways to keep the timers that wait.
#pragma once

#include "ceuc/rewriter.hpp"
#include "passes/schedule/outline.hpp"

#include <memory>

namespace ceuc::schedule {

/// The two clocks. A deadline has their type, and only differences of deadlines mean anything.
struct Clocks {
  Symbol* real = nullptr;
  /// The deadline of the batch that is running, and otherwise real time. New timers count from it, and so never drift.
  Symbol* logical = nullptr;
  /// The time left when no timer waits.
  const Exp* never = nullptr;
};

class TimerStore {
public:
  TimerStore() = default;
  TimerStore(const TimerStore&) = delete;
  TimerStore& operator=(const TimerStore&) = delete;
  virtual ~TimerStore() = default;

  /// The type of the variable that each trail with a timer gets.
  virtual const Type* timerType() = 0;
  /// What a timed `Wait` becomes. `timer` is its trail's variable.
  virtual const Stmt* arm(const Wait& wait, const Exp* timer, const Exp* deadline) = 0;
  /// What must come before the `Stop` of such a trail, if anything.
  virtual const Stmt* cancel(const Exp* timer) = 0;
  /// The body of a function that gives the time until the nearest deadline.
  virtual const Stmt* timeLeft() = 0;
  /// Wakes the timers whose deadline the logical clock shows.
  virtual const Stmt* wake() = 0;

  /// What the program needs for all that.
  Stmts declarations;
};

/// For a few timers at fixed places. `timers` has the variable of each trail.
std::unique_ptr<TimerStore> timersOnGates(Builder& builder, const Clocks& clocks, std::vector<Gates> gates,
                                          const llvm::DenseMap<const Symbol*, Symbol*>& timers);
std::unique_ptr<TimerStore> timersInHeap(Rewriter& pass, const Clocks& clocks);

} // namespace ceuc::schedule
