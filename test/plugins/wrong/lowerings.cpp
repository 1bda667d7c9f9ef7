#include "ceuc/languages/lower.hpp"
#include "test/plugins/wrong/slip.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::wrong {
namespace {

struct DispatchIgnoresSubtype : Pass<NoHosted> {
  using Pass::Pass;
  const Exp* rewrite(const CallCode& call) {
    return call.dispatch == Dispatch::Dynamic ? with(call, &CallCode::dispatch, Dispatch::Static) : &call;
  }
};

struct OneBatchOfTimers : Pass<NoAsyncs> {
  using Pass::Pass;
  const Exp* rewrite(const TimerDue& /*due*/) { return boolean(false); }
};

struct UnlinkForgotten : Pass<NoTerminations> {
  using Pass::Pass;
  const Stmt* rewrite(const Retire& retire) {
    return retire.ended != nullptr ? make<Emit>(name(retire.ended)) : splice({});
  }
};

struct SweepYoungestFirst : Pass<NoPools> {
  using Pass::Pass;
  llvm::DenseMap<const Symbol*, Symbol*> lastOf;
  bool inSweep = false;

  void enter(const Record& record) {
    const auto named = [&](llvm::StringRef wanted) -> Symbol* {
      const auto* found =
          llvm::find_if(record.fields, [&](const Stmt* each) { return declaredBy(each)->name == wanted; });
      return found != record.fields.end() ? declaredBy(*found) : nullptr;
    };
    lastOf[named("first")] = named("last");
  }
  const Stmt* replace(const Place& place) {
    inSweep = true;
    const Stmt* sweep = translate(place.sweep);
    inSweep = false;
    return with(place, &Place::sweep, sweep);
  }
  const Exp* rewrite(const Field& use) {
    Symbol* last = inSweep ? lastOf.lookup(use.field) : nullptr;
    return last != nullptr ? field(use.base, last) : &use;
  }
};

struct IteratorLeftBehind : Pass<NoPools> {
  using Pass::Pass;
  const Stmt* rewrite(const Assign& store) {
    const auto* target = as<Field>(store.target);
    return target != nullptr && target->field->name == "visited" && is<Name>(store.value) ? splice({}) : &store;
  }
};

struct TimersIgnorePause : Pass<NoPauses> {
  using Pass::Pass;
  const Stmt* rewrite(const If& test) {
    const auto* guard = as<Field>(test.test);
    return guard != nullptr && guard->field->name == "paused" && holds<Now>(test.otherwise) ? ignoring(test.otherwise)
                                                                                            : &test;
  }
  const Stmt* ignoring(const Stmt* counting) {
    const Stmt* timer = nullptr;
    forEach<ParOr>(counting, [&](const ParOr& race) { timer = race.branches.front(); });
    return timer;
  }
};

struct CatchLastFirst : Pass<NoPauses> {
  using Pass::Pass;
  const Stmt* rewrite(const Catch& statement) {
    return with(statement, &Catch::targets, Exps(statement.targets.rbegin(), statement.targets.rend()));
  }
};

struct HandlesStaySet : Pass<NoExceptions> {
  using Pass::Pass;
  const Stmt* rewrite(const Track& /*track*/) { return splice({}); }
};

} // namespace

void addWrongLowerings(Registry& registry) {
  addSlip<DispatchIgnoresSubtype, When::Before>(registry, "lower-dynamic-dispatch", "dispatch-ignores-subtype",
                                                "Always calls the general variant.");
  addSlip<OneBatchOfTimers, When::After>(registry, "lower-asyncs", "one-batch-of-timers",
                                         "Runs one batch for each step of time that an async emits.");
  addSlip<UnlinkForgotten, When::Before>(registry, "lower-pools", "unlink-forgotten",
                                         "Leaves a dead instance in its pool.");
  addSlip<SweepYoungestFirst, When::After>(registry, "lower-pools", "sweep-youngest-first",
                                           "Aborts a pool in reverse, like any other region.");
  addSlip<IteratorLeftBehind, When::After>(registry, "lower-pools", "iterator-left-behind",
                                           "Leaves an iterator at an instance that is unlinked.");
  addSlip<TimersIgnorePause, When::After>(registry, "lower-pauses", "timers-ignore-pause",
                                          "Lets a paused timer count on.");
  addSlip<CatchLastFirst, When::Before>(registry, "lower-exceptions", "catch-last-first",
                                        "Tries the variables of a catch in reverse.");
  addSlip<HandlesStaySet, When::Before>(registry, "lower-handles", "handles-stay-set", "Never unsets a handle.");
}

} // namespace ceuc::wrong
