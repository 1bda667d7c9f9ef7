// What a backend does unless it says otherwise.
#include "ceuc/backend.hpp"

#include "ceuc/system.hpp"

namespace ceuc {

llvm::Expected<std::string> Backend::emit(Compilation& /*compilation*/, const Program& /*program*/,
                                          llvm::StringRef /*format*/) const {
  return failure(BadUsage, "the backend `" + name() + "` writes no file; use --run");
}

llvm::Error Backend::build(Compilation& compilation, const Program& program, llvm::StringRef path) const {
  const std::vector<llvm::StringRef> known = formats();
  auto contents = emit(compilation, program, known.empty() ? "" : known.front());
  return contents ? writeFile(path, *contents) : contents.takeError();
}

std::string Backend::productName(llvm::StringRef stem) const {
  const std::vector<llvm::StringRef> known = formats();
  return known.empty() ? stem.str() : (stem + "." + known.front()).str();
}

llvm::Expected<int> Backend::run(Compilation& /*compilation*/, const Program& /*program*/) const {
  return failure(BadUsage, "the backend `" + name() + "` runs no program; use -o");
}

} // namespace ceuc
