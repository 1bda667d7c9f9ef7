// drop-annotations: Functions -> NoAnnotations
//
//   native _open;
//   do f = &_open(); finalize (f) with         f = &_open();
//       BODY                            ==>    do finalize with BODY end
//   end
//   (_, y) = await E;                          var int unused; (unused, y) = await E;
//
// Which names are native and which resources a finalizer releases have been checked, and mean nothing at run time.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DropAnnotations : Pass<Functions, NoAnnotations> {
  using Pass::Pass;

  const Stmt* rewrite(const NativeDeclaration& /*declaration*/) { return splice({}); }

  const Stmt* rewrite(const Finalize& finalize) {
    if (statementsOf(finalize.body).empty()) {
      return splice(finalize.action);
    }
    if (finalize.action.empty() && finalize.resources.empty()) {
      return &finalize;
    }
    return splice({splice(finalize.action), make<Finalize>(finalize.body)});
  }

  const Stmt* rewrite(const Await& wait) { return withoutWildcards(wait, wait.event); }
  const Stmt* rewrite(const AwaitWhen& wait) { return withoutWildcards(wait, wait.event); }
  const Stmt* rewrite(const EmitOutput& emit) { return withoutWildcards(emit, nullptr); }

  template <class F> const Stmt* withoutWildcards(const F& statement, const Exp* event) {
    if (llvm::none_of(statement.targets, is<Wildcard>)) {
      return &statement;
    }
    if (llvm::all_of(statement.targets, is<Wildcard>)) {
      return with(statement, &F::targets, {});
    }
    Exps targets;
    for (const auto& [target, type] : llvm::zip(statement.targets, the<EventType>(event->type).payload)) {
      Symbol* unused = is<Wildcard>(target) ? freshVariable("unused", type) : nullptr;
      if (unused != nullptr) {
        hoist(declare(unused));
      }
      targets.push_back(unused != nullptr ? name(unused) : target);
    }
    return with(statement, &F::targets, targets);
  }
};

} // namespace

CEU_PASS(DropAnnotations, "drop-annotations",
         "Drops what only the checks read, and gives each awaited value a target.");

} // namespace ceuc
