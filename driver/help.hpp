// `--help`, from the registry.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

/// The summary of one command, or with null, of `ceuc` itself.
void printHelp(const Registry& registry, const Command* command, llvm::raw_ostream& out);

} // namespace ceuc
