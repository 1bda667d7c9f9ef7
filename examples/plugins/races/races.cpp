// An analysis, with a diagnostic of its own: which trails may touch the same variable in one reaction?
//
// Two trails that one event wakes run in the order of the text, so the result is defined. But if one writes a variable
// that the other uses, swapping the branches of their `par` changes it. The analysis follows each trail from its await
// to its next ones, and does not follow calls, emits or aliases.
#include "ceuc/analyses.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/plugin.hpp"

#include <llvm/ADT/SetVector.h>

using namespace ceuc;

namespace {

constexpr const char* explanation =
    "Two trails that the same event wakes touch one variable, and one of them writes it, "
    "so the result depends on the order of their branches.\n";

using Steps = llvm::SetVector<ControlFlow::Index>;

/// The steps that a trail may take from when this statement wakes until it waits again.
Steps reactionOf(const ControlFlow& flow, const Stmt* wait) {
  Steps steps;
  for (ControlFlow::Index i = 0; i < flow.steps.size(); ++i) {
    if (flow.steps[i].statement == wait && flow.steps[i].kind == ControlFlow::Kind::Resume) {
      steps.insert(i);
    }
  }
  for (size_t i = 0; i < steps.size(); ++i) { // NOLINT(modernize-loop-convert): the set grows
    for (const ControlFlow::Index next : flow.steps[steps[i]].next) {
      const ControlFlow::Step& step = flow.steps[next];
      if (step.kind != ControlFlow::Kind::Rejoin &&
          (step.kind != ControlFlow::Kind::Resume || is<Emit>(step.statement))) {
        steps.insert(next);
      }
    }
  }
  return steps;
}

const Name* firstAmong(llvm::ArrayRef<ControlFlow::Access> accesses, const Steps& steps) {
  const auto* found = llvm::find_if(accesses, [&](const auto& access) { return steps.contains(access.step); });
  return found != accesses.end() ? found->name : nullptr;
}

struct FindRaces : Pass<Typed> {
  using Pass::Pass;

  void enter(const Par& par) { compareBranches(par.branches); }
  void enter(const ParAnd& par) { compareBranches(par.branches); }
  void enter(const ParOr& par) { compareBranches(par.branches); }

  void compareBranches(List<Stmt> branches) {
    const ControlFlow& flow = controlFlowOf(compilation, program());
    llvm::DenseMap<const Symbol*, std::vector<Steps>> earlier;
    for (const Stmt* branch : branches) {
      const auto uses = eventUsesOf(branch);
      for (const auto& [event, each] : uses) {
        for (const Stmt* wait : each.awaits) {
          for (const Steps& other : earlier[event]) {
            compare(flow, other, reactionOf(flow, wait), event);
          }
        }
      }
      for (const auto& [event, each] : uses) {
        for (const Stmt* wait : each.awaits) {
          earlier[event].push_back(reactionOf(flow, wait));
        }
      }
    }
  }

  void compare(const ControlFlow& flow, const Steps& first, const Steps& second, const Symbol* event) {
    for (const auto& [symbol, variable] : flow.variables) {
      const Name* written = firstAmong(variable.writes, first);
      const Name* overwritten = firstAmong(variable.writes, second);
      const Name* before = written != nullptr ? written : firstAmong(variable.reads, first);
      const Name* after = overwritten != nullptr ? overwritten : firstAmong(variable.reads, second);
      if (before != nullptr && after != nullptr && before != after && (written != nullptr || overwritten != nullptr)) {
        warning(after->loc, "race",
                "two trails may touch `" + symbol->name + "` in one reaction to " +
                    (event != nullptr ? "`" + event->name.str() + "`" : "a timer"))
            .note(before->loc, "this one runs first");
      }
    }
  }
};

} // namespace

CEU_PASS(FindRaces, "find-races", "Warns where two trails may touch one variable in the same reaction.");

CEU_PLUGIN(registry) {
  registry.diagnostic("race", explanation);
  registry.pass(passFindRaces, {.role = Role::Check});
}
