// What the command line and the library share: the passes with their dumps, and a product as text.
#pragma once

#include "ceuc/compiler.hpp"

namespace ceuc {

class Statistics;

/// Runs the job's passes, and writes the dumps that the options ask for. Gives null if nothing else is asked for.
/// The job's own tree may be freed meanwhile.
llvm::Expected<const Program*> translate(Compilation& compilation, const Job& job, llvm::raw_ostream& dumps,
                                         Statistics* statistics = nullptr);

/// Whether `-o` names a file for the dump, by its extension.
bool outputIsDump(const Compilation& compilation);

/// The product in the format of `-o`, or else in the backend's first.
llvm::Expected<std::string> emitProduct(Compilation& compilation, const Program& program);

} // namespace ceuc
