#include "backends/wasm/scalars.hpp"

#include <llvm/Support/MathExtras.h>

#include <array>

namespace ceuc::wasm {
namespace {

/// One instruction for each of s32, u32, s64, u64, r32 and r64.
using Row = std::array<Op, 6>;

Op choose(const Row& row, Scalar scalar) {
  const size_t wide = scalar.bits == 64 ? 1 : 0;
  return scalar.isReal() ? row[4 + wide] : row[2 * wide + (scalar.isSigned() ? 0 : 1)];
}

Row rowOf(BinaryOp op) {
  using enum Op;
  switch (op) {
  case BinaryOp::Add: return {I32Add, I32Add, I64Add, I64Add, F32Add, F64Add};
  case BinaryOp::Subtract: return {I32Sub, I32Sub, I64Sub, I64Sub, F32Sub, F64Sub};
  case BinaryOp::Multiply: return {I32Mul, I32Mul, I64Mul, I64Mul, F32Mul, F64Mul};
  case BinaryOp::Divide: return {I32DivS, I32DivU, I64DivS, I64DivU, F32Div, F64Div};
  case BinaryOp::Remainder: return {I32RemS, I32RemU, I64RemS, I64RemU};
  case BinaryOp::And:
  case BinaryOp::BitAnd: return {I32And, I32And, I64And, I64And};
  case BinaryOp::Or:
  case BinaryOp::BitOr: return {I32Or, I32Or, I64Or, I64Or};
  case BinaryOp::BitXor: return {I32Xor, I32Xor, I64Xor, I64Xor};
  case BinaryOp::ShiftLeft: return {I32Shl, I32Shl, I64Shl, I64Shl};
  case BinaryOp::ShiftRight: return {I32ShrS, I32ShrU, I64ShrS, I64ShrU};
  case BinaryOp::Equal: return {I32Eq, I32Eq, I64Eq, I64Eq, F32Eq, F64Eq};
  case BinaryOp::NotEqual: return {I32Ne, I32Ne, I64Ne, I64Ne, F32Ne, F64Ne};
  case BinaryOp::Less: return {I32LtS, I32LtU, I64LtS, I64LtU, F32Lt, F64Lt};
  case BinaryOp::LessEqual: return {I32LeS, I32LeU, I64LeS, I64LeU, F32Le, F64Le};
  case BinaryOp::Greater: return {I32GtS, I32GtU, I64GtS, I64GtU, F32Gt, F64Gt};
  case BinaryOp::GreaterEqual: break;
  }
  return {I32GeS, I32GeU, I64GeS, I64GeU, F32Ge, F64Ge};
}

bool isExtension(const Instruction& value) { return value.op == Op::I64ExtendI32S || value.op == Op::I64ExtendI32U; }

/// The low half of a 64-bit value. Céu's `usize` has 64 bits, and this keeps most sums of indices in 32.
Instruction wrap(Instruction value) {
  if (value.op == Op::I64Const) {
    return i32(value.immediate);
  }
  if (isExtension(value)) {
    return std::move(value.operands[0]);
  }
  if (value.op == Op::I64Load) {
    value.op = Op::I32Load;
    return value;
  }
  for (const BinaryOp op : {BinaryOp::Add, BinaryOp::Subtract, BinaryOp::Multiply, BinaryOp::BitAnd}) {
    if (value.op == choose(rowOf(op), s64) &&
        (value.operands[0].op != Op::LocalGet || value.operands[1].op != Op::LocalGet)) {
      return operate(wrap(std::move(value.operands[0])), op, wrap(std::move(value.operands[1])), s32);
    }
  }
  return apply(Op::I32WrapI64, std::move(value));
}

/// Whether every value of one integer type is one of the other.
bool fits(Scalar from, Scalar to) {
  if (from.kind == Scalar::Kind::Bool) {
    return true;
  }
  return from.isSigned() == to.isSigned() ? from.bits <= to.bits : to.isSigned() && from.bits < to.bits;
}

Instruction convertInteger(Instruction value, Scalar from, Scalar to) {
  if (isConstant(value)) {
    return integerConstant(from == u32 ? static_cast<uint32_t>(value.immediate) : value.immediate, to);
  }
  if (to.bits == 64) {
    return from.bits == 64 ? value : apply(from.isSigned() ? Op::I64ExtendI32S : Op::I64ExtendI32U, std::move(value));
  }
  if (from.bits == 64) {
    value = wrap(std::move(value));
  }
  if (to.bits == 32 || fits(from, to)) {
    return value;
  }
  if (to.isSigned()) {
    return apply(to.bits == 8 ? Op::I32Extend8S : Op::I32Extend16S, std::move(value));
  }
  return apply(Op::I32And, std::move(value), i32(static_cast<int64_t>(llvm::maxUIntN(to.bits))));
}

/// Whether a 64-bit value is the extension of a 32-bit one of this sign.
bool isNarrow(const Instruction& value, bool isSigned) {
  if (value.op == Op::I64Const) {
    return isSigned ? llvm::isInt<32>(value.immediate) : llvm::isUInt<32>(value.immediate);
  }
  return value.op == (isSigned ? Op::I64ExtendI32S : Op::I64ExtendI32U);
}

} // namespace

ValueType registerFor(Scalar scalar) {
  if (scalar.isReal()) {
    return scalar.bits == 64 ? ValueType::F64 : ValueType::F32;
  }
  return scalar.bits == 64 ? ValueType::I64 : ValueType::I32;
}

Scalar commonScalar(Scalar left, Scalar right) {
  if (left.isReal() != right.isReal()) {
    return left.isReal() ? left : right;
  }
  left = left.bits < 32 ? s32 : left;
  right = right.bits < 32 ? s32 : right;
  return left.bits > right.bits || (left.bits == right.bits && !left.isSigned()) ? left : right;
}

Instruction integerConstant(int64_t value, Scalar scalar) {
  if (scalar.isReal()) {
    return scalar.bits == 64 ? f64(static_cast<double>(value)) : f32(static_cast<float>(value));
  }
  if (scalar.bits == 64) {
    return i64(value);
  }
  return i32(scalar.isSigned() ? llvm::SignExtend64(value, scalar.bits)
                               : value & static_cast<int64_t>(llvm::maxUIntN(scalar.bits)));
}

Instruction realConstant(double value, Scalar scalar) {
  return scalar.bits == 64 ? f64(value) : f32(static_cast<float>(value));
}

Instruction convert(Instruction value, Scalar from, Scalar to) {
  using enum Op;
  if (from == to) {
    return value;
  }
  if (to.kind == Scalar::Kind::Bool) {
    return operate(std::move(value), BinaryOp::NotEqual, integerConstant(0, from), commonScalar(from, from));
  }
  if (to.isReal()) {
    const Row row = to.bits == 64
                        ? Row{F64ConvertI32S, F64ConvertI32U, F64ConvertI64S, F64ConvertI64U, F64PromoteF32}
                        : Row{F32ConvertI32S, F32ConvertI32U, F32ConvertI64S, F32ConvertI64U, {}, F32DemoteF64};
    return apply(choose(row, from), std::move(value));
  }
  if (from.isReal()) {
    const Row row = from.bits == 64 ? Row{I32TruncSatF64S, I32TruncSatF64U, I64TruncSatF64S, I64TruncSatF64U}
                                    : Row{I32TruncSatF32S, I32TruncSatF32U, I64TruncSatF32S, I64TruncSatF32U};
    return apply(choose(row, to), std::move(value));
  }
  return convertInteger(std::move(value), from, to);
}

Instruction convertForStore(Instruction value, Scalar from, Scalar to) {
  const bool truncates = to.bits < 32 && to.kind != Scalar::Kind::Bool && !from.isReal() && !isConstant(value);
  return convert(std::move(value), from, truncates ? s32 : to);
}

Instruction inverse(Instruction test) {
  using enum BinaryOp;
  if (test.op == Op::I32Const) {
    return i32(test.immediate == 0 ? 1 : 0);
  }
  if (test.op == Op::I32Ne && isConstant(test.operands[1]) && test.operands[1].immediate == 0) {
    return apply(Op::I32Eqz, std::move(test.operands[0]));
  }
  for (const auto& [op, opposite] : {std::pair{Equal, NotEqual}, {Less, GreaterEqual}, {Greater, LessEqual}}) {
    const Row one = rowOf(op);
    const Row other = rowOf(opposite);
    // With NaN, an order of reals has no opposite.
    for (size_t i = 0; i < (op == Equal ? one.size() : 4); ++i) {
      if (test.op == one[i] || test.op == other[i]) {
        test.op = test.op == one[i] ? other[i] : one[i];
        return test;
      }
    }
  }
  return apply(Op::I32Eqz, std::move(test));
}

Instruction operate(Instruction left, BinaryOp op, Instruction right, Scalar scalar) {
  if (isComparison(op) && scalar.bits == 64 && !scalar.isReal()) {
    // Sign extension keeps both orders, and zero extension makes either the unsigned one.
    for (const bool isSigned : {false, true}) {
      if (isNarrow(left, isSigned) && isNarrow(right, isSigned)) {
        return operate(wrap(std::move(left)), op, wrap(std::move(right)), isSigned && scalar.isSigned() ? s32 : u32);
      }
    }
  }
  if (isConstant(right)) {
    const int64_t value = right.immediate;
    if (value == 0 && op == BinaryOp::Equal) {
      return apply(scalar.bits == 64 ? Op::I64Eqz : Op::I32Eqz, std::move(left));
    }
    if ((value == 0 && (op == BinaryOp::Add || op == BinaryOp::Subtract)) || (value == 1 && op == BinaryOp::Multiply)) {
      return left;
    }
    if (value > 0 && llvm::isPowerOf2_64(value) && op == BinaryOp::Multiply) {
      return operate(std::move(left), BinaryOp::ShiftLeft, integerConstant(llvm::Log2_64(value), scalar), scalar);
    }
  }
  return apply(choose(rowOf(op), scalar), std::move(left), std::move(right));
}

Op loadOf(Scalar scalar) {
  using enum Op;
  if (scalar.bits < 32) {
    return choose(scalar.bits == 8 ? Row{I32Load8S, I32Load8U} : Row{I32Load16S, I32Load16U}, scalar);
  }
  return choose({I32Load, I32Load, I64Load, I64Load, F32Load, F64Load}, scalar);
}

Op storeOf(Scalar scalar) {
  using enum Op;
  if (scalar.bits < 32) {
    return scalar.bits == 8 ? I32Store8 : I32Store16;
  }
  return choose({I32Store, I32Store, I64Store, I64Store, F32Store, F64Store}, scalar);
}

} // namespace ceuc::wasm
