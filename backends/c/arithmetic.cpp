// Numbers, operators and casts. Signed arithmetic goes through unsigned, where C too makes it wrap.
#include "backends/c/expressions.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace ceuc::c {
namespace {

Number numberOf(const Type* type) { return the<NumberType>(type).number; }

/// Whether only C knows the type that the expression has there.
bool isNative(const Exp* exp) {
  const auto* cast = as<Cast>(exp);
  return is<NativeType>(exp->type) || (cast != nullptr && cast->implicit && isNative(cast->value));
}

/// Whether C makes it an `int` by itself, on every target.
bool isPromoted(const Type* type) {
  return isNumber(type, Number::S16) || (isInteger(type) && bitsOf(numberOf(type)) == 8);
}

/// The unsigned type in which an operator on signed integers is worked out, or null if it cannot overflow.
const char* wrappingType(const Exp* exp) {
  if (!isInteger(exp->type) || !isSigned(numberOf(exp->type))) {
    return nullptr;
  }
  const auto* unary = as<Unary>(exp);
  const auto* binary = as<Binary>(exp);
  const bool overflows = binary != nullptr ? binary->op <= BinaryOp::Multiply || binary->op == BinaryOp::ShiftLeft
                                           : unary != nullptr && unary->op == UnaryOp::Negate;
  if (!overflows) {
    return nullptr;
  }
  switch (numberOf(exp->type)) {
  case Number::S32: return "u32";
  case Number::S64: return "u64";
  case Number::Ssize: return "usize";
  default: return "uint";
  }
}

Spelled real(const RealLiteral& literal) {
  const bool single = isReal(literal.type) && numberOf(literal.type) != Number::R64;
  const double value = single ? static_cast<float>(literal.value) : literal.value;
  if (!std::isfinite(value)) {
    const std::string dividend = std::isnan(value) ? "0" : std::to_string(value < 0 ? -1 : 1);
    return {dividend + " / 0.0f", Binding::Loose};
  }
  std::array<char, 32> digits{};
  const auto end = single ? std::to_chars(digits.begin(), digits.end(), static_cast<float>(value))
                          : std::to_chars(digits.begin(), digits.end(), value);
  std::string text(digits.begin(), end.ptr);
  text += text.find_first_of(".e") == std::string::npos ? ".0" : "";
  return {text + (single ? "f" : ""), std::signbit(value) ? Binding::Prefix : Binding::Postfix};
}

std::string infix(BinaryOp op) {
  if (isLogical(op)) {
    return op == BinaryOp::And ? " && " : " || ";
  }
  return " " + spelling(op).str() + " ";
}

/// Whether `left op ...` reads well in C with no parentheses around `left`.
bool chains(const Exp* left, BinaryOp op) {
  const auto* inner = as<Binary>(left);
  if (inner == nullptr || isComparison(op)) {
    return false;
  }
  return inner->op == op || (op <= BinaryOp::Subtract && inner->op <= BinaryOp::Remainder);
}

} // namespace

Spelled Expressions::convert(const Type* to, Spelled value) {
  return {"(" + declaration(to) + ")" + std::move(value).within(Binding::Prefix), Binding::Prefix};
}

Spelled Expressions::integer(const IntLiteral& literal, bool exact) {
  const Number number = isInteger(literal.type) ? numberOf(literal.type) : Number::Int;
  Spelled plain{std::to_string(literal.value), literal.value < 0 ? Binding::Prefix : Binding::Postfix};
  constexpr int64_t smallestIntLimit = std::numeric_limits<int16_t>::max();
  const bool large = literal.value < -smallestIntLimit || literal.value > smallestIntLimit;
  if (!isSigned(number) && (large || number == Number::Uint)) {
    plain = {std::to_string(static_cast<uint64_t>(literal.value)) + "u"};
  } else if (literal.value == std::numeric_limits<int64_t>::min()) {
    plain = {"S64_MIN"};
  } else if (literal.value == std::numeric_limits<int32_t>::min()) {
    plain = {"S32_MIN"};
  }
  // C gives a literal the first type that holds it, from `int` up.
  const bool wider = bitsOf(number) >= 32 && number != Number::Int && number != Number::Uint;
  const bool mayNotFit = large && leastBitsOf(number) != bitsOf(number) && number != Number::Int;
  return (exact && wider) || mayNotFit ? convert(literal.type, std::move(plain)) : plain;
}

