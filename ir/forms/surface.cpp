#include "ceuc/forms/surface.hpp"

#include "ceuc/printer.hpp"

namespace ceuc {

/// The initializer starts with the name, which the declaration ends with.
void print(const Initialized& node, Printer& out) {
  const Symbol* declared = declaredBy(node.declaration);
  if (declared == nullptr) {
    out.format(node, Initialized::info.format);
    return;
  }
  const std::string declaration = out.toString(node.declaration);
  out.childAs(node.initializer, declared->name, llvm::StringRef(declaration).rtrim(';'));
}

} // namespace ceuc
