// inline-finalizers: LabelledExits -> LabelledExits
//
//   do/out                                  do/out
//       do finalize with F end                  if c then F; escape/out; end
//       if c then escape/out; end    ==>        BODY
//       BODY                                    F
//   end                                     end
//
// Only in functions, whose finalizers free their vectors. A function has no frame to remember what is armed, and needs
// none: nothing can abort it, so each exit knows which finalizers it passes.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace control;

struct InlineFinalizers : Pass<LabelledExits> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    Stmts statements;
    for (const Stmt* statement : statementsOf(program.body)) {
      statements.push_back(is<Function>(statement) && holds<Finalize>(statement) ? translate(statement) : statement);
    }
    return List<Stmt>(statements) == statementsOf(program.body) ? &program
                                                                : with(program, &Program::body, block(statements));
  }

  const Stmt* replace(const Block& scope) {
    const size_t outside = armed.size();
    const Stmt* body = splice(translate(scope.statements));
    const Stmt* ending = fallsThrough(body) ? finalizeDownTo(outside) : nullptr;
    armed.resize(outside);
    return block({body, ending});
  }

  const Stmt* rewrite(const Finalize& finalize) {
    armed.push_back(finalize.body);
    return splice({});
  }

  void enter(const Labelled& labelled) { armedOutside[labelled.label] = armed.size(); }
  const Stmt* rewrite(const Escape& escape) {
    return splice({finalizeDownTo(armedOutside.lookup(escape.label)), &escape});
  }

private:
  const Stmt* finalizeDownTo(size_t count) {
    Stmts bodies;
    for (const Stmt* body : llvm::reverse(List<Stmt>(armed).drop_front(count))) {
      bodies.push_back(body != nullptr ? clone(*this, body) : nullptr);
    }
    return splice(bodies);
  }

  /// The bodies of the finalizers that have been reached, oldest first.
  Stmts armed;
  llvm::DenseMap<const Symbol*, size_t> armedOutside;
};

} // namespace

CEU_PASS(InlineFinalizers, "inline-finalizers", "Copies the finalizers of a function to the exits that run them.");

} // namespace ceuc
