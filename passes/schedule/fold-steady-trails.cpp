// fold-steady-trails: NoEvents -> NoEvents
//
//   if t == at_3 then                    got_e(v);
//       got_e(v);               ==>
//   end
//   ... t = at_3; ...
//
// Once `drop-state-stores` has run, a trail such as `every v in e do ... end` that nothing aborts may store only one
// state. If the boot reaction is sure to store that, and never looks at the trail, then every test sees it. The trail
// needs no cell at all, and its emit is a plain call.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/effects.hpp"
#include "passes/schedule/trails.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace schedule;

using States = llvm::DenseMap<const Symbol*, int64_t>;

/// The global cells into which only one state is ever stored.
States findSingleStates(const Program& program) {
  States states;
  llvm::DenseSet<const Symbol*> varying;
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (is<Var>(declaration) && is<TrailType>(the<Var>(declaration).type)) {
      states[declaredBy(declaration)] = state::Idle;
    }
  }
  forEach<Assign>(&program, [&](const Assign& store) {
    const auto found = states.find(symbolOf(store.target));
    if (found != states.end()) {
      const int64_t value = the<TrailState>(store.value).value;
      if (value < state::FirstAwait || (found->second != state::Idle && found->second != value)) {
        varying.insert(found->first);
      }
      found->second = value;
    }
  });
  forEach<IsActive>(&program, [&](const IsActive& test) { varying.insert(symbolOf(test.trail)); });
  for (const Symbol* cell : varying) {
    states.erase(cell);
  }
  return states;
}

/// Finds what a function stores on every path: it follows the statements up to the first that may leave.
class SureStores {
public:
  explicit SureStores(const Program& program) : functions(declarationsOf<Function>(&program)) {}

  void follow(const Symbol* function) {
    if (followed.insert(function).second) {
      follow(functions.lookup(function)->body);
    }
  }

  llvm::DenseSet<const Symbol*> stored;

private:
  /// Whether control is sure to go on.
  bool follow(const Stmt* statement) {
    if (const auto* scope = as<Block>(statement)) {
      return llvm::all_of(scope->statements, [&](const Stmt* each) { return follow(each); });
    }
    if (const auto* store = as<Assign>(statement)) {
      stored.insert(symbolOf(store->target));
    } else if (const auto* jump = as<Jump>(statement)) {
      follow(jump->function);
    } else if (is<Evaluate>(statement) && is<Call>(the<Evaluate>(statement).call)) {
      follow(the<Call>(the<Evaluate>(statement).call).function);
    }
    return !holds<Return, Jump>(statement);
  }

  llvm::DenseMap<const Symbol*, const Function*> functions;
  llvm::DenseSet<const Symbol*> followed;
};

struct FoldSteadyTrails : Pass<NoEvents> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    const States candidates = findSingleStates(program);
    Symbol* boot = nullptr;
    forEach<Entry>(&program, [&](const Entry& entry) { boot = entry.kind == EntryKind::Boot ? entry.function : boot; });
    SureStores sure(program);
    sure.follow(boot);
    if (llvm::none_of(candidates, [&](const auto& candidate) { return sure.stored.contains(candidate.first); })) {
      return &program;
    }
    EffectAnalysis effects(program);
    const TrailSet read = effects.of(make<Call>(boot)).reads;
    for (const Stmt* declaration : statementsOf(program.body)) {
      Symbol* cell = declaredBy(declaration);
      if (candidates.count(cell) != 0 && sure.stored.contains(cell) && !effects.mayHold(read, name(cell))) {
        steady[cell] = candidates.lookup(cell);
        count("steady trails");
      }
    }
    return steady.empty() ? &program : descend(program);
  }

  const Stmt* replace(const Assign& store) {
    return steady.count(symbolOf(store.target)) != 0 ? splice({}) : descend(store);
  }
  const Stmt* replace(const Jump& jump) { return &jump; }
  const Exp* replace(const Name& cell) {
    const auto found = steady.find(cell.symbol);
    return found != steady.end() ? make<TrailState>(found->second) : static_cast<const Exp*>(&cell);
  }

  const Stmt* rewrite(const If& choice) {
    const auto* test = as<Binary>(choice.test);
    if (test == nullptr || !is<TrailState>(test->left) || !is<TrailState>(test->right)) {
      return &choice;
    }
    return splice(
        statementsOf(same(test->left, test->right) == (test->op == BinaryOp::Equal) ? choice.then : choice.otherwise));
  }

private:
  States steady;
};

} // namespace

CEU_PASS(FoldSteadyTrails, "fold-steady-trails", "Drops the state of a trail that is always found at the same await.");

} // namespace ceuc
