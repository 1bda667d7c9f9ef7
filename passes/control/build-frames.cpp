// build-frames: ExplicitAborts -> ExplicitAborts
//
//   process Sum do                        process Sum with var int total; do
//       var int total; total = 0;             total = 0;
//       loop do                               loop do
//           var int v;                ==>         var int v;
//           v = await E;                          v = await E;
//           total = total + v;                    total = total + v;
//       end                                   end
//   end                                   end
//
// A variable whose value is needed after an await, or by another trail or a finalizer, becomes a field of its process,
// or a global of the main program. The others will be locals, even across an emit, since an emit is a call.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/lifetimes.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace ceuc {
namespace {

using namespace control;

struct BuildFrames : Pass<ExplicitAborts> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    Contents contents(program);
    lasting = findLastingVariables(program, contents);
    if (lasting.empty()) {
      return &program;
    }
    Stmts statements;
    for (const Stmt* declaration : statementsOf(program.body).drop_back()) {
      statements.push_back(is<Process>(declaration) ? translate(declaration) : declaration);
    }
    const Stmt* main = translate(mainOf(program));
    return with(program, &Program::body, block({splice(statements), takeFrame(), main}));
  }

  const Stmt* replace(const Process& process) {
    const Stmt* body = translate(process.body);
    const Stmt* epilogue = translate(process.epilogue);
    return make<Process>(process.name, Stmts{splice(process.fields), takeFrame()}, body, epilogue);
  }

  const Stmt* replace(const Var& var) {
    if (!lasting.contains(var.name)) {
      return &var;
    }
    count("frame variables");
    frame.push_back(&var);
    return is<EventType>(var.type) ? make<EventUpkeep>(Upkeep::Close, name(var.name)) : splice({});
  }

private:
  const Stmt* takeFrame() { return splice(std::exchange(frame, {})); }

  llvm::DenseSet<const Symbol*> lasting;
  Stmts frame;
};

} // namespace

CEU_PASS(BuildFrames, "build-frames", "Moves the variables that live across an await into frames.");

} // namespace ceuc
