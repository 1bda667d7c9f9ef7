// drop-activity-tests: NoEvents -> NoEvents
//
//   emit_e(v);                                   emit_e(v);
//   if not active(t) then return; end     ==>    settle;
//
// A trail that was active stays so, unless something stops it. If no call since the start of the function can lead to
// that, the test goes. What remains of it is the `settle`, which `bound-stack` drops in most programs.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"
#include "passes/schedule/effects.hpp"
#include "passes/schedule/trails.hpp"

#include <optional>

namespace ceuc {
namespace {

using namespace schedule;

struct DropActivityTests : Pass<NoEvents> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    if (!holds<IsActive>(&program)) {
      return &program;
    }
    effects.emplace(program);
    return descend(program);
  }

  const Stmt* replace(const Function& function) {
    stopped.reset();
    return holds<IsActive>(&function) ? descend(function) : &function;
  }

  void enter(const Loop& loop) { note(&loop); }
  void leave(const Call& call) { note(&call); }
  void leave(const Assign& store) {
    if (isState(store.value, state::Idle)) {
      note(&store);
    }
  }

  const Stmt* replace(const If& choice) {
    const auto* negation = as<Unary>(choice.test);
    if (negation != nullptr && staysActive(negation->operand)) {
      return splice({make<Settle>(), translate(choice.otherwise)});
    }
    if (staysActive(choice.test)) {
      return settledBefore(choice.then);
    }
    const auto* both = as<Binary>(choice.test);
    if (both != nullptr && both->op == BinaryOp::And && choice.otherwise == nullptr && staysActive(both->right)) {
      return ifThen(both->left, {settledBefore(choice.then)});
    }
    translate(choice.test);
    const Stmt* then = translateArm(choice.then);
    const Stmt* otherwise = translateArm(choice.otherwise);
    return then == choice.then && otherwise == choice.otherwise ? &choice : make<If>(choice.test, then, otherwise);
  }

private:
  void note(const Node* tree) { stopped |= effects->of(tree).stops; }

  bool staysActive(const Exp* exp) {
    const auto* test = as<IsActive>(exp);
    if (test == nullptr || effects->mayHold(stopped, test->trail)) {
      return false;
    }
    count("tests dropped");
    return true;
  }

  const Stmt* settledBefore(const Stmt* body) {
    const Stmt* translated = translate(body);
    return splice({make<Settle>(), splice(statementsOf(translated))});
  }

  /// What an arm that leaves the function does cannot matter further down.
  const Stmt* translateArm(const Stmt* arm) {
    const TrailSet before = stopped;
    const Stmt* translated = translate(arm);
    if (!holds<Leave, Break>(arm) && !control::fallsThrough(arm)) {
      stopped = before;
    }
    return translated;
  }

  std::optional<EffectAnalysis> effects;
  /// The trails that may have been stopped since the function began.
  TrailSet stopped;
};

} // namespace

CEU_PASS(DropActivityTests, "drop-activity-tests", "Drops each test that a trail is active, if nothing can stop it.");

} // namespace ceuc
