// lower-range-loops: WithRangeFor -> Typed
//
//                                 do
//                                     var int to = n;
//   for i in 0..n do      ==>         var int i;
//       BODY                          loop i in [0 -> to[ do
//   end                                   BODY
//                                     end
//                                 end
//
// A range leaves its end out, so the step after the last iteration reaches that end at most, and cannot overflow.
#include "ceuc/loops.hpp"
#include "ceuc/pass.hpp"
#include "extensions/adastra/forms.hpp"

namespace ceuc {
namespace {

struct LowerRangeLoops : Pass<adastra::WithRangeFor, Typed> {
  using Pass::Pass;

  const Stmt* rewrite(const adastra::RangeFor& loop) {
    Stmts all;
    const Interval range = lowerSource(*this, loop.range, all);
    all.push_back(declare(loop.variable));
    all.push_back(make<NumericLoop>(loop.label, name(loop.variable), range.first, false, Direction::Up, range.limit,
                                    true, integer(1), loop.body));
    return block(all);
  }
};

} // namespace

CEU_PASS(LowerRangeLoops, "lower-range-loops", "Turns for over a range into a numeric loop.");

} // namespace ceuc
