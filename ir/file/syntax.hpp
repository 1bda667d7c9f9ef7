// What the writer and the reader of `.ir` dumps agree on.
#pragma once

#include "ceuc/node.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/xxhash.h>

#include <string>

namespace ceuc {

/// In the order of `SymbolKind`.
inline constexpr llvm::StringLiteral symbolKindNames[] = {"unresolved", "variable", "field", "input",    "output",
                                                          "native",     "data",     "code",  "function", "record",
                                                          "label",      "trail",    "place"};
static_assert(std::size(symbolKindNames) == static_cast<size_t>(SymbolKind::Place) + 1);

/// Tells an edited dump from one that is as it was written. Spaces and line endings do not count.
inline std::string checksumOf(llvm::StringRef text) {
  std::string dense = text.str();
  llvm::erase_if(dense, llvm::isSpace);
  return llvm::utohexstr(llvm::xxHash64(dense), /*LowerCase=*/true);
}

} // namespace ceuc
