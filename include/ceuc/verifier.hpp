// Checks that a tree is well formed.
#pragma once

#include "ceuc/compilation.hpp"

#include <optional>
#include <string>

namespace ceuc {

struct Program;

struct Flaw {
  Loc loc;
  std::string message;
};

/// Finds a form that is not among `forms`, in constant time if there is none.
std::optional<Flaw> findForeignForm(const Program& program, llvm::ArrayRef<const Form*> forms);

/// Finds that, or a child that is missing or of the wrong sort, or a symbol that is bound twice. If `typed`, also a
/// symbol that is used where it is not bound, and an expression whose type is missing or is not its form's `typeOf`.
std::optional<Flaw> verify(Compilation& compilation, const Program& program, llvm::ArrayRef<const Form*> forms,
                           bool typed);

} // namespace ceuc
