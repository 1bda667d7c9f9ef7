// lower-while-loops: WithWhile -> Typed
//
//   while TEST do                 loop do
//       BODY              ==>         if not TEST then break; end
//   end                               BODY
//                                 end
//
//   loop do                       loop do
//       BODY              ==>         do/next BODY end            // `continue` becomes `escape/next`
//   end while TEST;                   if not TEST then break; end
//                                 end
//
// The body of the second keeps its own block, so its finalizers run before the test.
#include "ceuc/loops.hpp"
#include "ceuc/pass.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc {
namespace {

using namespace muse;

struct LowerWhileLoops : Pass<WithWhile, Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const While& loop) {
    return buildLoop(*this, {.label = loop.label, .test = loop.test, .body = loop.body});
  }

  const Stmt* rewrite(const LoopWhile& loop) {
    return buildLoop(*this, {.label = loop.label, .test = loop.test, .testsLast = true, .body = loop.body});
  }
};

} // namespace

CEU_PASS(LowerWhileLoops, "lower-while-loops", "Turns a loop with a condition into one that breaks.");

} // namespace ceuc
