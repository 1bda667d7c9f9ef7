// lower-numeric-loops: NoContinue -> NoNumericLoops
//
//                                     var T limit = B;
//                                     i = A;
//                                     loop do
//                                         if i > limit then break; end        // `>=` for an open finish
//   loop i in [A -> B], S do              BODY
//       BODY                   ==>        var T step = S;
//   end                                   if step <= 0 then trap "step ..."; end
//                                         var T next = i + step;
//                                         if next < i then trap "overflow ..."; end
//                                         i = next;
//                                     end
//
// `<-` starts at B and mirrors the tests. An open start takes one step first, unless the range is empty. A constant
// needs no variable, and a constant step has been checked by the compiler. Relies on desugar-continue, as `continue`
// would skip the step. The overflow test needs no limit of T, which only C may know: a sum that wraps gets smaller.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/printer.hpp"

namespace ceuc {
namespace {

struct LowerNumericLoops : Pass<NoContinue, NoNumericLoops> {
  using Pass::Pass;

  const Stmt* rewrite(const NumericLoop& loop) {
    const bool up = loop.direction == Direction::Up;
    const Exp* variable = loop.variable;
    Stmts before;
    const Exp* limit = evaluateEnds(loop, before);
    const BinaryOp atOrPast = up ? BinaryOp::GreaterEqual : BinaryOp::LessEqual;
    const BinaryOp past = up ? BinaryOp::Greater : BinaryOp::Less;
    const bool openFinish = up ? loop.rightOpen : loop.leftOpen;
    const bool openStart = up ? loop.leftOpen : loop.rightOpen;
    const Exp* finished = limit != nullptr ? binary(variable, openFinish ? atOrPast : past, limit) : nullptr;

    const Stmt* guard = finished != nullptr ? ifThen(finished, {make<Break>(loop.label)}) : nullptr;
    const Stmt* body = holds<Finalize, Var, Spawn>(loop.body) ? loop.body : splice(statementsOf(loop.body));
    const Stmt* plain = make<Loop>(loop.label, block({guard, body, takeStep(loop)}));
    if (openStart) {
      const Stmt* run = splice({takeStep(loop), plain});
      before.push_back(limit != nullptr ? ifThen(negate(binary(variable, atOrPast, limit)), {run}) : run);
    } else {
      before.append({checkStepFirst(loop, finished), plain});
    }
    return block(before);
  }

  /// Evaluates the left end and then the right one, sets the variable, and gives the limit, if there is one.
  const Exp* evaluateEnds(const NumericLoop& loop, Stmts& steps) {
    const Type* type = loop.variable->type;
    const bool up = loop.direction == Direction::Up;
    const Exp* start = up ? loop.left : loop.right;
    const Exp* limit = up ? loop.right : loop.left;
    if (limit != nullptr) {
      if (up && (holdsTrait(start, Effects | Checks) || holdsTrait(limit, Effects))) {
        start = once("start", cast(start, type), steps);
      }
      limit = once("limit", cast(limit, type), steps);
    }
    steps.push_back(assign(loop.variable, cast(start, type)));
    return limit;
  }

  const Stmt* takeStep(const NumericLoop& loop) {
    const Exp* variable = loop.variable;
    const bool up = loop.direction == Direction::Up;
    Stmts steps;
    const Exp* step = once("step", stepOf(loop), steps);
    if (!isLiteral(step)) {
      steps.push_back(checkStep(step));
    }
    const Exp* sum = binary(variable, up ? BinaryOp::Add : BinaryOp::Subtract, step);
    if (isInteger(variable->type)) {
      sum = once("next", sum, steps);
      const std::string message = "overflow of the control variable `" + toString(variable) + "`, after {}";
      steps.push_back(
          ifThen(binary(sum, up ? BinaryOp::Less : BinaryOp::Greater, variable), {make<Trap>(message, {variable})}));
    }
    steps.push_back(assign(variable, sum));
    return splice(steps);
  }

  /// A bad step stops a loop before its first iteration, where looking at it early changes nothing else.
  const Stmt* checkStepFirst(const NumericLoop& loop, const Exp* finished) {
    const Exp* step = stepOf(loop);
    if (isLiteral(step) || holdsTrait(step, Effects | Checks)) {
      return nullptr;
    }
    return finished != nullptr ? ifThen(negate(finished), {checkStep(step)}) : checkStep(step);
  }

  const Stmt* checkStep(const Exp* step) {
    const Stmt* trap = isInteger(step->type) ? make<Trap>("the step of a loop must be positive, but is {}", {step})
                                             : make<Trap>("the step of a loop must be positive");
    return ifThen(negate(binary(step, BinaryOp::Greater, zero(step->type))), {trap});
  }

  const Exp* stepOf(const NumericLoop& loop) {
    const Type* type = loop.variable->type;
    return loop.step != nullptr ? cast(loop.step, type) : cast(integer(1), type);
  }

  static bool isLiteral(const Exp* value) {
    const auto* converted = as<Cast>(value);
    return is<IntLiteral, RealLiteral>(converted != nullptr ? converted->value : value);
  }

  const Exp* once(llvm::StringRef role, const Exp* value, Stmts& steps) {
    if (isLiteral(value)) {
      return value;
    }
    Symbol* variable = freshVariable(role, value->type);
    steps.append({declare(variable), assign(variable, value)});
    return name(variable);
  }
};

} // namespace

CEU_PASS(LowerNumericLoops, "lower-numeric-loops",
         "Turns a numeric loop into a plain one with a limit guard, a step check and an overflow check.");

} // namespace ceuc
