// desugar-continue: NoLoopBounds -> NoContinue
//
//   loop do                    loop do
//       ...                        do/next
//       continue;       ==>            ... escape/next; ...
//       ...                        end
//   end                        end
//
// The escape aborts what the body has started and runs its finalizers, just as `continue` must. Later passes can then
// put a loop's step, or the end of an async's slice, after the body, where no iteration can skip it.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DesugarContinue : Pass<NoLoopBounds, NoContinue> {
  using Pass::Pass;

  const Stmt* rewrite(const Continue& jump) {
    Symbol*& label = bodyLabels[jump.label];
    if (label == nullptr) {
      label = freshLabel("next");
    }
    return make<Escape>(label);
  }

  const Stmt* rewrite(const Loop& loop) { return labelBody(loop); }
  const Stmt* rewrite(const NumericLoop& loop) { return labelBody(loop); }
  const Stmt* rewrite(const PoolLoop& loop) { return labelBody(loop); }

  template <class F> const Stmt* labelBody(const F& loop) {
    Symbol* label = bodyLabels.lookup(loop.label);
    return label == nullptr ? &loop : with(loop, &F::body, block({make<Do>({}, label, loop.body)}));
  }

  /// By the label of the loop.
  llvm::DenseMap<const Symbol*, Symbol*> bodyLabels;
};

} // namespace

CEU_PASS(DesugarContinue, "desugar-continue", "Turns continue into an escape from the loop's body.");

} // namespace ceuc
