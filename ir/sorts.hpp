// The names of the sorts, for grammars and messages.
#pragma once

#include "ceuc/node.hpp"

namespace ceuc {

inline llvm::StringRef nameOf(Sort sort) {
  static constexpr const char* names[] = {"Stmt", "Exp", "Type", "Part"};
  return names[static_cast<size_t>(sort)];
}

} // namespace ceuc
