// lower-ranges: WithRanges -> Typed
//
//   span = 1..n;     ==>     span = val Range(1, n);
//
// It runs after the passes that lower loops, so a range that is only iterated never becomes a value.
#include "ceuc/pass.hpp"
#include "extensions/adastra/forms.hpp"

namespace ceuc {
namespace {

struct LowerRanges : Pass<adastra::WithRanges, Typed> {
  using Pass::Pass;

  const Exp* rewrite(const adastra::RangeOf& range) { return make<Construct>(range.type, {range.from, range.to}); }
};

} // namespace

CEU_PASS(LowerRanges, "lower-ranges", "Turns a..b into a constructor of Range.");

} // namespace ceuc
