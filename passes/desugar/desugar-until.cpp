// desugar-until: NoEvery -> NoUntil
//
//                                  loop do
//   x = await E until TEST;   ==>      x = await E;
//                                      if TEST then break; end
//                                  end
//
// An await that is reached during a broadcast is not woken by it, so a failed test waits for the next occurrence.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DesugarUntil : Pass<NoEvery, NoUntil> {
  using Pass::Pass;

  const Stmt* rewrite(const Until& until) {
    Symbol* label = freshLabel("until");
    return make<Loop>(label, block({until.wait, ifThen(until.test, {make<Break>(label)})}));
  }
};

} // namespace

CEU_PASS(DesugarUntil, "desugar-until", "Turns await with until into a loop that tests each occurrence.");

} // namespace ceuc
