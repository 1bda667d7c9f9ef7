// The reference compiler's flags, and what they mean in ours.
#pragma once

#include "ceuc/options.hpp"

#include <llvm/Support/Error.h>

namespace llvm {
class raw_ostream;
}

namespace ceuc::reference {

/// The reference's flags by name, without the dashes. `arguments` has the others, which are those of `ceuc`.
llvm::Expected<Options> parseFlags(llvm::ArrayRef<std::string> arguments);
void printHelp(llvm::raw_ostream& out);

/// The `X` of each `CEU_FEATURES_X` that the flags turn on.
std::vector<std::string> featuresOf(const Options& flags);
/// Adds the options that tell the frontend and the passes what the flags ask for.
void translateFlags(const Options& flags, Options& options);

} // namespace ceuc::reference
