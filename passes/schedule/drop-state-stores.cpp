// drop-state-stores: NoEvents -> NoEvents
//
//   if t == at_3 then                     if t == at_3 then
//       t = active;             ==>           got_e(v);
//       got_e(v);                         end
//   end
//
// A function that makes a trail active also runs it, until it waits, holds or stops, each of which stores a new state.
// So `active` need not be stored if nothing that the function goes on to do can look at that trail. A trail that
// nothing ever looks at needs no stores at all.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/effects.hpp"
#include "passes/schedule/trails.hpp"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <optional>

namespace ceuc {
namespace {

using namespace schedule;

struct DropStateStores : Pass<NoEvents> {
  using Pass::Pass;

  void enter(const Program& program) { effects.emplace(program); }

  const Stmt* replace(const Function& function) {
    readLater.reset();
    return holds<TrailState>(&function) ? descend(function) : &function;
  }

  void enter(const Loop& loop) { readLater |= effects->of(&loop).reads; }

  /// Goes backwards, so as to know what comes after each statement.
  const Stmt* replace(const Block& scope) {
    if (&scope == program().body) {
      return descend(scope);
    }
    const TrailSet afterBlock = readLater;
    Stmts statements;
    for (const Stmt* statement : llvm::reverse(scope.statements)) {
      statements.push_back(holds<TrailState>(statement) ? translate(statement) : statement);
      readLater |= effects->of(statement).reads;
    }
    readLater = afterBlock;
    std::reverse(statements.begin(), statements.end());
    return List<Stmt>(statements) == scope.statements ? &scope : block(statements);
  }

  const Stmt* replace(const Assign& store) {
    if (!is<TrailState>(store.value) || !isCell(store.target)) {
      return &store;
    }
    const bool fleeting = isState(store.value, state::Active) && !effects->mayHold(readLater, store.target);
    if (!fleeting && effects->isEverRead(store.target)) {
      return &store;
    }
    count("stores dropped");
    return splice({});
  }

private:
  std::optional<EffectAnalysis> effects;
  /// The trails that the rest of the function may read.
  TrailSet readLater;
};

} // namespace

CEU_PASS(DropStateStores, "drop-state-stores", "Drops each store of a trail's state that nothing can see.");

} // namespace ceuc
