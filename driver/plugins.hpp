// Loads what `--ext` and `--load-plugin` name.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

/// Runs before the command line is parsed, as plugins add options to it.
llvm::Error loadPlugins(Registry& registry, llvm::ArrayRef<std::string> arguments);

} // namespace ceuc
