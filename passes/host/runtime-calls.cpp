#include "passes/host/runtime-calls.hpp"

namespace ceuc {

const Exp* nameInC(Builder& builder, const llvm::Twine& name) {
  const Type* unknown = builder.make<NativeType>();
  return builder.typed<NativeName>(unknown, builder.text(name), NativeMode::Nohold);
}

const Exp* callC(Builder& builder, const Type* result, const llvm::Twine& name, List<Exp> arguments) {
  return builder.typed<NativeCall>(result, nameInC(builder, name), arguments);
}

const Stmt* runC(Builder& builder, const llvm::Twine& name, List<Exp> arguments) {
  return builder.make<Evaluate>(callC(builder, builder.make<NativeType>(), name, arguments));
}

const Exp* verbatim(Builder& builder, const llvm::Twine& code) {
  const Type* unknown = builder.make<NativeType>();
  return builder.typed<Verbatim>(unknown, builder.text(code));
}

const CallCode& outlinedCall(const Stmt* body) { return the<CallCode>(the<Evaluate>(statementsOf(body).front()).call); }

} // namespace ceuc
