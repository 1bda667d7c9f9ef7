#include "ceuc/forms/common.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/printer.hpp"

#include <llvm/ADT/StringExtras.h>

namespace ceuc {

int precedenceOf(BinaryOp op) {
  switch (op) {
  case BinaryOp::Add:
  case BinaryOp::Subtract: return precedence::Sum;
  case BinaryOp::Multiply:
  case BinaryOp::Divide:
  case BinaryOp::Remainder: return precedence::Product;
  case BinaryOp::BitAnd: return precedence::BitAnd;
  case BinaryOp::BitOr: return precedence::BitOr;
  case BinaryOp::BitXor: return precedence::BitXor;
  case BinaryOp::ShiftLeft:
  case BinaryOp::ShiftRight: return precedence::Shift;
  case BinaryOp::And: return precedence::And;
  case BinaryOp::Or: return precedence::Or;
  default: return precedence::Comparison;
  }
}

int precedenceOf(const Cast& node) {
  if (!node.implicit) {
    return precedence::Cast;
  }
  return node.value->form->precedenceOf != nullptr ? node.value->form->precedenceOf(*node.value) : precedence::Postfix;
}

const Type* typeOf(const BoolLiteral& /*node*/, Builder& builder) { return builder.boolType(); }
const Type* typeOf(const Name& node, Builder& /*builder*/) {
  return node.symbol != nullptr ? node.symbol->type : nullptr;
}
const Type* typeOf(const Field& node, Builder& /*builder*/) {
  return node.field != nullptr ? node.field->type : nullptr;
}
const Type* typeOf(const Deref& node, Builder& /*builder*/) {
  const auto* pointer = as<PointerType>(node.pointer->type);
  return pointer != nullptr ? pointer->target : nullptr;
}
const Type* typeOf(const AddressOf& node, Builder& builder) {
  return node.location->type != nullptr ? builder.pointerTo(node.location->type) : nullptr;
}
const Type* typeOf(const Unary& node, Builder& builder) {
  return node.op == UnaryOp::Not ? builder.boolType() : node.operand->type;
}
const Type* typeOf(const Binary& node, Builder& builder) {
  if (isComparison(node.op) || isLogical(node.op)) {
    return builder.boolType();
  }
  const bool isNative = is<NativeType>(node.left->type) || is<NativeType>(node.right->type);
  return isNative ? builder.make<NativeType>("", true) : node.left->type;
}
const Type* typeOf(const Cast& node, Builder& /*builder*/) { return node.to; }
const Type* typeOf(const SizeOf& /*node*/, Builder& builder) { return builder.usizeType(); }

/// Writes `var& int x`, `event (int, bool) e` or `pool[4] Ship ships`, as Céu does.
static void printDeclaration(const Type* type, const Symbol* name, llvm::StringRef modifier, Printer& out) {
  std::string mark;
  if (const auto* option = as<OptionType>(type); option != nullptr && is<AliasType>(option->value)) {
    mark = "&?";
    type = the<AliasType>(option->value).target;
  } else if (const auto* alias = as<AliasType>(type)) {
    mark = "&";
    type = alias->target;
  }
  if (const auto* handle = as<HandleType>(type)) {
    out.text("var" + modifier + (handle->optional || mark == "&?" ? "&? " : "& "));
    out.symbol(handle->code);
  } else {
    const llvm::StringRef keyword = is<EventType>(type) ? "event" : is<PoolType>(type) ? "pool" : "var";
    out.text(keyword + modifier + mark + (is<VectorType, PoolType>(type) ? "" : " "));
    out.child(type);
  }
  out.text(name != nullptr ? " " : "");
  out.symbol(name);
}

void print(const Program& node, Printer& out) { out.lines(statementsOf(node.body)); }

void print(const Var& node, Printer& out) {
  printDeclaration(node.type, node.name, "", out);
  out.text(";");
}

void print(const Parameter& node, Printer& out) {
  printDeclaration(node.type, node.name, node.dynamic ? "/dynamic" : "", out);
}

void print(const If& node, Printer& out) {
  const List<Stmt> otherwise = statementsOf(node.otherwise);
  if (otherwise.size() == 1 && is<If>(otherwise.front())) {
    out.format(node, "if {test} then{then}else/");
    out.child(otherwise.front());
  } else {
    out.format(node, If::info.format);
  }
}

void print(const IntLiteral& node, Printer& out) {
  const auto* type = as<NumberType>(node.type);
  const bool isUnsigned = type != nullptr && !isSigned(type->number);
  out.text(isUnsigned ? std::to_string(static_cast<uint64_t>(node.value)) : std::to_string(node.value));
  if (out.showsTypes() && type != nullptr && type->number != Number::Int) {
    out.text(":" + spelling(type->number));
  }
}

void print(const StringLiteral& node, Printer& out) {
  static constexpr llvm::StringLiteral special = "\n\t\r\"\\";
  static constexpr llvm::StringLiteral letters = "ntr\"\\";
  std::string text = "\"";
  for (const char c : node.bytes) {
    const auto byte = static_cast<uint8_t>(c);
    if (const size_t index = special.find(c); index != llvm::StringRef::npos) {
      text += {'\\', letters[index]};
    } else if (llvm::isPrint(c) || !llvm::isASCII(c)) {
      text += c;
    } else {
      text += {'\\', llvm::hexdigit(byte / 64U), llvm::hexdigit(byte / 8U % 8U), llvm::hexdigit(byte % 8U)};
    }
  }
  out.text(text + "\"");
}

void print(const Field& node, Printer& out) {
  if (const auto* pointee = as<Deref>(node.base)) {
    const bool loose = pointee->pointer->form->precedenceOf != nullptr;
    out.format(*pointee, loose ? "({pointer}):" : "{pointer}:");
    out.symbol(node.field);
  } else {
    out.format(node, Field::info.format);
  }
}

void print(const Cast& node, Printer& out) {
  if (!node.implicit) {
    out.format(node, Cast::info.format);
  } else {
    out.format(node, out.showsTypes() ? "({value} as {to})" : "{value}");
  }
}

} // namespace ceuc
