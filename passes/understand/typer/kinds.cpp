// Sorts types into the kinds that the rules and the messages speak of.
#include "passes/understand/typer/typer.hpp"

namespace ceuc::understand {

const Type* anyNative(Builder& builder, bool plain) { return builder.make<NativeType>("", plain); }

bool isNumeric(const Type* type) { return is<NumberType, NativeType, ErrorType>(type); }
bool isIntegral(const Type* type) { return isInteger(type) || is<NativeType, ErrorType>(type); }
bool isBindable(const Type* type) { return is<AliasType, HandleType>(withoutOption(type)); }
bool isValue(const Type* type) { return !is<NoneType, VectorType, EventType, PoolType, HandleType>(type); }

const Type* withoutOption(const Type* type) { return is<OptionType>(type) ? the<OptionType>(type).value : type; }

const Type* referent(const Type* type) {
  if (is<AliasType, PointerType>(type)) {
    return is<AliasType>(type) ? the<AliasType>(type).target : the<PointerType>(type).target;
  }
  return type;
}

std::string kindOf(const Type* type) {
  if (is<VectorType, PoolType>(type)) {
    return is<VectorType>(type) ? "a vector" : "a pool";
  }
  if (is<EventType>(type)) {
    return "an event";
  }
  if (const auto* handle = as<HandleType>(type)) {
    return "an instance of `" + handle->code->name.str() + "`";
  }
  if (is<NativeType>(type) && the<NativeType>(type).name.empty()) {
    return "a native value";
  }
  return "of type " + quoted(type);
}

const Exp* wrongKind(Typer& typer, const Exp* exp, const llvm::Twine& need, llvm::StringRef name) {
  if (isInvalid(exp)) {
    return exp;
  }
  const std::string what = is<NoneType>(exp->type) ? " gives no value" : " is " + kindOf(typer.staticType(exp));
  Diagnostic& complaint = typer.error(exp->loc, name, quoted(exp) + what + ", but " + need);
  if (const auto* variable = as<Name>(bare(exp)); variable != nullptr && variable->symbol->loc) {
    complaint.note(variable->symbol->loc, quoted(exp) + " is declared here");
  }
  return typer.invalid();
}

std::string counted(size_t count, llvm::StringRef noun) {
  return (count == 0 ? "no" : std::to_string(count)) + " " + noun.str() + (count == 1 ? "" : "s");
}

} // namespace ceuc::understand
