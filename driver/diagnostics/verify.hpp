// `--verify-diagnostics`: compares what the checks report with the comments in the program.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

/// Succeeds if each `expected-error`, `expected-warning` and `expected-note` is met, and no other error or warning
/// is reported. Otherwise reports the differences.
llvm::Expected<int> verifyDiagnostics(const Registry& registry, const Options& options);

} // namespace ceuc
