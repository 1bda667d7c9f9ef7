// Frees the nodes that passes have replaced.
#pragma once

#include "ceuc/compilation.hpp"
#include "ceuc/forms/common.hpp"

namespace ceuc {

class Compactor {
public:
  explicit Compactor(Compilation& owner);

  /// Once the arena has grown enough, moves the tree to a new one, in the order of a walk, and frees the old. All other
  /// nodes go, and so do the caches.
  const Program* compactIfDue(const Program& program);

private:
  Compilation& compilation;
  /// With `--compact-each`, which tests that no pass keeps a node for a later one.
  bool always;
  size_t limit;
};

} // namespace ceuc
