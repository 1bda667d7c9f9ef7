#include "ir/system/embedded.hpp"

#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

std::optional<llvm::StringRef> findEmbedded(llvm::StringRef path) {
  for (const EmbeddedFile& file : embeddedFiles()) {
    if (path == llvm::StringRef(file.path)) {
      return llvm::StringRef(file.text);
    }
  }
  return std::nullopt;
}

llvm::StringRef embedded(llvm::StringRef path) {
  const std::optional<llvm::StringRef> text = findEmbedded(path);
  if (!text) {
    llvm::report_fatal_error("no embedded file " + path);
  }
  return *text;
}

std::vector<llvm::StringRef> embeddedUnder(llvm::StringRef prefix) {
  std::vector<llvm::StringRef> paths;
  for (const EmbeddedFile& file : embeddedFiles()) {
    if (llvm::StringRef(file.path).startswith(prefix)) {
      paths.emplace_back(file.path);
    }
  }
  llvm::sort(paths);
  return paths;
}

} // namespace ceuc
