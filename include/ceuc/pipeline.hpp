// Chooses the passes for a compilation, and runs them.
#pragma once

#include "ceuc/registry.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

#include <string>
#include <vector>

namespace ceuc {

struct Step {
  const PassInfo* pass;
  Role role;
  /// A plugin's pass has the stage of the pass before it.
  llvm::StringRef stage;
  /// The forms that the tree may hold after it: those of its language, and of plugins whose passes are still to come.
  std::vector<const Form*> forms;
  /// Whether expressions have types after it, and so whether the interpreter can run the tree.
  bool typed = false;
};

/// The passes that the options and the backend ask for, in order.
llvm::Expected<std::vector<Step>> planPipeline(const Compilation& compilation);
/// The passes that follow `after`, or those that `--passes` names, and before them a step for `after` itself.
llvm::Expected<std::vector<Step>> planPipelineAfter(const Compilation& compilation, llvm::StringRef after);

/// What a step did. Symbols follow the newest tree, so look at `after` at once, and keep only what you printed of it.
struct StepResult {
  const Step& step;
  const Program& before;
  const Program& after;
  double seconds;
};

/// Sees the tree after each step, and says whether to go on.
using Observer = llvm::function_ref<bool(const StepResult&)>;

/// A pass gave a tree that is not in its language.
struct BrokenPass : llvm::ErrorInfo<BrokenPass> {
  BrokenPass(std::string name, std::string what) : pass(std::move(name)), problem(std::move(what)) {}
  void log(llvm::raw_ostream& out) const override;
  std::error_code convertToErrorCode() const override;

  std::string pass;
  std::string problem;
  static char ID; // NOLINT(readability-identifier-naming): llvm::ErrorInfo looks for this name
};

/// What becomes of the trees that a pipeline has passed. `Freed` saves a large program half its memory, but then no one
/// may keep a node from one step to the next, not even of the first tree.
enum class OldTrees : uint8_t { Kept, Freed };

/// Gives the last tree. After each step it checks that the tree has only the step's forms, and with `--verify-each`
/// it runs the whole verifier. A program with errors gives `failure(Rejected, "")`, once the checks have all run.
llvm::Expected<const Program*> runPipeline(Compilation& compilation, const Program& program, llvm::ArrayRef<Step> steps,
                                           Observer observer = nullptr, OldTrees old = OldTrees::Kept);

/// The name of the pass that this thread is running, or null. A handler of crashes may call it.
const char* runningPass();

} // namespace ceuc
