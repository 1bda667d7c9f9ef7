// desugar-every: Typed -> NoEvery
//
//   every x in E do            loop do
//       BODY            ==>        x = await E;    // bare `await E;` without `x in`
//   end                            BODY
//                              end
//
// The checks have seen to it that BODY never awaits, so the loop is waiting again before E can recur, unless BODY
// emits E itself. The loop keeps its label, so each `break` and `continue` still aims at it.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DesugarEvery : Pass<Typed, NoEvery> {
  using Pass::Pass;

  const Stmt* rewrite(const Every& every) {
    const Stmt* wait = make<Await>(every.targets, every.event);
    return make<Loop>(every.label, block({wait, splice(statementsOf(every.body))}));
  }
};

} // namespace

CEU_PASS(DesugarEvery, "desugar-every", "Turns every into a loop that awaits first.");

} // namespace ceuc
