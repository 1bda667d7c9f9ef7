// order-arguments: NoAnnotations -> NoAnnotations
//
//                                       var int operand = a;
//   instance:x = a + F();        ==>    var int result = F();
//                                       instance:x = operand + result;
//
// This is the rule of order-operands again. That pass had to leave the arguments of a spawn into a pool, as a full pool
// does not evaluate them. By now each is an assignment that runs only once the pool has given a slot.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "passes/desugar/operand-order.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace desugar;

struct OrderArguments : Pass<NoAnnotations> {
  using Pass::Pass;

  const Node* replaceAny(const Node& node) {
    if (ordering) {
      return operands.order(node);
    }
    if (!holds<InstanceVar>(&node) || node.form->sort == Sort::Exp) {
      return &node;
    }
    const llvm::SaveAndRestore<bool> inside(ordering, is<Assign>(&node));
    return ordering ? operands.order(node) : descend(node);
  }

  OperandOrder operands{*this};
  bool ordering = false;
};

} // namespace

CEU_PASS(OrderArguments, "order-arguments",
         "Orders the arguments of a spawn into a pool, now that they are assignments.");

} // namespace ceuc
