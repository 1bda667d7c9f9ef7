// order-operands: NoDefaults -> Desugared
//
//                                       var int operand = a;
//   x = a + (call F());          ==>    var int result = call F();
//                                       x = operand + result;
//
//                                       var bool both = o?;
//   ok = o? and o! > 0;          ==>    if both then both = o! > 0; end
//                                       ok = both;
//
// Céu evaluates from left to right, and an assignment's source before its target, while C leaves the order open. So
// each call gets a statement of its own, after the operands to its left have been saved. Later passes put checks in
// front of a statement, so `and` and `or` become an `if` where their right side has one.
//
// A value whose type only C knows cannot be saved, and stays. So do the arguments of a spawn into a pool, as a full
// pool does not evaluate them: order-arguments sees to those.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"
#include "passes/desugar/operand-order.hpp"

namespace ceuc {
namespace {

using namespace desugar;

struct OrderOperands : Pass<NoDefaults, Desugared> {
  using Pass::Pass;

  const Node* replaceAny(const Node& node) { return operands.order(node); }

  OperandOrder operands{*this};
};

} // namespace

CEU_PASS(OrderOperands, "order-operands", "Gives each call a statement of its own, in the order of evaluation.");

} // namespace ceuc
