// From text to the language `Surface`.
#pragma once

#include "ceuc/compilation.hpp"

#include <llvm/Support/Error.h>

namespace ceuc {

struct Program;

/// Preprocesses the file, if it or the options ask for that, and parses it. The file is in `compilation.sources`, and
/// the files that it includes are added. Slips are reported as diagnostics, and then the tree is null; an error says
/// that the preprocessor could not be run. An internal file is never preprocessed, nor is one that begins with a line
/// marker, as the preprocessor's output does.
llvm::Expected<const Program*> parse(Compilation& compilation, const SourceFile& file);

/// The C preprocessor's output, with its line markers. It follows `-I`, `-D`, `--pre-exe` and `--pre-args`. What the
/// preprocessor rejects is reported as diagnostics.
llvm::Expected<std::string> preprocess(Compilation& compilation, const SourceFile& file);

} // namespace ceuc
