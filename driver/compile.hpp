// The usual job of `ceuc`: one file through the passes, to dumps, a product or a run.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

llvm::Expected<int> compileFile(const Registry& registry, const Options& options);

} // namespace ceuc
