// The `.ir` format: a dump that reads back. `docs/dumps.md` describes it.
#pragma once

#include "ceuc/compilation.hpp"

#include <optional>
#include <string>

namespace ceuc {

struct Program;

constexpr int irFormatVersion = 1;

std::string writeIr(const Compilation& compilation, const Program& program, llvm::StringRef afterPass);

struct IrFile {
  /// Null if the tree has a form or a field that this release lacks, but has not been edited since it was written.
  /// Compiling the first source up to `afterPass` then gives its equal.
  const Program* program = nullptr;
  std::string afterPass;
};

/// Adds the dump's sources to the compilation, which must have none yet. A faulty dump gives diagnostics, and nothing.
std::optional<IrFile> readIr(Compilation& compilation, llvm::StringRef fileName, llvm::StringRef text);

} // namespace ceuc
