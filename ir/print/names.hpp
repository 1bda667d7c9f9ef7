// Chooses what a text dump calls each symbol.
#pragma once

#include "ceuc/node.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

#include <string>

namespace ceuc {

/// A symbol keeps its name unless a namesake is in scope, and then gets a number, as in `i_2`. A label is written only
/// where a jump would be misread without it.
struct DumpNames {
  static DumpNames choose(const Node& tree);

  llvm::StringRef of(const Symbol& symbol) const {
    const auto found = renamed.find(&symbol);
    return found != renamed.end() ? llvm::StringRef(found->second) : symbol.name;
  }

  llvm::DenseMap<const Symbol*, std::string> renamed;
  llvm::DenseSet<const Symbol*> shownLabels;
};

} // namespace ceuc
