// fold-constants: Typed -> Typed
//
//   x = y * (60 * 2) + -1;     ==>     x = y * 120 + -1;      // -1 is now a literal
//
// It folds only what is the same on every target, so `1000 * 1000` stays: `int` may have 16 bits.
// Division by zero stays too, as it is an error only if it runs. No statement changes, since the checks that follow
// count no condition as constant.
#include "ceuc/constants.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct FoldConstants : Pass<Typed> {
  using Pass::Pass;

  const Exp* rewrite(const Unary& unary) { return fold(unary); }
  const Exp* rewrite(const Binary& binary) { return fold(binary); }
  const Exp* rewrite(const Cast& cast) { return fold(cast); }

private:
  const Exp* fold(const Exp& exp) {
    const Exp* folded = foldLiterals(*this, &exp);
    if (folded != &exp) {
      count("folded");
    }
    return folded;
  }
};

} // namespace

CEU_PASS(FoldConstants, "fold-constants", "Works out the operators and casts whose operands are literals.");

} // namespace ceuc