/// An operator that has a `wrappingType`, as a value of that type.
Spelled Expressions::wrapping(const Exp* exp) {
  const std::string type = wrappingType(exp);
  const auto unsignedOperand = [&](const Exp* left, bool bare) {
    if (wrappingType(left) != nullptr) {
      return wrapping(left).within(bare ? Binding::Arithmetic : Binding::Prefix);
    }
    return "(" + type + ")" + spell(left, false).within(Binding::Prefix);
  };
  if (const auto* node = as<Unary>(exp)) {
    return {"0 - " + unsignedOperand(node->operand, false), Binding::Arithmetic};
  }
  const auto& node = the<Binary>(exp);
  const std::string left = unsignedOperand(node.left, chains(node.left, node.op));
  Spelled right = wrappingType(node.right) != nullptr ? wrapping(node.right) : spell(node.right, false);
  return {left + infix(node.op) + std::move(right).within(Binding::Prefix), Binding::Arithmetic};
}

Spelled Expressions::unary(const Unary& node) {
  const bool sign = node.op == UnaryOp::Plus || node.op == UnaryOp::Negate;
  std::string text = operand(node.operand, Binding::Prefix);
  if (sign && (text.front() == '-' || text.front() == '+' || is<NativeName>(node.operand))) {
    text = "(" + text + ")";
  }
  return {(node.op == UnaryOp::Not ? "!" : spelling(node.op).str()) + text, Binding::Prefix};
}

Spelled Expressions::binary(const Binary& node) {
  Binding binding = Binding::Arithmetic;
  Binding least = Binding::Prefix;
  if (isLogical(node.op)) {
    binding = Binding::Logical;
    least = Binding::Comparison;
  } else if (isComparison(node.op)) {
    binding = Binding::Comparison;
    least = is<BoolType>(node.left->type) && is<Unary>(node.left) ? Binding::Postfix : Binding::Prefix;
  }
  const std::string left = operand(node.left, chains(node.left, node.op) ? binding : least);
  return {left + infix(node.op) + spell(node.right, isNative(node.left)).within(least), binding};
}

Spelled Expressions::cast(const Cast& node, bool exact) {
  const Type* from = node.value->type;
  const bool native = isNative(node.value) || is<NativeType>(node.to);
  const auto* target = as<NativeType>(node.to);
  if (is<BoolType>(node.to) && !is<BoolType>(from)) { // a host's `bool` may be just a byte
    const bool bare = node.implicit && is<NativeCall>(node.value) && !exact;
    return bare ? spell(node.value, false)
                : Spelled{operand(node.value, Binding::Prefix) + " != 0", Binding::Comparison};
  }
  // C cannot cast a struct, and a native call may be a macro that expands to a statement.
  if (is<RecordType>(node.to) || (target != nullptr && target->name.empty()) ||
      (native && node.implicit && (!exact || !is<NumberType>(node.to)))) {
    return is<StringLiteral>(node.value) ? Spelled{forC(node.value, Binding::Postfix)} : spell(node.value, true);
  }
  if (isNumber(node.to, Number::Int) && !native && isPromoted(from)) {
    return spell(node.value, true);
  }
  if (isReal(from) && isInteger(node.to)) {
    const char* macro = isSigned(numberOf(node.to)) ? "CEU_TO_SIGNED(" : "CEU_TO_UNSIGNED(";
    return {macro + declaration(node.to) + ", " + value(node.value) + ")"};
  }
  Spelled converted = spell(node.value, true);
  if ((is<PointerType>(from) && isInteger(node.to)) || (isInteger(from) && is<PointerType>(node.to))) {
    converted = {"(usize)" + std::move(converted).within(Binding::Prefix), Binding::Prefix};
  }
  return convert(node.to, std::move(converted));
}

Spelled Expressions::number(const Exp* exp, bool exact) {
  if (const auto* literal = as<IntLiteral>(exp)) {
    return integer(*literal, exact);
  }
  if (const auto* literal = as<RealLiteral>(exp)) {
    return real(*literal);
  }
  if (const auto* node = as<Cast>(exp)) {
    return cast(*node, exact);
  }
  if (wrappingType(exp) != nullptr) {
    return convert(exp->type, wrapping(exp));
  }
  Spelled result = is<Unary>(exp) ? unary(the<Unary>(exp)) : binary(the<Binary>(exp));
  const bool promoted = isInteger(exp->type) && bitsOf(numberOf(exp->type)) < 32;
  return promoted ? convert(exp->type, std::move(result)) : result;
}

} // namespace ceuc::c
