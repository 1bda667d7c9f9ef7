// What the rest of the frontend must know about preprocessing; `preprocess` itself is in ceuc/frontend.hpp.
#pragma once

#include "ceuc/source.hpp"

namespace ceuc {

/// The file that a line marker or a message of the preprocessor names: one that is loaded already, one of our standard
/// includes, or one on disk. Null if there is none.
const SourceFile* loadIncluded(Sources& sources, llvm::StringRef name);

} // namespace ceuc
