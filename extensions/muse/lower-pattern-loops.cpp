// lower-pattern-loops: WithPatterns -> Typed
//
//                                         var usize length = $v;
//                                         var usize at = 0;
//                                         loop do
//                                             if at >= length then break; end
//                                             do/next
//   for (1, x) if x > 0 in v do                   var Entry element = v[at];
//       BODY                      ==>             if element.key != 1 then escape/next; end
//   end                                           var int x = element.value;
//                                                 if x <= 0 then escape/next; end
//                                                 BODY
//                                             end
//                                             at = at + 1;
//                                         end
//
// The source says how it is iterated, so this also runs over another plugin's ranges. The length is read once, and each
// element with the usual check: a vector that has shrunk is a runtime error.
#include "ceuc/loops.hpp"
#include "ceuc/pass.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc {
namespace {

using namespace muse;

struct LowerPatternLoops : Pass<WithPatterns, Typed> {
  using Pass::Pass;
  using Absorbed = Forms<AnyPattern, NamePattern, LiteralPattern, TuplePattern>;

  const Stmt* rewrite(const PatternFor& loop) {
    LoopPlan plan{.label = loop.label, .body = loop.body};
    const Interval interval = lowerSource(*this, loop.source, plan.before);
    const Stepper stepper(*this, interval, plan.before);
    const bool isReadOnce = is<NamePattern>(loop.pattern) || is<Name>(stepper.element);
    match(loop.pattern, isReadOnce ? stepper.element : readOnce(*this, stepper.element, "element", plan.start), plan);
    if (loop.guard != nullptr) {
      skipUnless(loop.guard, plan);
    }
    plan.test = stepper.more;
    plan.steps = stepper.advance;
    plan.turns = interval.bounded ? Turns::Bounded : Turns::Unknown;
    return buildLoop(*this, plan);
  }

private:
  void match(const Part* pattern, const Exp* value, LoopPlan& plan) {
    const At at(*this, pattern->loc);
    if (is<AliasType>(value->type)) {
      value = make<Through>(value);
    }
    if (const auto* named = as<NamePattern>(pattern)) {
      plan.start.push_back(define(*this, named->name, value));
    } else if (const auto* literal = as<LiteralPattern>(pattern)) {
      skipUnless(calculate(*this, value, BinaryOp::Equal, literal->value), plan);
    } else if (const auto* tuple = as<TuplePattern>(pattern)) {
      for (size_t i = 0; i < tuple->parts.size(); ++i) {
        match(tuple->parts[i], tuple->fields.empty() ? value : field(value, tuple->fields[i]), plan);
      }
    }
  }

  void skipUnless(const Exp* test, LoopPlan& plan) {
    const At at(*this, test->loc);
    plan.start.push_back(ifThen(negate(test), {make<Continue>(plan.label)}));
  }
};

} // namespace

CEU_PASS(LowerPatternLoops, "lower-pattern-loops", "Turns for into a loop over positions, and a pattern into tests.");

} // namespace ceuc
