// desugar-watching: NoUntil -> NoWatching
//
//                                  par/or do
//   x = watching A, B do               x = await A;
//       BODY                ==>    with
//   end                                await B;
//                                  with
//                                      BODY
//                                  end
//
// BODY comes last. Trails wake by position, so BODY is aborted before it can react to the occurrence that aborts it,
// and never starts if an await goes on at once, as one on an unset handle does.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DesugarWatching : Pass<NoUntil, NoWatching> {
  using Pass::Pass;

  const Stmt* rewrite(const Watching& watching) {
    Stmts branches;
    for (const Stmt* wait : watching.waits) {
      branches.push_back(block({wait}));
    }
    branches.push_back(watching.body);
    return make<ParOr>(branches);
  }
};

} // namespace

CEU_PASS(DesugarWatching, "desugar-watching", "Turns watching into a par/or whose last branch is the body.");

} // namespace ceuc
