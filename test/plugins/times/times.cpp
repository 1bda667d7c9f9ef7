// A loop that the core has never heard of, which binds a typed name: `times COUNT with turn do BODY end`.
#include "ceuc/languages/understand.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/parser.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/plugin.hpp"
#include "ceuc/reflect.hpp"

using namespace ceuc;

namespace {

CEU_FORM(Times, Stmt, Repeats, "runs its body some times", "times{label} {count} with {turn} do{body}end", (Def, label),
         (Ref<Exp>, count), (Def, turn), (Ref<Stmt>, body));
CEU_LANGUAGE(WithTimes, "Typed, and `times`", Extends<Typed, Minus<>, Plus<Times>>);

const Stmt* parseTimes(Parser& parser) {
  parser.expect("times");
  const Exp* count = parser.expression();
  parser.expect("with");
  Symbol* turn = parser.identifier(SymbolKind::Variable);
  const Stmt* body = parser.body();
  return parser.make<Times>(nullptr, count, turn, body);
}

const Stmt* typeTimes(Typer& typer, const Times& times) {
  const Type* type = typer.numberType(Number::U8);
  const Exp* count = typer.valueAs(times.count, type);
  typer.bind(times.turn, type, "this `times` counts with it");
  return typer.make<Times>(times.label, count, times.turn, typer.statement(times.body));
}

interp::Routine runTimes(interp::Machine& machine, const Times& times) {
  const uint64_t count = machine.evaluate(times.count).bits;
  for (uint64_t turn = 0; turn < count; ++turn) {
    machine.store(machine.declare(times.turn, times.turn->type), times.turn->type, {turn});
    co_await machine.turn(times, times.body);
  }
}

struct LowerTimes : Pass<WithTimes, Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const Times& times) {
    LoopPlan plan{.label = times.label, .body = times.body, .turns = Turns::Bounded};
    const Exp* count = readOnce(*this, times.count, "count", plan.before);
    const Stepper stepper(*this, {integer(0, times.turn->type), count}, plan.before);
    plan.test = stepper.more;
    plan.start = {define(*this, times.turn, stepper.element)};
    plan.steps = stepper.advance;
    return buildLoop(*this, plan);
  }
};

} // namespace

CEU_PASS(LowerTimes, "lower-times", "Turns times into a loop that counts.");

CEU_PLUGIN(registry) {
  registry.language<WithTimes>();
  registry.hooks<SyntaxHooks>().token("times").statement("times", parseTimes);
  registry.hooks<TypingHooks>().rule(typeTimes);
  registry.hooks<interp::Meanings>().statement<runTimes>();
  registry.pass(passLowerTimes, {.after = "infer-types", .role = Role::Check});
}
