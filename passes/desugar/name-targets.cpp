// name-targets: NoNumericLoops -> PlainTargets
//
//                               var int value;
//   v[i] = await E;     ==>     value = await E;
//                               v[i] = value;
//
// The same goes for `await Code()` and the result of an output, and for any target that needs a conversion, such as
// an option. So whatever lowers an await later just stores a value, and the target is still found after the wait.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"
#include "passes/desugar/convert.hpp"

namespace ceuc {
namespace {

using namespace desugar;

struct NameTargets : Pass<NoNumericLoops, PlainTargets> {
  using Pass::Pass;

  const Stmt* rewrite(const Await& wait) {
    const auto* event = as<EventType>(wait.event->type);
    return event != nullptr ? nameTargets(wait, event->payload) : &wait;
  }
  const Stmt* rewrite(const AwaitCode& wait) { return nameTargets(wait, {wait.code->type}); }
  const Stmt* rewrite(const EmitOutput& emit) { return nameTargets(emit, {intType()}); }

  template <class F> const Stmt* nameTargets(const F& statement, List<Type> types) {
    Stmts before;
    Stmts after;
    Exps targets;
    for (const auto& [target, type] : llvm::zip(statement.targets, types)) {
      // Once one target waits its turn, so do the later ones: `(v[i], i)` stores from left to right.
      if (is<Wildcard>(target) || (after.empty() && is<Name>(target) && same(target->type, type))) {
        targets.push_back(target);
        continue;
      }
      Symbol* value = freshVariable("value", type);
      targets.push_back(name(value));
      before.push_back(declare(value));
      after.push_back(assignConverted(*this, target, name(value)));
    }
    if (after.empty()) {
      return &statement;
    }
    return block({splice(before), with(statement, &F::targets, targets), splice(after)});
  }
};

} // namespace

CEU_PASS(NameTargets, "name-targets", "Receives what an await gives in a variable of just its type.");

} // namespace ceuc
