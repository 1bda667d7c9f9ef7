// Turns a fault in `ceuc` into an internal error that names the pass and leaves a reproducer.
#pragma once

#include "ceuc/compilation.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

namespace ceuc {

/// Runs `work` as the body of `main`: on the large stack, with crashes caught and a failure reported.
int runMain(llvm::function_ref<llvm::Expected<int>()> work);

/// Call it on the thread that does the work. Only the executable does: a library leaves signals to its program.
void catchCrashes();
/// Keeps what a reproducer needs, where a signal handler can reach it. The first source must have been added.
void armReproducer(const Compilation& compilation);
/// Writes the reproducer, if one is armed, and says where. A signal handler may call it.
void leaveReproducer();

} // namespace ceuc
