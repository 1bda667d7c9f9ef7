// Writes a failing case as a lit test, which is itself a program.
#pragma once

#include "driver/reduce/verdict.hpp"

#include <llvm/ADT/ArrayRef.h>

namespace ceuc::testing {

/// It fails until the culprit is mended. `flags` say how to compile.
std::string litTestOf(const TestCase& test, const Verdict& verdict, llvm::ArrayRef<std::string> flags);
/// It fails for as long as a command succeeds on the program and its script.
std::string litTestOf(const TestCase& test, llvm::ArrayRef<std::string> command);

} // namespace ceuc::testing
