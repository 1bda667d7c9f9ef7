#include "ceuc/languages/desugar.hpp"
#include "test/plugins/wrong/slip.hpp"

namespace ceuc::wrong {
namespace {

struct EveryAwaitsLast : Pass<Typed> {
  using Pass::Pass;
  const Stmt* rewrite(const Every& every) {
    return make<Loop>(every.label, block({every.body, make<Await>(every.targets, every.event)}));
  }
};

struct UntilWakesOnce : Pass<NoEvery> {
  using Pass::Pass;
  static const Stmt* rewrite(const Until& until) { return until.wait; }
};

struct WatchingBodyFirst : Pass<NoUntil> {
  using Pass::Pass;
  const Stmt* rewrite(const Watching& watching) {
    const auto* wait = as<Await>(watching.waits.front());
    if (watching.waits.size() > 1 || wait == nullptr || !wait->targets.empty()) {
      return &watching;
    }
    return make<ParOr>({watching.body, block({wait})});
  }
};

struct LockWakesNobody : Pass<NoLock> {
  using Pass::Pass;
  const Stmt* rewrite(const Emit& emit) {
    const auto* event = as<Field>(emit.event);
    return event != nullptr && event->field->name == "ok_unlocked" ? splice({}) : &emit;
  }
};

struct ContinueBreaks : Pass<NoLoopBounds> {
  using Pass::Pass;
  const Stmt* rewrite(const Continue& jump) { return make<Break>(jump.label); }
};

struct LimitOffByOne : Pass<NoContinue> {
  using Pass::Pass;
  const Stmt* rewrite(const NumericLoop& loop) {
    return with(loop, loop.direction == Direction::Up ? &NumericLoop::rightOpen : &NumericLoop::leftOpen, false);
  }
};

struct NoOverflowCheck : Pass<NoNumericLoops> {
  using Pass::Pass;
  const Stmt* rewrite(const Trap& trap) { return trap.message.startswith("overflow") ? splice({}) : &trap; }
};

} // namespace

void addWrongDesugarings(Registry& registry) {
  addSlip<EveryAwaitsLast, When::Before>(registry, "desugar-every", "every-awaits-last",
                                         "Runs the body before the first await.");
  addSlip<UntilWakesOnce, When::Before>(registry, "desugar-until", "until-wakes-once", "Forgets the test of an until.");
  addSlip<WatchingBodyFirst, When::Before>(registry, "desugar-watching", "watching-body-first",
                                           "Lets the body react to the event that aborts it.");
  addSlip<LockWakesNobody, When::After>(registry, "desugar-lock", "lock-wakes-nobody", "Releases a lock in silence.");
  addSlip<ContinueBreaks, When::Before>(registry, "desugar-continue", "continue-breaks",
                                        "Aims a continue at the loop, and not at its body.");
  addSlip<LimitOffByOne, When::Before>(registry, "lower-numeric-loops", "limit-off-by-one", "Visits an open finish.");
  addSlip<NoOverflowCheck, When::After>(registry, "lower-numeric-loops", "no-overflow-check",
                                        "Lets a control variable wrap.");
}

} // namespace ceuc::wrong
