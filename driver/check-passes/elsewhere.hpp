// Runs a program on a backend, in a process of its own, whose streams can be read and which can be stopped.
#pragma once

#include "ceuc/behaviour.hpp"

namespace ceuc {

/// `arguments` are those of `ceuc`; if they name the file `-`, it is `program`. A missing tool, or a program that the
/// backend refuses, is an error and no behaviour.
llvm::Expected<Behaviour> runElsewhere(llvm::ArrayRef<std::string> arguments, llvm::StringRef program,
                                       llvm::StringRef script);

} // namespace ceuc
