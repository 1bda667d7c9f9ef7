// When the passes that lead to WebAssembly run.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

/// For our backend, and for any other that takes `Flat`.
inline bool forWasm(const Compilation& compilation) {
  const Backend* backend = compilation.registry.findBackend(compilation.backendName());
  return backend != nullptr && backend->language() == "Flat";
}

inline bool forWasi(const Compilation& compilation) {
  return forWasm(compilation) && compilation.options.value("target") == "wasi";
}

/// The simulator's page always has probes.
inline bool withProbes(const Compilation& compilation) {
  const Options& options = compilation.options;
  return forWasm(compilation) &&
         (options.has("probes") || (options.value("o").endswith(".html") && !options.has("page")));
}

} // namespace ceuc
