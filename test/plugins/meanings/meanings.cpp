// For the tests of the interpreter: a form that brings its meaning, and passes that go wrong in ways that it must see.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/meaning.hpp"
#include "ceuc/parser.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/plugin.hpp"
#include "ceuc/reflect.hpp"

using namespace ceuc;

namespace {

CEU_FORM(Twice, Stmt, Repeats, "runs its body two times", "twice{label} do{body}end", (Def, label), (Ref<Stmt>, body));
CEU_LANGUAGE(WithTwice, "the typed language, and `twice`", Extends<Typed, Minus<>, Plus<Twice>>);

const Stmt* parseTwice(Parser& parser) {
  parser.expect("twice");
  const Stmt* body = parser.body();
  return parser.make<Twice>(nullptr, body);
}

interp::Routine runTwice(interp::Machine& machine, const Twice& twice) {
  co_await machine.turn(twice, twice.body);
  co_await machine.turn(twice, twice.body);
}

struct LowerTwice : Pass<WithTwice, Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const Twice& twice) {
    Symbol* turn = freshVariable("turn", intType());
    const Exp* last = integer(compilation.options.has("thrice") ? 3 : 2);
    const Exp* first = integer(1);
    return block({declare(turn), make<NumericLoop>(twice.label, name(turn), first, false, Direction::Up, last, false,
                                                   first, twice.body)});
  }
};

/// Frees each block as soon as it has been allocated.
struct FreeEarly : Pass<Low> {
  using Pass::Pass;

  const Stmt* rewrite(const Assign& store) {
    const auto* converted = as<Cast>(store.value);
    const auto* call = as<HostCall>(converted != nullptr ? converted->value : store.value);
    if (call == nullptr || call->op != HostOp::Reallocate) {
      return &store;
    }
    return splice({&store, make<Evaluate>(make<HostCall>(HostOp::Free, {cast(store.target, call->type)}))});
  }
};

/// Drops each assignment to the user's variable `total` whose value is a literal.
struct ForgetStart : Pass<PlainData> {
  using Pass::Pass;

  const Stmt* rewrite(const Assign& store) {
    const bool starts = is<Name>(store.target) && the<Name>(store.target).symbol->name == "total";
    return starts && is<IntLiteral>(store.value) ? splice({}) : &store;
  }
};

/// Makes each timer a millisecond longer.
struct StretchTimers : Pass<Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const Await& await) {
    const auto* time = as<Duration>(await.event);
    if (time == nullptr) {
      return &await;
    }
    const Exp* longer = binary(time->amount, BinaryOp::Add, integer(1000, time->amount->type));
    return with(await, &Await::event, with(*time, &Duration::amount, longer));
  }
};

/// Drops each `break`.
struct NeverBreak : Pass<Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const Break& /*jump*/) { return splice({}); }
};

/// An answer to the exercise `desugar-every` that awaits too late.
struct AwaitLast : Pass<Typed, NoEvery> {
  using Pass::Pass;

  const Stmt* rewrite(const Every& every) {
    return make<Loop>(every.label, block({every.body, make<Await>(every.targets, every.event)}));
  }
};

/// An answer to any exercise that keeps its language, which does nothing.
struct Idle : Pass<Typed> {
  using Pass::Pass;
};

} // namespace

CEU_PASS(LowerTwice, "lower-twice", "Turns twice into a numeric loop.");
CEU_PASS(FreeEarly, "free-early", "Frees what has just been allocated.");
CEU_PASS(ForgetStart, "forget-start", "Forgets to give `total` its first value.");
CEU_PASS(StretchTimers, "stretch-timers", "Makes each timer late.");
CEU_PASS(NeverBreak, "never-break", "Drops each break.");
CEU_PASS(AwaitLast, "await-last", "Turns every into a loop that awaits last.");
CEU_PASS(Idle, "idle", "Changes nothing.");

CEU_PLUGIN(registry) {
  registry.language<WithTwice>();
  registry.hooks<SyntaxHooks>().token("twice").statement("twice", parseTwice);
  registry.hooks<interp::Meanings>().statement<runTwice>();
  registry.option({"thrice", "", "Make lower-twice count wrongly"});
  registry.pass(passLowerTwice);
  for (const PassInfo* wrong :
       {&passFreeEarly, &passForgetStart, &passStretchTimers, &passNeverBreak, &passAwaitLast, &passIdle}) {
    registry.pass(*wrong, {.role = Role::OnRequest});
  }
}
