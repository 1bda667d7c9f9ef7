// Reads a command line against the registry's options. `llvm::cl` keeps its options in globals, which would allow a
// process one compilation; `ceuc compare`, the fuzzer and the library run many.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

llvm::Expected<Options> parseArguments(const Registry& registry, llvm::ArrayRef<std::string> arguments,
                                       llvm::StringRef command);

/// `-o` or `--name`.
std::string flagOf(const OptionInfo& option);

} // namespace ceuc
