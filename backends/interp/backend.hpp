// Runs a tree as `--backend=interp --run` does.
#pragma once

#include "ceuc/behaviour.hpp"

namespace ceuc::interp {

/// Prints and traces as the compilation's options say, and gives the exit status.
llvm::Expected<int> runAloud(const Compilation& compilation, const Program& program, const RunSettings& settings,
                             bool manualClock);

} // namespace ceuc::interp
