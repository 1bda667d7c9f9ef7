// The command line of the reference compiler: four phases, each with its own flags. See docs/hosts.md.
#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <string>

namespace ceuc::reference {

/// Whether the arguments have a flag that only the reference compiler's command line has.
bool isReferenceCommand(llvm::ArrayRef<std::string> arguments);
/// From the arguments to the exit status.
int run(llvm::ArrayRef<std::string> arguments);

} // namespace ceuc::reference
