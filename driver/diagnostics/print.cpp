#include "ceuc/compiler.hpp"

namespace ceuc {

void printDiagnostics(const Compilation& compilation, llvm::raw_ostream& out) {
  for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
    render(diagnostic, compilation.sources, out);
  }
}

} // namespace ceuc
