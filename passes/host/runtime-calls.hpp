// What the passes of the host stage share: calls into runtime/c, and the shape that outline-bodies leaves.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/languages/host.hpp"

namespace ceuc {

/// `_name`, whose type only C knows.
const Exp* nameInC(Builder& builder, const llvm::Twine& name);
/// `_name(arguments)`, which gives a `result`.
const Exp* callC(Builder& builder, const Type* result, const llvm::Twine& name, List<Exp> arguments);
/// `_name(arguments);`
const Stmt* runC(Builder& builder, const llvm::Twine& name, List<Exp> arguments);
/// A piece of a `NativeStatement`.
const Exp* verbatim(Builder& builder, const llvm::Twine& code);

/// The one call that outline-bodies leaves as the body of a thread or an interrupt.
const CallCode& outlinedCall(const Stmt* body);

} // namespace ceuc
