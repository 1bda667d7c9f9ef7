// Names, places, calls and native code. `arithmetic.cpp` has the numbers.
#include "backends/c/expressions.hpp"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ErrorHandling.h>

namespace ceuc::c {

std::string withDirectives(llvm::StringRef code) {
  llvm::SmallVector<llvm::StringRef> lines;
  code.split(lines, '\n');
  std::string text;
  for (llvm::StringRef line : lines) {
    if (line.ltrim().startswith("##")) {
      text += line.take_front(line.find('#'));
      line = line.ltrim().drop_front();
    }
    text += line.rtrim().endswith("\\\\") ? line.rtrim().drop_back() : line;
    text += '\n';
  }
  text.pop_back();
  return text;
}

std::string Expressions::trace(Loc loc) const {
  const Sources& sources = unit.compilation.sources;
  const Position position = unit.lineOf(loc);
  const std::string line = std::to_string(position.line);
  if (position.file == nullptr || position.file->name == sources.files().front().name) {
    return "CEU_AT(" + line + ")";
  }
  return "CEU_IN(" + quoted(position.fileName()) + ", " + line + ")";
}

std::string Expressions::nameOf(const Symbol* symbol) {
  used.insert(symbol);
  return unit.names.of(symbol).str();
}

std::string Expressions::values(List<Exp> exps) {
  std::string text;
  for (const Exp* exp : exps) {
    text += (text.empty() ? "" : ", ") + value(exp);
  }
  return text;
}

/// A value that native code takes. A string stays a bare literal, which formats and macros need.
std::string Expressions::forC(const Exp* exp, Binding least) {
  const auto* string = as<StringLiteral>(exp);
  return string != nullptr ? quoted(string->bytes) : operand(exp, least);
}

std::string Expressions::native(List<Exp> pieces) {
  std::string text;
  for (const Exp* piece : pieces) {
    const auto* verbatim = as<Verbatim>(piece);
    text += verbatim != nullptr ? verbatim->code.str() : forC(piece, Binding::Postfix);
  }
  text = withDirectives(text);
  // What follows must not join a comment or a directive.
  const llvm::StringRef last = llvm::StringRef(text).substr(text.rfind('\n') + 1);
  return last.contains("//") || last.ltrim().startswith("#") ? text + "\n" : text;
}

/// Tuning may leave `*null` in code that never runs, and C cannot reach through a bare `NULL`.
std::string Expressions::reached(const Exp* base, Binding least) {
  return is<Null>(base) ? "((" + declaration(base->type) + ")NULL)" : operand(base, least);
}

Spelled Expressions::member(const Exp* base, llvm::StringRef name) {
  const auto* through = as<Deref>(base);
  return {reached(through != nullptr ? through->pointer : base, Binding::Postfix) + (through != nullptr ? "->" : ".") +
          name.str()};
}

Spelled Expressions::hostCall(const HostCall& call) {
  const auto callback = [&](const char* name) -> Spelled {
    const std::string arguments = values(call.arguments);
    return {std::string("ceu_callback_") + name + "(" + arguments + (arguments.empty() ? "" : ", ") +
            "CEU_TRACE_null)"};
  };
  switch (call.op) {
  case HostOp::Terminating: return callback("terminating");
  case HostOp::Exit: return {"ceu_exit(" + values(call.arguments) + ")"};
  case HostOp::AsyncPending: return {"ceu_want_round()"};
  case HostOp::NextDeadline: return callback("wclock_min");
  case HostOp::Reallocate: return {"ceu_reallocate(" + values(call.arguments) + ")"};
  case HostOp::Free: return callback("free");
  case HostOp::Move: return {"memmove(" + values(call.arguments) + ")"};
  case HostOp::TimeEmitted: return {"ceu_time_emitted(" + values(call.arguments) + ")"};
  }
  llvm_unreachable("every service is handled");
}

Spelled Expressions::spellCall(const Exp* exp) {
  if (const auto* call = as<Call>(exp)) {
    return {nameOf(call->function) + "(" + values(call->arguments) + ")"};
  }
  if (const auto* call = as<CallIndirect>(exp)) {
    return {operand(call->callee, Binding::Postfix) + "(" + values(call->arguments) + ")"};
  }
  if (const auto* call = as<HostCall>(exp)) {
    return hostCall(*call);
  }
  const auto& call = the<NativeCall>(exp);
  // The callee may be a macro, which parentheses would hide.
  std::string text = (is<NativeExpression>(call.callee) ? value(call.callee) : operand(call.callee, Binding::Postfix));
  for (size_t i = 0; i < call.arguments.size(); ++i) {
    text += (i == 0 ? "(" : ", ") + forC(call.arguments[i], Binding::Loose);
  }
  return {text + (call.arguments.empty() ? "()" : ")")};
}

Spelled Expressions::spellPlace(const Exp* exp) {
  if (const auto* name = as<Name>(exp)) {
    return {nameOf(name->symbol)};
  }
  if (const auto* field = as<Field>(exp)) {
    return member(field->base, unit.names.of(field->field));
  }
  if (const auto* field = as<NativeField>(exp)) {
    // `x._data` is how Céu names a field that is one of its keywords. A payload's `_1` is no such case.
    const bool escaped = field->name.size() > 1 && field->name[0] == '_' && !llvm::isDigit(field->name[1]);
    return member(field->base, field->name.drop_front(escaped ? 1 : 0));
  }
  if (const auto* element = as<Element>(exp)) {
    return {reached(element->base, Binding::Postfix) + "[" + value(element->index) + "]"};
  }
  return {"*" + reached(the<Deref>(exp).pointer, Binding::Prefix), Binding::Prefix};
}

Spelled Expressions::spell(const Exp* exp, bool exact) {
  if (is<Name, Field, NativeField, Element, Deref>(exp)) {
    return spellPlace(exp);
  }
  if (is<Call, CallIndirect, HostCall, NativeCall>(exp)) {
    return spellCall(exp);
  }
  if (is<IntLiteral, RealLiteral, Unary, Binary, Cast>(exp)) {
    return number(exp, exact);
  }
  if (const auto* literal = as<BoolLiteral>(exp)) {
    return {literal->value ? "1" : "0"};
  }
  if (const auto* literal = as<StringLiteral>(exp)) {
    return convert(exp->type, {quoted(literal->bytes)}); // C++ would make it constant
  }
  if (const auto* address = as<AddressOf>(exp)) {
    return {"&" + operand(address->location, Binding::Prefix), Binding::Prefix};
  }
  if (const auto* address = as<FunctionAddress>(exp)) {
    return {nameOf(address->function)};
  }
  if (const auto* size = as<SizeOf>(exp)) {
    return {"sizeof(" + declaration(size->of) + ")"};
  }
  if (const auto* zero = as<Zero>(exp)) {
    return {"CEU_ZERO(" + declaration(zero->of) + ")"};
  }
  if (const auto* container = as<ContainerOf>(exp)) {
    return {"CEU_CONTAINER(" + value(container->pointer) + ", " + declaration(container->record) + ", " +
            unit.names.of(container->field).str() + ")"};
  }
  if (const auto* name = as<NativeName>(exp)) {
    return {name->name.str()};
  }
  if (const auto* code = as<NativeExpression>(exp)) {
    return {native(code->pieces), Binding::Loose};
  }
  assert(is<Null>(exp));
  return {"NULL"};
}

} // namespace ceuc::c
