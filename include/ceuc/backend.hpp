// What turns the last tree into a product, or runs it.
#pragma once

#include "ceuc/compilation.hpp"

#include <llvm/Support/Error.h>

#include <string>
#include <vector>

namespace ceuc {

struct Program;

/// A backend reports what is wrong with the program through `compilation.diagnostics`, and then gives
/// `failure(Rejected, "")`. A pass that only it needs is registered with a condition on `backendName()`.
class Backend {
public:
  virtual ~Backend() = default;

  virtual llvm::StringRef name() const = 0;
  /// The language that it takes. The pipeline stops after the last pass that gives it.
  virtual llvm::StringRef language() const = 0;
  /// Whether any other language with types will do too, as for an interpreter.
  virtual bool takesAnyLanguage() const { return false; }
  /// The extensions of `-o`, without the dot, that choose this backend and that `emit` takes.
  virtual std::vector<llvm::StringRef> formats() const { return {}; }
  /// The contents of a file in one of its formats.
  virtual llvm::Expected<std::string> emit(Compilation& compilation, const Program& program,
                                           llvm::StringRef format) const;
  /// Writes its usual product to a path that has none of its extensions. By default that is its first format.
  virtual llvm::Error build(Compilation& compilation, const Program& program, llvm::StringRef path) const;
  /// What to call the product of `stem.ceu` when there is no `-o`.
  virtual std::string productName(llvm::StringRef stem) const;
  /// Runs the program as `--run` says, and gives its exit status.
  virtual llvm::Expected<int> run(Compilation& compilation, const Program& program) const;
};

} // namespace ceuc
