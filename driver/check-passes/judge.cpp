// Runs a program after each pass, and finds the first pass that changes what it does.
#include "ceuc/behaviour.hpp"

#include <llvm/Support/MathExtras.h>

namespace ceuc {
namespace {

/// A later tree spells out what the first one does in a step, but one that takes far more steps has no end.
uint64_t stepsAfterPasses(const Behaviour& reference, uint64_t allowed) {
  constexpr uint64_t growth = 200;
  constexpr uint64_t setUp = 50'000;
  const uint64_t ceiling = allowed == 0 ? UINT64_MAX : llvm::SaturatingMultiply(allowed, growth);
  return std::min(ceiling, llvm::SaturatingMultiply(reference.steps + setUp, growth));
}

} // namespace

llvm::Expected<PassCheck> checkPasses(Compilation& compilation, const Job& job, const RunSettings& settings,
                                      Observer observer) {
  PassCheck check;
  RunSettings later = settings;
  const auto start = [&](const Program& tree) {
    check.first = check.after = &tree;
    check.reference = interpret(compilation, tree, settings);
    later.maxSteps = stepsAfterPasses(check.reference, settings.maxSteps);
  };
  const auto judge = [&](const StepResult& result) {
    check.before = &result.before;
    check.after = &result.after;
    if (&result.before != &result.after) {
      later.language = result.step.pass->to;
      check.behaviour = interpret(compilation, result.after, later);
      check.difference = firstDifference(check.reference, check.behaviour);
    }
    if (!check.difference) {
      ++check.agreed;
      return true;
    }
    check.pass = result.step.pass->name;
    if (check.behaviour.ending == Ending::NeedsHost) {
      check.difference.reset();
    }
    return false;
  };
  // Only a program that the checks accept is run, so the first typed tree waits until they have passed.
  const auto lastCheck = llvm::find_if(llvm::reverse(job.steps), [](const Step& s) { return s.role == Role::Check; });
  const Step* accepted = lastCheck != job.steps.rend() ? &*lastCheck : nullptr;
  struct Held {
    const Step* step;
    const Program* before;
    const Program* after;
  };
  std::vector<Held> held;
  const Program* typed = job.steps.empty() || (accepted == nullptr && job.steps.front().typed) ? job.program : nullptr;
  if (typed != nullptr) {
    start(*typed);
  }
  auto last = runPipeline(compilation, *job.program, job.steps, [&](const StepResult& result) {
    if (observer && !observer(result)) {
      return false;
    }
    if (!result.step.typed || compilation.diagnostics.hasErrors()) {
      return true;
    }
    if (typed == nullptr) {
      typed = &result.after;
    } else {
      held.push_back({&result.step, &result.before, &result.after});
    }
    if (accepted != nullptr && &result.step < accepted) {
      return true;
    }
    if (check.first == nullptr) {
      start(*typed);
    }
    const auto agrees = [&](const Held& each) { return judge({*each.step, *each.before, *each.after, 0}); };
    return !check.reference.conclusive() || llvm::all_of(std::exchange(held, {}), agrees);
  });
  if (!last) {
    return last.takeError();
  }
  check.after = check.pass.empty() ? *last : check.after;
  return check;
}

} // namespace ceuc
