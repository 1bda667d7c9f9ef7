// What holds at the head of a loop in every iteration.
//
// A *counter* is a variable to which each iteration adds one constant. All the counters of a loop move in step, so
// whatever bounds one bounds the number of iterations, and with it all the others.
#pragma once

#include "passes/tune/ranges.hpp"

namespace ceuc::tune {

class LoopRanges {
public:
  /// Runs the body from a state at its head, and gives the state at its end.
  using Iteration = llvm::function_ref<Ranges(const Ranges&)>;

  /// `entry` has nothing that the loop's calls may assign.
  LoopRanges(const Loop& loop, Ranges entry, Iteration iterate);

  const Ranges& head() const { return atHead; }
  /// Narrows each counter at a point of the body, by what the others say of how many iterations have run.
  void relateCounters(Ranges& inside) const;

private:
  struct Changing {
    Cell cell;
    Range first;
    /// At the head.
    Range always;
    /// 0 unless it is a counter.
    Wide step = 0;
  };

  void guess(Iteration iterate);
  /// Widens the guesses that an iteration breaks, and gives the state at its end if it breaks none.
  std::optional<Ranges> confirm(Iteration iterate);
  void boundIterations();
  void rebuildHead();
  Wide stepOf(const Changing& changing, const Ranges& end) const;

  Ranges unchanged;
  Ranges atHead;
  llvm::SmallVector<Changing, 4> changes;
};

} // namespace ceuc::tune
