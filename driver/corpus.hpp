// A folder of programs, each with its input script beside it, if it has one.
#pragma once

#include "ceuc/behaviour.hpp"

#include <string>
#include <vector>

namespace ceuc {

struct CorpusEntry {
  std::string path;
  /// The path without the folder.
  std::string name;
  std::string text;
  /// `NAME.inputs`, for `NAME.ceu`.
  RunSettings settings;
};

/// Every `.ceu` file in a folder or below it, by name. A folder with none is an error.
llvm::Expected<std::vector<CorpusEntry>> readCorpus(llvm::StringRef folder);

} // namespace ceuc
