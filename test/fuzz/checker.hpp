// What the fuzz targets for Céu and for `.ir` share.
#pragma once

#include "ceuc/compilation.hpp"
#include "ceuc/ir-file.hpp"
#include "ceuc/registry.hpp"
#include "passes/pipeline.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc {

inline const Registry& coreRegistry() {
  static const std::unique_ptr<Registry> registry = [] {
    auto made = std::make_unique<Registry>();
    addCorePasses(*made);
    return made;
  }();
  return *registry;
}

inline void require(bool holds, const char* property) {
  if (!holds) {
    llvm::report_fatal_error(property);
  }
}

inline void renderDiagnostics(const Compilation& compilation) {
  for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
    render(diagnostic, compilation.sources, llvm::nulls());
  }
}

inline void requireRoundTrip(const Compilation& compilation, const Program& program) {
  const std::string written = writeIr(compilation, program, "parse");
  Compilation again(compilation.registry, {});
  const std::optional<IrFile> read = readIr(again, "again.ir", written);
  require(read && read->program != nullptr, "a dump reads back");
  require(writeIr(again, *read->program, "parse") == written, "writing a dump that was read gives the same text");
}

} // namespace ceuc
