#include "ceuc/compilation.hpp"

#include "ceuc/registry.hpp"

#include <llvm/Support/Path.h>

namespace ceuc {

Compilation::Compilation(const Registry& known, Options chosen) : registry(known), options(std::move(chosen)) {
  for (llvm::StringRef flag : options.values("W")) {
    if (flag == "error") {
      diagnostics.treat("", Severity::Error);
    } else if (flag == "no-error") {
      diagnostics.treat("", Severity::Warning);
    } else if (flag.consume_front("error=")) {
      diagnostics.treat(flag, Severity::Error);
    } else if (flag.consume_front("no-error=")) {
      diagnostics.treat(flag, Severity::Warning);
    } else if (flag.consume_front("no-")) {
      diagnostics.treat(flag, Severity::Ignored);
    }
  }
  if (options.has("w")) {
    diagnostics.treat("", Severity::Ignored);
  }
}

llvm::StringRef Compilation::backendName() const {
  if (options.has("backend")) {
    return options.value("backend");
  }
  if (options.has("target")) {
    return "wasm";
  }
  const Backend* backend = registry.findBackendFor(llvm::sys::path::extension(options.value("o")).substr(1));
  return backend != nullptr ? backend->name() : "c";
}

} // namespace ceuc
