// assign-trails: PlainPar -> NamedTrails
//
//   par do            par do trail t1
//       A                 A
//   with       ==>    with trail t2
//       B                 B
//   end               end
//
// The main program and the body of each process are trails too.
//
// While a loud finalizer runs, the trails that the sweep has not reached can wake, and an exit of theirs that would
// land inside the dying block must be dropped. The scheduler drops a jump to a trail that has been stopped. So such a
// block gets a trail of its own, in a `par` of one branch, which the sweep stops first.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"

#include <optional>

namespace ceuc {
namespace {

using namespace control;

struct AssignTrails : Pass<PlainPar, NamedTrails> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    loudness.emplace(program);
    Stmts statements;
    for (const Stmt* declaration : statementsOf(program.body).drop_back()) {
      statements.push_back(translate(declaration));
    }
    trails = 0;
    statements.push_back(trail(mainOf(program)));
    return with(program, &Program::body, block(statements));
  }

  const Stmt* replace(const Process& process) {
    trails = 0;
    const Stmt* body = process.body;
    if (needsOwnTrail(body)) {
      Symbol* label = freshLabel("body");
      body = block({make<Labelled>(label, body)});
    }
    return with(process, &Process::body, trail(body));
  }

  const Stmt* replace(const Par& par) {
    Stmts branches;
    for (const Stmt* branch : par.branches) {
      branches.push_back(trail(branch, true));
    }
    return make<Par>(branches);
  }

  const Stmt* replace(const Labelled& labelled) {
    if (!needsOwnTrail(labelled.body)) {
      return descend(labelled);
    }
    const Stmt* branch = trail(block({labelled.body, make<Escape>(labelled.label)}), true);
    return make<Labelled>(labelled.label, block({make<Par>(branch)}));
  }

private:
  const Stmt* trail(const Stmt* body, bool isBranch = false) {
    const At at(*this, body->loc);
    Symbol* symbol = fresh("t" + llvm::Twine(trails++), SymbolKind::Trail);
    return make<Trail>(symbol, translate(body), isBranch);
  }

  bool needsOwnTrail(const Stmt* body) {
    const List<Stmt> statements = statementsOf(body);
    const bool isOnePar = statements.size() == 1 && is<Par>(statements.front());
    return !isOnePar && holds<Par, Run>(body) && loudness->ofRegion(body);
  }

  std::optional<Loudness> loudness;
  /// How many the process or the main program has so far.
  unsigned trails = 0;
};

} // namespace

CEU_PASS(AssignTrails, "assign-trails", "Names the trail of each branch, process and program.");

} // namespace ceuc
