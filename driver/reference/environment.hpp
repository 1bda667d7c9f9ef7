// The `--env` phase, which joins the C of a program to the files of its host.
#pragma once

#include "ceuc/options.hpp"

#include <llvm/Support/Error.h>

namespace ceuc::reference {

llvm::Expected<std::string> joinEnvironment(const Options& flags, llvm::StringRef program);

} // namespace ceuc::reference
