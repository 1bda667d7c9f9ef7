// Proves that the iterations of a loop cannot affect each other.
#pragma once

#include "ceuc/traverse.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <llvm/ADT/DenseSet.h>

#include <optional>
#include <string>

namespace ceuc::pascalscript {

struct Obstacle {
  Loc loc;
  std::string reason;
};

struct Declared {
  explicit Declared(const Program& program);

  /// A code, and then its dynamic variants.
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Code*, 1>> codes;
  llvm::DenseMap<const Symbol*, const Data*> data;
};

/// The first thing that stands in the way, if any does.
std::optional<Obstacle> findObstacle(const Split& split, const Declared& declared);

} // namespace ceuc::pascalscript
