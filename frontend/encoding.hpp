// Files as editors save them.
#pragma once

#include "ceuc/source.hpp"

namespace ceuc {
inline namespace frontend {

/// The largest program, before and after preprocessing.
constexpr std::size_t maxSourceBytes = std::size_t{16} << 20U;

/// The file itself if it is plain. Else adds its text again under the same name, as UTF-8 in place of UTF-16, without
/// a byte-order mark, and with each line ended by a line feed alone.
const SourceFile& plainFile(Sources& sources, const SourceFile& file);

} // namespace frontend
} // namespace ceuc
