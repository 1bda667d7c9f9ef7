#pragma once

#include "ceuc/registry.hpp"

#include <string>
#include <vector>

namespace ceuc::explorer {

struct Exploration {
  std::string page;
  bool isRejected = false;
  /// The files that the program was read from.
  std::vector<std::string> files;
};

/// Compiles the file that the options name, prints its diagnostics, and gives its page, which `--explore` may take.
llvm::Expected<Exploration> explore(const Registry& registry, const Options& options);

} // namespace ceuc::explorer
