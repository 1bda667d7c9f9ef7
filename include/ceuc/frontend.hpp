// From text to the language `Surface`.
#pragma once

#include "ceuc/compilation.hpp"

#include <llvm/Support/Error.h>

namespace ceuc {

struct Program;

/// Preprocesses the file, if it or the options ask for that, and parses it. The file is in `compilation.sources`, and
/// the files that it includes are added. Slips are reported as diagnostics, and then the tree is null; an error says
/// that the preprocessor could not be run.
llvm::Expected<const Program*> parse(Compilation& compilation, const SourceFile& file);

} // namespace ceuc
