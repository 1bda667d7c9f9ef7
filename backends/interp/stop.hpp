// How a run ends. Nothing is thrown: once it has stopped, no step is left, so evaluation falls back to the host's loop.
#pragma once

#include "ceuc/behaviour.hpp"

#include <llvm/ADT/Twine.h>

#include <string>
#include <utility>

namespace ceuc::interp {

class Stop {
public:
  /// The first ending counts.
  void end(Ending how, const llvm::Twine& why = "", Loc where = {}) {
    if (stopped) {
      return;
    }
    stopped = true;
    ending = how;
    message = why.str();
    loc = where ? where : statement;
    lastStep = 0;
  }
  /// Something that compiled code would do without noticing, such as reading freed memory.
  void undefined(const llvm::Twine& what) { end(Ending::Undefined, what); }
  /// Something that only a C host can do.
  void needsHost(const llvm::Twine& what) { end(Ending::NeedsHost, what); }

  /// Stops the run only until the code of an aborted trail has left the machine's stack.
  void suspend() {
    stopped = true;
    suspendedLimit = std::exchange(lastStep, 0);
  }
  void resume() {
    stopped = false;
    lastStep = suspendedLimit;
  }

  /// Allows this many steps from now on, or any number for 0.
  void allow(uint64_t count) {
    allowed = count;
    if (!stopped) {
      lastStep = count == 0 || steps + count < steps ? UINT64_MAX : steps + count;
    }
  }
  /// Counts a step, and says whether it may be taken.
  bool step() {
    if (steps < lastStep) {
      ++steps;
      return true;
    }
    runOut();
    return false;
  }

  bool stopped = false;
  Ending ending = Ending::Idle;
  std::string message;
  Loc loc;
  /// Of the statement that started last, for the faults that know no node.
  Loc statement;
  uint64_t steps = 0;

private:
  [[gnu::noinline]] void runOut() {
    end(Ending::Limit, "the program has not ended after " + llvm::Twine(allowed) + " steps; --max-steps allows more");
  }

  uint64_t allowed = 0;
  uint64_t suspendedLimit = 0;
  uint64_t lastStep = UINT64_MAX;
};

} // namespace ceuc::interp
