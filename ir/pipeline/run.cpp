// Runs the steps of a compilation, and checks each tree.
#include "ceuc/forms/common.hpp"
#include "ceuc/pipeline.hpp"
#include "ceuc/system.hpp"
#include "ceuc/verifier.hpp"
#include "ir/pipeline/compact.hpp"

#include <llvm/Support/raw_ostream.h>

#include <chrono>

namespace ceuc {
namespace {

thread_local const char* currentPass = nullptr;

llvm::Error checkTree(Compilation& compilation, const Program& program, const Step& step, bool verifiedAlready) {
  const std::optional<Flaw> flaw = compilation.options.has("verify-each") && !verifiedAlready
                                       ? verify(compilation, program, step.forms, step.typed)
                                       : findForeignForm(program, step.forms);
  if (!flaw) {
    return llvm::Error::success();
  }
  std::string problem = std::string("broke language ") + step.pass->to->name + ": ";
  if (const Position at = compilation.sources.position(flaw->loc); at.file != nullptr) {
    problem += (at.fileName() + ":" + llvm::Twine(at.line) + ":" + llvm::Twine(at.column) + ": ").str();
  }
  return llvm::make_error<BrokenPass>(step.pass->name, problem + flaw->message);
}

} // namespace

char BrokenPass::ID = 0;

void BrokenPass::log(llvm::raw_ostream& out) const { out << "pass '" << pass << "' " << problem; }
std::error_code BrokenPass::convertToErrorCode() const { return llvm::inconvertibleErrorCode(); }

const char* runningPass() { return currentPass; }

llvm::Expected<const Program*> runPipeline(Compilation& compilation, const Program& program, llvm::ArrayRef<Step> steps,
                                           Observer observer, OldTrees old) {
  Compactor compactor(compilation);
  const Program* tree = &program;
  for (const Step& step : steps) {
    if (compilation.diagnostics.hasErrors() && step.role != Role::Check) {
      // Later checks can run only if this pass would have nothing to remove.
      if (findForeignForm(*tree, step.forms) ||
          (step.pass->from != step.pass->to && step.pass->from->parent != step.pass->to)) {
        break;
      }
      continue;
    }
    compilation.counters.clear();
    currentPass = step.pass->name;
    const auto start = std::chrono::steady_clock::now();
    const Program* next = step.pass->run(compilation, *tree);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    const bool verifiedAlready = next == tree && &step != steps.begin() && step.typed == (&step - 1)->typed;
    llvm::Error broken = compilation.diagnostics.hasErrors() ? llvm::Error::success()
                                                             : checkTree(compilation, *next, step, verifiedAlready);
    currentPass = nullptr;
    if (broken) {
      return broken;
    }
    const bool goesOn = !observer || observer({step, *tree, *next, taken.count()});
    tree = next;
    if (!goesOn) {
      break;
    }
    if (old == OldTrees::Freed && &step != &steps.back()) {
      tree = compactor.compactIfDue(*tree);
    }
  }
  if (compilation.diagnostics.hasErrors()) {
    return failure(Rejected, "");
  }
  return tree;
}

} // namespace ceuc
