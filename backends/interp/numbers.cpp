#include "backends/interp/numbers.hpp"

#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/forms/trails.hpp"
#include "ceuc/forms/values.hpp"

#include <llvm/ADT/StringSwitch.h>
#include <llvm/Support/MathExtras.h>

#include <array>
#include <cmath>

namespace ceuc::interp {
namespace {

using NumberFormats = std::array<Format, static_cast<size_t>(Number::R64) + 1>;

NumberFormats describeNumbers() {
  NumberFormats formats;
  for (size_t i = 0; i < formats.size(); ++i) {
    const auto number = static_cast<Number>(i);
    const Format::Kind integer = isSigned(number) ? Format::Signed : Format::Unsigned;
    formats[i] = {isReal(number) ? Format::Real : integer, static_cast<uint8_t>(bitsOf(number))};
  }
  return formats;
}

/// The only native expression that has a value here is a call of `_printf`, which gives an `int`.
Format nativeFormat(llvm::StringRef name) {
  return llvm::StringSwitch<Format>(name)
      .Case("char", {Format::Signed, 8})
      .Cases("", "int", intFormat)
      .Case("float", {Format::Real, 32})
      .Case("double", {Format::Real, 64})
      .Default({Format::Aggregate, 0});
}

Value saturate(double real, Format to) {
  if (std::isnan(real)) {
    return {};
  }
  if (to.kind == Format::Unsigned) {
    const bool above = real >= std::ldexp(1.0, to.bits);
    return {above ? llvm::maxUIntN(to.bits) : static_cast<uint64_t>(std::max(real, 0.0))};
  }
  const double limit = std::ldexp(1.0, to.bits - 1);
  return Value::ofInteger(real >= limit ? llvm::maxIntN(to.bits) : static_cast<int64_t>(std::max(real, -limit)));
}

template <class T> Value toReal(T number, Format to) {
  return Value::ofReal(to.bits == 32 ? static_cast<float>(number) : static_cast<double>(number));
}

template <class T> bool compare(T left, BinaryOp op, T right) {
  switch (op) {
  case BinaryOp::Equal: return left == right;
  case BinaryOp::NotEqual: return left != right;
  case BinaryOp::Less: return left < right;
  case BinaryOp::LessEqual: return left <= right;
  case BinaryOp::Greater: return left > right;
  default: return left >= right;
  }
}

double realArithmetic(double left, BinaryOp op, double right) {
  switch (op) {
  case BinaryOp::Add: return left + right;
  case BinaryOp::Subtract: return left - right;
  case BinaryOp::Multiply: return left * right;
  default: return left / right;
  }
}

uint64_t divide(Value left, BinaryOp op, Value right, Format format) {
  const bool quotient = op == BinaryOp::Divide;
  if (format.kind != Format::Signed) {
    return quotient ? left.bits / right.bits : left.bits % right.bits;
  }
  if (right.integer() == -1) {
    return quotient ? 0 - left.bits : 0;
  }
  return static_cast<uint64_t>(quotient ? left.integer() / right.integer() : left.integer() % right.integer());
}

uint64_t integerArithmetic(Value left, BinaryOp op, Value right, Format format) {
  const uint64_t count = right.bits & (format.bits - 1U);
  switch (op) {
  case BinaryOp::Add: return left.bits + right.bits;
  case BinaryOp::Subtract: return left.bits - right.bits;
  case BinaryOp::Multiply: return left.bits * right.bits;
  case BinaryOp::And:
  case BinaryOp::BitAnd: return left.bits & right.bits;
  case BinaryOp::Or:
  case BinaryOp::BitOr: return left.bits | right.bits;
  case BinaryOp::BitXor: return left.bits ^ right.bits;
  case BinaryOp::ShiftLeft: return left.bits << count;
  case BinaryOp::ShiftRight:
    return format.kind == Format::Signed && left.integer() < 0 ? ~(~left.bits >> count) : left.bits >> count;
  default: return divide(left, op, right, format);
  }
}

} // namespace

Format formatOf(const Type* type) {
  static const NumberFormats numbers = describeNumbers();
  if (const auto* number = as<NumberType>(type)) {
    return numbers[static_cast<size_t>(number->number)];
  }
  if (is<BoolType>(type)) {
    return {Format::Bool, 8};
  }
  if (is<PointerType>(type)) {
    return addressFormat;
  }
  if (type == nullptr || is<NoneType, NeverType>(type)) {
    return {};
  }
  if (const auto* native = as<NativeType>(type)) {
    return nativeFormat(native->name);
  }
  const bool aggregate =
      is<RecordType, ArrayType, DataType, OptionType, VectorType, EventType, PoolType, InstanceType, PlaceType>(type);
  return aggregate ? Format{Format::Aggregate, 0} : addressFormat;
}

Format commonFormat(Format a, Format b) {
  a = promoted(a);
  b = promoted(b);
  if ((a.kind == Format::Real) != (b.kind == Format::Real)) {
    return a.kind == Format::Real ? a : b;
  }
  if (a.bits != b.bits) {
    return a.bits > b.bits ? a : b;
  }
  return a.kind == Format::Unsigned ? a : b;
}

Value wrap(Value value, Format format) {
  switch (format.kind) {
  case Format::Signed: return Value::ofInteger(llvm::SignExtend64(value.bits, format.bits));
  case Format::Unsigned: return {value.bits & llvm::maxUIntN(format.bits)};
  case Format::Bool: return Value::ofBool(value.truth());
  case Format::Real: return toReal(value.real(), format);
  default: return value;
  }
}

Value convertNumber(Value value, Format from, Format to) {
  if (from.kind != Format::Real) {
    if (to.kind != Format::Real) {
      return wrap(value, to);
    }
    return promoted(from).kind == Format::Signed ? toReal(value.integer(), to) : toReal(value.bits, to);
  }
  switch (to.kind) {
  case Format::Signed:
  case Format::Unsigned: return saturate(value.real(), to);
  case Format::Bool: return Value::ofBool(value.real() != 0);
  default: return wrap(value, to);
  }
}

uint64_t toStored(Value value, Format format) {
  return format == Format{Format::Real, 32} ? std::bit_cast<uint32_t>(static_cast<float>(value.real())) : value.bits;
}

Value fromStored(uint64_t stored, Format format) {
  if (format == Format{Format::Real, 32}) {
    return Value::ofReal(std::bit_cast<float>(static_cast<uint32_t>(stored)));
  }
  return wrap({stored}, format);
}

Value arithmetic(Value left, BinaryOp op, Value right, Format format) {
  if (!isComparison(op)) {
    const bool real = format.kind == Format::Real;
    return wrap(real ? Value::ofReal(realArithmetic(left.real(), op, right.real()))
                     : Value{integerArithmetic(left, op, right, format)},
                format);
  }
  switch (format.kind) {
  case Format::Real: return Value::ofBool(compare(left.real(), op, right.real()));
  case Format::Signed: return Value::ofBool(compare(left.integer(), op, right.integer()));
  default: return Value::ofBool(compare(left.bits, op, right.bits));
  }
}

} // namespace ceuc::interp
