// lower-loop-values: WithLoopValues -> Typed
//
//   x = LOOP do                   x = do/value
//       break 1;                      LOOP do
//       break;            ==>             escape/value 1;
//   end;                                  break;
//                                     end
//                                     escape/value nil;      // only if x is an option
//                                 end;
//
// An `escape` stores its value before finalizers run, which is just what `break` promises. The loop may be any
// plugin's, as it is left as it was.
#include "ceuc/pass.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc {
namespace {

using namespace muse;

struct LowerLoopValues : Pass<WithLoopValues, Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const BreakWith& jump) { return make<Escape>(jump.label, jump.value); }

  const Stmt* rewrite(const ValuedLoop& valued) {
    const Type* type = valued.target->type;
    const Stmt* unset = is<OptionType>(type) ? make<Escape>(valued.label, typed<Nil>(type)) : nullptr;
    return make<Do>({valued.target}, valued.label, block({valued.loop, unset}));
  }
};

} // namespace

CEU_PASS(LowerLoopValues, "lower-loop-values", "Turns a loop that gives a value into a block that it escapes from.");

} // namespace ceuc
