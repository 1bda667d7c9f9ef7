// check-tight-loops: Typed
//
//   loop do              // warning: tight loop
//       if ready then
//           await TICK;
//       end
//   end
//
// A reaction must end, so every path around a loop must wait for an input or for time, or leave the loop. Loops with a
// bound or with constant ends, loops over pools and loops in an `async` end or yield anyway.
//
// An internal event counts only while no trail inside the same loop could emit it. The rule overlooks `continue` and
// inner loops that end at once, so a loop that passes it is also searched for such a path in the control flow.
#include "ceuc/constants.hpp"
#include "passes/check/waiting.hpp"

#include <optional>

namespace ceuc {
namespace {

constexpr std::size_t maxNotes = 4;

struct CheckTightLoops : StatementCheck {
  using StatementCheck::StatementCheck;

  static const Stmt* replace(const Async& async) { return &async; }
  static const Stmt* replace(const Thread& thread) { return &thread; }
  static const Stmt* replace(const Interrupt& interrupt) { return &interrupt; }

  const Stmt* replace(const LoopBound& bounded) {
    visitChildren(*bounded.loop);
    return &bounded;
  }

  void enter(const Loop& loop) {
    if (loop.turns == Turns::Unknown) {
      check(loop, loop.body);
    }
  }

  void enter(const NumericLoop& loop) {
    if (loop.left == nullptr || loop.right == nullptr || !isConstant(loop.left) || !isConstant(loop.right)) {
      check(loop, loop.body);
    }
  }

  void enter(const Program& /*program*/) { isQuiet = hasErrors(); }

private:
  void check(const Stmt& loop, const Stmt* body) {
    if (isQuiet) {
      return;
    }
    if (!waiting) {
      waiting.emplace(program());
    }
    if (!waiting->inEachIteration(loop)) {
      reportTight(loop);
    } else if (holds<Continue, Loop, NumericLoop, PoolLoop, Throw>(body)) {
      searchAround(loop);
    }
  }

  void reportTight(const Stmt& loop) {
    Diagnostic& found =
        warning(headOf(loop), "tight-loop",
                "tight loop: this " + wordFor(loop) + " may repeat without awaiting, so a reaction may never end");
    for (const Stmt* fork : llvm::makeArrayRef(waiting->loopholes).take_front(maxNotes)) {
      found.note(headOf(*fork), "one way through this " + wordFor(*fork) + " awaits no input and no time");
    }
    found.note({}, "await on every path, set a bound as in `loop/100`, or move it into an `async`");
  }

  void searchAround(const Stmt& loop) {
    const ControlFlow& flow = controlFlowOf(compilation, program());
    if (!effort) {
      effort.emplace(flow);
    }
    const ControlFlow::Cycle cycle = flow.loops.lookup(&loop);
    const auto passes = [&](ControlFlow::Index index) {
      const ControlFlow::Step& step = flow.steps[index];
      return (step.kind != ControlFlow::Kind::Resume || is<Emit, ParAnd, ParOr, Watching, Lock>(step.statement)) &&
             effort->spend();
    };
    const auto path = flow.search(cycle.head, cycle.end, passes, [&](auto index) { return index == cycle.head; });
    if (path.empty()) {
      return;
    }
    Diagnostic& found =
        warning(headOf(loop), "maybe-tight-loop", "a path around this " + wordFor(loop) + " never awaits");
    for (const ControlFlow::Index index : path) {
      const ControlFlow::Step& step = flow.steps[index];
      if (step.kind != ControlFlow::Kind::Enter || found.notes.size() == maxNotes) {
        continue;
      }
      if (step.statement->form->has(Jumps)) {
        found.note(step.statement->loc, "it takes this " + wordFor(*step.statement));
      } else if (step.statement->form->has(Repeats)) {
        found.note(headOf(*step.statement), "this " + wordFor(*step.statement) + " may end before it awaits");
      }
    }
  }

  std::optional<Waiting> waiting;
  std::optional<Effort> effort;
  bool isQuiet = false;
};

} // namespace

CEU_PASS(CheckTightLoops, "check-tight-loops", "Warns of loops that may repeat without awaiting.");

} // namespace ceuc
