// Lets passes have a file of the prelude parsed and typed, which takes the frontend.
#include "ceuc/prelude.hpp"

#include "ceuc/frontend.hpp"
#include "ceuc/registry.hpp"
#include "ceuc/system.hpp"

#include <llvm/Support/ErrorHandling.h>

namespace ceuc {
namespace {

const Program* understand(Compilation& compilation, llvm::StringRef path) {
  const SourceFile& file = compilation.sources.add(path.str(), embedded(path).str(), true);
  const Program* tree = llvm::cantFail(parse(compilation, file));
  for (const RegisteredPass& pass : compilation.registry.allPasses()) {
    if (tree != nullptr && pass.placement.stage == "Understand") {
      tree = pass.info->run(compilation, *tree);
    }
  }
  if (tree == nullptr || compilation.diagnostics.hasErrors()) {
    llvm::report_fatal_error("`" + path + "` is no valid program: run `ceuc --check` on it");
  }
  return tree;
}

} // namespace

void addPrelude(Registry& registry) { registry.hooks<PreludeHooks>().understand = understand; }

} // namespace ceuc
