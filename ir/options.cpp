#include "ceuc/options.hpp"

#include <llvm/ADT/SmallVector.h>

namespace ceuc {

llvm::ArrayRef<std::string> Options::values(llvm::StringRef name) const {
  const auto found = given.find(name);
  return found == given.end() ? llvm::ArrayRef<std::string>() : llvm::ArrayRef<std::string>(found->second);
}

llvm::StringRef Options::value(llvm::StringRef name, llvm::StringRef otherwise) const {
  const llvm::ArrayRef<std::string> all = values(name);
  return all.empty() ? otherwise : all.back();
}

uint64_t Options::number(llvm::StringRef name, uint64_t otherwise) const {
  uint64_t result = 0;
  return value(name).getAsInteger(10, result) ? otherwise : result;
}

std::vector<llvm::StringRef> Options::list(llvm::StringRef name) const {
  llvm::SmallVector<llvm::StringRef> items;
  for (const llvm::StringRef each : values(name)) {
    each.split(items, ',', -1, /*KeepEmpty=*/false);
  }
  return {items.begin(), items.end()};
}

} // namespace ceuc
