// define-arithmetic: NoData -> PlainData
//
//   a << n              a << (n & (sizeof(int) * 8 - 1))
//   a / b        ==>    var int quotient; if b == -1 then quotient = 0 - a; else quotient = a / b; end
//   a + b               ((a as int) + (b as int)) as u8          // for two `u8` that a pass has added
//
// A shift count is taken modulo the width, and the smallest integer over -1 wraps, where C promises nothing. The width
// of `int` stays symbolic, as one C file serves every target. Literals that are safe need nothing. infer-types has
// promoted the user's operands; those of passes are widened here.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DefineArithmetic : Pass<NoData, PlainData> {
  using Pass::Pass;

  const Stmt* replace(const Function& function) { return function.name->internal ? &function : descend(function); }

  const Exp* rewrite(const Binary& operation) {
    if (!isInteger(operation.left->type) || !isInteger(operation.right->type)) {
      return &operation;
    }
    const Type* type = promoted(operation.left->type);
    const Exp* left = converted(operation.left, type);
    const Exp* right = converted(operation.right, type);
    const Exp* result = nullptr;
    if (operation.op == BinaryOp::ShiftLeft || operation.op == BinaryOp::ShiftRight) {
      right = moduloWidth(right);
    } else if ((operation.op == BinaryOp::Divide || operation.op == BinaryOp::Remainder) && mayBeMinusOne(right)) {
      result = divide(left, operation.op, right);
    }
    if (result == nullptr && left == operation.left && right == operation.right) {
      return &operation;
    }
    return converted(result != nullptr ? result : binary(left, operation.op, right), operation.type);
  }

  const Exp* moduloWidth(const Exp* count) {
    const Number number = the<NumberType>(count->type).number;
    const auto* literal = as<IntLiteral>(count);
    if (literal != nullptr && literal->value >= 0 && literal->value < leastBitsOf(number)) {
      return count;
    }
    if (leastBitsOf(number) == bitsOf(number)) {
      return binary(count, BinaryOp::BitAnd, integer(bitsOf(number) - 1, count->type));
    }
    const Exp* width =
        binary(cast(make<SizeOf>(count->type), count->type), BinaryOp::Multiply, integer(8, count->type));
    return binary(count, BinaryOp::BitAnd, binary(width, BinaryOp::Subtract, integer(1, count->type)));
  }

  static bool mayBeMinusOne(const Exp* divisor) {
    if (const auto* widened = as<Cast>(divisor); widened != nullptr && isInteger(widened->value->type)) {
      const Number from = the<NumberType>(widened->value->type).number;
      if (!isSigned(from) && bitsOf(from) < leastBitsOf(the<NumberType>(divisor->type).number)) {
        return false;
      }
    }
    const auto* literal = as<IntLiteral>(divisor);
    return isSigned(the<NumberType>(divisor->type).number) && (literal == nullptr || literal->value == -1);
  }

  const Exp* divide(const Exp* left, BinaryOp op, const Exp* right) {
    const Type* type = left->type;
    Symbol* result = freshVariable(op == BinaryOp::Divide ? "quotient" : "remainder", type);
    const Exp* wrapped = op == BinaryOp::Divide ? binary(zero(type), BinaryOp::Subtract, left) : zero(type);
    const Stmt* usual = assign(result, binary(left, op, right));
    hoist(declare(result));
    hoist(ifThen(binary(right, BinaryOp::Equal, integer(-1, type)), {assign(result, wrapped)}, {usual}));
    return name(result);
  }

  /// `u16` goes to `s32`, as `int` may be too narrow for it.
  const Type* promoted(const Type* type) {
    if (isNumber(type, Number::U16)) {
      return numberType(Number::S32);
    }
    return bitsOf(the<NumberType>(type).number) < bitsOf(Number::Int) ? intType() : type;
  }

  const Exp* converted(const Exp* value, const Type* to) {
    if (same(value->type, to)) {
      return value;
    }
    const auto* literal = as<IntLiteral>(value);
    const bool fits = literal != nullptr && literal->value >= 0 && literal->value <= INT8_MAX;
    return fits ? integer(literal->value, to) : make<Cast>(value, to, true);
  }
};

} // namespace

CEU_PASS(DefineArithmetic, "define-arithmetic",
         "Writes out the results that C leaves undefined, for shifts and for division by -1.");

} // namespace ceuc
