// C, Lua, threads and interrupts. Only C knows the type of a native value, so it converts to and from any other.
#include "passes/understand/typer/typer.hpp"

namespace ceuc::understand {
namespace {

const Exp* typeNativeName(Typer& typer, const NativeName& name) {
  return typer.withType(&name, anyNative(typer, name.mode == NativeMode::Plain));
}

const Exp* typeVerbatim(Typer& typer, const Verbatim& code) { return typer.withType(&code, anyNative(typer)); }

/// A value that leaves Céu.
const Exp* exported(Typer& typer, const Exp* tree, llvm::StringRef language) {
  const Exp* value = typer.expression(tree);
  if (is<VectorType>(value->type)) {
    const bool isString = language == "Lua" && isNumber(the<VectorType>(value->type).element, Number::Byte);
    return isString ? value : wrongKind(typer, value, language + " takes a pointer to its elements, as in `&&v[0]`");
  }
  if (is<OptionType>(value->type)) {
    return wrongKind(typer, value, language + " takes no option; `!` gives its value", "option-access");
  }
  return isValue(value->type) ? value : wrongKind(typer, value, language + " takes only values");
}

Exps allExported(Typer& typer, List<Exp> trees, llvm::StringRef language = "C") {
  Exps values;
  for (const Exp* tree : trees) {
    values.push_back(exported(typer, tree, language));
  }
  return values;
}

/// C sees whatever `@` brings in as it is laid out.
Exps interpolated(Typer& typer, List<Exp> trees) {
  Exps pieces;
  for (const Exp* tree : trees) {
    const Exp* piece = typer.expression(tree);
    const bool isInternal = is<EventType, PoolType, HandleType>(piece->type);
    pieces.push_back(isInternal ? wrongKind(typer, piece, "C takes only values") : piece);
  }
  return pieces;
}

const Exp* typeNativeCall(Typer& typer, const NativeCall& call) {
  const Exp* callee = typer.expression(call.callee);
  const Exps values = allExported(typer, call.arguments);
  if (!is<NativeType>(callee->type)) {
    return wrongKind(typer, callee, "only a native can be called like this", "invocation");
  }
  return typer.typed<NativeCall>(anyNative(typer), callee, values);
}

const Exp* typeNativeExpression(Typer& typer, const NativeExpression& native) {
  return typer.typed<NativeExpression>(anyNative(typer), interpolated(typer, native.pieces));
}

const Stmt* typeNativeStatement(Typer& typer, const NativeStatement& native) {
  return typer.make<NativeStatement>(interpolated(typer, native.pieces));
}

const Stmt* typeLuaStatement(Typer& typer, const LuaStatement& lua) {
  return typer.make<LuaStatement>(allExported(typer, lua.pieces, "Lua"));
}

const Exp* typeLuaExpression(Typer& typer, const LuaExpression& lua) {
  const Type* to = withoutOption(typer.wanted());
  const Exps pieces = allExported(typer, lua.pieces, "Lua");
  const bool isString = is<VectorType>(to) && isNumber(the<VectorType>(to).element, Number::Byte);
  if (!isString && !is<NumberType, BoolType, PointerType, NativeType, ErrorType>(to)) {
    return typer.reject(typer.here, "type-mismatch",
                        "Lua gives a number, a `bool`, a pointer or a string, to an assignment");
  }
  return typer.typed<LuaExpression>(to, pieces);
}

const Stmt* typeLuaBlock(Typer& typer, const LuaBlock& lua) {
  const Exp* size = typer.integerValue(lua.size, "the size of a Lua state");
  return typer.make<LuaBlock>(size, typer.statement(lua.body));
}

const Stmt* typeThread(Typer& typer, const Thread& thread) {
  const Exps targets = receivers(typer, thread.targets, {typer.boolType()}, "a thread");
  return typer.make<Thread>(targets, thread.visible, thread.label, typer.statement(thread.body));
}

const Stmt* typeInterrupt(Typer& typer, const Interrupt& interrupt) {
  const Exps values = allExported(typer, interrupt.arguments);
  return typer.make<Interrupt>(values, interrupt.visible, interrupt.label, typer.statement(interrupt.body));
}

} // namespace

void addNativeRules(TypingHooks& rules) {
  rules.rule(typeNativeName);
  rules.rule(typeVerbatim);
  rules.rule(typeNativeCall);
  rules.rule(typeNativeExpression);
  rules.rule(typeNativeStatement);
  rules.rule(typeLuaStatement);
  rules.rule(typeLuaExpression);
  rules.rule(typeLuaBlock);
  rules.rule(typeThread);
  rules.rule(typeInterrupt);
}

} // namespace ceuc::understand
