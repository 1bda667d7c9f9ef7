#include "ceuc/constants.hpp"

#include "ceuc/forms/native.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/APFloat.h>
#include <llvm/ADT/APSInt.h>

#include <cmath>
#include <variant>

namespace ceuc {
namespace {

using llvm::APSInt;
using Value = std::variant<bool, APSInt, double>;
using MaybeValue = std::optional<Value>;

APSInt integerOf(uint64_t bits, Number number) {
  return APSInt(llvm::APInt(64, bits).zextOrTrunc(bitsOf(number)), !isSigned(number));
}

int64_t bitsIn(const APSInt& value) {
  return value.isSigned() ? value.getSExtValue() : static_cast<int64_t>(value.getZExtValue());
}

double rounded(double value, Number number) { return bitsOf(number) == 32 ? static_cast<float>(value) : value; }

double toReal(const APSInt& value, Number number) {
  llvm::APFloat real(bitsOf(number) == 32 ? llvm::APFloat::IEEEsingle() : llvm::APFloat::IEEEdouble());
  real.convertFromAPInt(value, value.isSigned(), llvm::APFloat::rmNearestTiesToEven);
  return real.convertToDouble();
}

MaybeValue converted(const Value& value, const Type* to) {
  const auto* integer = std::get_if<APSInt>(&value);
  const auto* real = std::get_if<double>(&value);
  const auto* truth = std::get_if<bool>(&value);
  if (truth != nullptr) {
    return converted(integerOf(*truth ? 1 : 0, Number::Int), to);
  }
  if (is<BoolType>(to)) {
    return integer != nullptr ? !integer->isZero() : *real != 0;
  }
  if (!is<NumberType>(to)) {
    return std::nullopt;
  }
  const Number number = the<NumberType>(to).number;
  if (isReal(number)) {
    return integer != nullptr ? toReal(*integer, number) : rounded(*real, number);
  }
  if (integer != nullptr) {
    return integerOf(static_cast<uint64_t>(bitsIn(*integer)), number);
  }
  APSInt saturated = integerOf(0, number);
  bool exact = false;
  llvm::APFloat(*real).convertToInteger(saturated, llvm::APFloat::rmTowardZero, &exact);
  return saturated;
}

MaybeValue apply(UnaryOp op, const Value& operand) {
  if (const auto* truth = std::get_if<bool>(&operand)) {
    return !*truth;
  }
  if (const auto* real = std::get_if<double>(&operand)) {
    return op == UnaryOp::Negate ? -*real : *real;
  }
  const auto& integer = *std::get_if<APSInt>(&operand);
  if (op == UnaryOp::Plus) {
    return integer;
  }
  return op == UnaryOp::Negate ? -integer : ~integer;
}

template <class T> MaybeValue compare(BinaryOp op, const T& left, const T& right) {
  switch (op) {
  case BinaryOp::Equal: return left == right;
  case BinaryOp::NotEqual: return left != right;
  case BinaryOp::Less: return left < right;
  case BinaryOp::LessEqual: return left <= right;
  case BinaryOp::Greater: return left > right;
  case BinaryOp::GreaterEqual: return left >= right;
  default: return std::nullopt;
  }
}

template <class T> MaybeValue calculate(BinaryOp op, const T& left, const T& right) {
  switch (op) {
  case BinaryOp::Add: return left + right;
  case BinaryOp::Subtract: return left - right;
  case BinaryOp::Multiply: return left * right;
  case BinaryOp::Divide: return left / right;
  default: return compare(op, left, right);
  }
}

MaybeValue apply(BinaryOp op, bool left, bool right) {
  if (isLogical(op)) {
    return op == BinaryOp::And ? left && right : left || right;
  }
  return compare(op, left, right);
}

MaybeValue apply(BinaryOp op, const APSInt& left, const APSInt& right) {
  const bool differ = left.getBitWidth() != right.getBitWidth() || left.isSigned() != right.isSigned();
  if (differ || (right.isZero() && (op == BinaryOp::Divide || op == BinaryOp::Remainder))) {
    return std::nullopt;
  }
  const auto count = static_cast<unsigned>(right.getZExtValue() % left.getBitWidth());
  switch (op) {
  case BinaryOp::Remainder: return left % right;
  case BinaryOp::BitAnd: return left & right;
  case BinaryOp::BitOr: return left | right;
  case BinaryOp::BitXor: return left ^ right;
  case BinaryOp::ShiftLeft: return left << count;
  case BinaryOp::ShiftRight: return left >> count;
  default: return calculate(op, left, right);
  }
}

MaybeValue evaluate(const Exp* exp);

MaybeValue evaluate(const Binary& binary) {
  const MaybeValue left = evaluate(binary.left);
  const MaybeValue right = left ? evaluate(binary.right) : std::nullopt;
  if (!right || left->index() != right->index()) {
    return std::nullopt;
  }
  if (const auto* truth = std::get_if<bool>(&*left)) {
    return apply(binary.op, *truth, *std::get_if<bool>(&*right));
  }
  if (const auto* integer = std::get_if<APSInt>(&*left)) {
    return apply(binary.op, *integer, *std::get_if<APSInt>(&*right));
  }
  const MaybeValue result = calculate(binary.op, *std::get_if<double>(&*left), *std::get_if<double>(&*right));
  return result ? converted(*result, binary.type) : std::nullopt;
}

/// The dimension that `$$v` gives, unless the vector grows.
const Exp* dimensionOf(const Capacity& capacity) {
  const auto* vector = as<VectorType>(capacity.vector->type);
  return vector != nullptr && !holdsTrait(capacity.vector, Effects | Checks) ? vector->dimension : nullptr;
}

MaybeValue evaluate(const Exp* exp) {
  const auto convert = [&](const MaybeValue& value) { return value ? converted(*value, exp->type) : std::nullopt; };
  if (const auto* literal = as<IntLiteral>(exp); literal != nullptr && isInteger(exp->type)) {
    return integerOf(static_cast<uint64_t>(literal->value), the<NumberType>(exp->type).number);
  }
  if (const auto* literal = as<RealLiteral>(exp)) {
    return converted(literal->value, exp->type);
  }
  if (const auto* literal = as<BoolLiteral>(exp)) {
    return literal->value;
  }
  if (const auto* cast = as<Cast>(exp)) {
    return convert(evaluate(cast->value));
  }
  if (const auto* capacity = as<Capacity>(exp)) {
    return convert(evaluate(dimensionOf(*capacity)));
  }
  if (const auto* unary = as<Unary>(exp)) {
    const MaybeValue operand = evaluate(unary->operand);
    return operand ? apply(unary->op, *operand) : std::nullopt;
  }
  return is<Binary>(exp) ? evaluate(the<Binary>(exp)) : std::nullopt;
}

/// Whether every target holds the value in its type.
bool isPortable(const Value& value, const Type* type) {
  if (const auto* real = std::get_if<double>(&value)) {
    return std::isfinite(*real);
  }
  const auto* integer = std::get_if<APSInt>(&value);
  if (integer == nullptr) {
    return true;
  }
  const unsigned bits = leastBitsOf(the<NumberType>(type).number);
  return integer->isSigned() ? integer->isSignedIntN(bits) : integer->isIntN(bits);
}

/// A shift count is taken modulo a width that the target may choose.
bool shiftsPortably(const Binary& binary) {
  if (binary.op != BinaryOp::ShiftLeft && binary.op != BinaryOp::ShiftRight) {
    return true;
  }
  const auto* count = as<IntLiteral>(binary.right);
  const auto* type = as<NumberType>(binary.type);
  return count != nullptr && type != nullptr && static_cast<uint64_t>(count->value) < leastBitsOf(type->number);
}

bool isLiteral(const Exp* exp) { return is<IntLiteral, RealLiteral, BoolLiteral>(exp); }

bool appliesToLiterals(const Exp* exp) {
  if (const auto* binary = as<Binary>(exp)) {
    return isLiteral(binary->left) && isLiteral(binary->right) && shiftsPortably(*binary);
  }
  return (is<Unary>(exp) && isLiteral(the<Unary>(exp).operand)) || (is<Cast>(exp) && isLiteral(the<Cast>(exp).value));
}

} // namespace

bool isConstant(const Exp* exp) {
  if (const auto* binary = as<Binary>(exp)) {
    return isConstant(binary->left) && isConstant(binary->right);
  }
  if (const auto* unary = as<Unary>(exp)) {
    return isConstant(unary->operand);
  }
  if (const auto* cast = as<Cast>(exp)) {
    return isConstant(cast->value);
  }
  if (const auto* capacity = as<Capacity>(exp)) {
    return dimensionOf(*capacity) != nullptr;
  }
  if (const auto* native = as<NativeName>(exp)) {
    return native->mode == NativeMode::Const;
  }
  return isLiteral(exp) || is<SizeOf>(exp);
}

std::optional<int64_t> integerValue(const Exp* exp) {
  const MaybeValue value = evaluate(exp);
  const auto* integer = value ? std::get_if<APSInt>(&*value) : nullptr;
  return integer != nullptr ? std::optional(bitsIn(*integer)) : std::nullopt;
}

std::optional<double> realValue(const Exp* exp) {
  const MaybeValue value = evaluate(exp);
  if (const auto* integer = value ? std::get_if<APSInt>(&*value) : nullptr) {
    return toReal(*integer, Number::R64);
  }
  const auto* real = value ? std::get_if<double>(&*value) : nullptr;
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

std::optional<bool> booleanValue(const Exp* exp) {
  const MaybeValue value = evaluate(exp);
  const auto* truth = value ? std::get_if<bool>(&*value) : nullptr;
  return truth != nullptr ? std::optional(*truth) : std::nullopt;
}

const Exp* foldLiterals(Builder& builder, const Exp* exp) {
  const MaybeValue value = appliesToLiterals(exp) ? evaluate(exp) : std::nullopt;
  if (!value || !isPortable(*value, exp->type)) {
    return exp;
  }
  const At at(builder, exp->loc);
  if (const auto* integer = std::get_if<APSInt>(&*value)) {
    return builder.integer(bitsIn(*integer), exp->type);
  }
  if (const auto* real = std::get_if<double>(&*value)) {
    // A narrowed literal reads better as it was written.
    return is<Cast>(exp) && realValue(the<Cast>(exp).value) != *real ? exp
                                                                     : builder.typed<RealLiteral>(exp->type, *real);
  }
  return builder.boolean(*std::get_if<bool>(&*value));
}

} // namespace ceuc
