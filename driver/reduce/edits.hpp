// The edits that the reducer tries, beyond dropping statements. An edit need not give a valid program.
#pragma once

#include "driver/reduce/outline.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace ceuc::testing {

/// Texts with one operand made a constant, one group made its operand, or a clause left out.
std::vector<std::string> simplerTexts(const std::string& text);

/// Offers programs with one declaration less, until `accept` takes one: a name is dropped with each statement that
/// uses it, or becomes an earlier name of its kind, or is a code that is written out where it is invoked.
bool anyEditOfNames(Outline program, llvm::function_ref<bool(Outline)> accept);

/// The shortest statement that emits an external event, or nothing.
std::string shortestOutput(const Outline& program);

} // namespace ceuc::testing
