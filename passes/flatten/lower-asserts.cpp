// lower-asserts: Low -> Low
//
//   _ceu_assert(ok, "why");    ==>    if not ok then trap "{}", "why"; end
//
// Under C this is a macro of the runtime, which programs use with no declaration. Here it is an ordinary runtime error.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct LowerAsserts : Pass<Low> {
  using Pass::Pass;

  const Stmt* rewrite(const Evaluate& statement) {
    const auto* call = as<NativeCall>(statement.call);
    const auto* callee = call != nullptr ? as<NativeName>(call->callee) : nullptr;
    if (callee == nullptr || callee->name != "ceu_assert" || call->arguments.size() != 2) {
      return &statement;
    }
    return ifThen(negate(cast(call->arguments[0], boolType())), {make<Trap>("{}", call->arguments.drop_front())});
  }
};

} // namespace

CEU_PASS(LowerAsserts, "lower-asserts", "Turns `_ceu_assert` into a check.");

} // namespace ceuc
