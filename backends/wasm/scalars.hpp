// The instructions for Céu's numbers. In a register, an integer narrower than 32 bits is extended as its sign asks.
#pragma once

#include "backends/wasm/module.hpp"
#include "ceuc/layout.hpp"

namespace ceuc::wasm {

inline constexpr Scalar boolean{Scalar::Kind::Bool, 8};
inline constexpr Scalar s32{Scalar::Kind::Signed, 32};
inline constexpr Scalar u32{Scalar::Kind::Unsigned, 32};
inline constexpr Scalar s64{Scalar::Kind::Signed, 64};
inline constexpr Scalar u64{Scalar::Kind::Unsigned, 64};

ValueType registerFor(Scalar scalar);
/// The type in which C would apply an operator to the two.
Scalar commonScalar(Scalar left, Scalar right);

Instruction integerConstant(int64_t value, Scalar scalar);
Instruction realConstant(double value, Scalar scalar);
/// Not for a real to an integer of under 32 bits, which takes a local to saturate.
Instruction convert(Instruction value, Scalar from, Scalar to);
/// A value whose low bits a store of `to` can take as they are.
Instruction convertForStore(Instruction value, Scalar from, Scalar to);
/// The opposite of a value that is 0 or 1, or that is only tested.
Instruction inverse(Instruction test);
/// Any operator but `and` and `or`, on two values of one type.
Instruction operate(Instruction left, BinaryOp op, Instruction right, Scalar scalar);

Op loadOf(Scalar scalar);
Op storeOf(Scalar scalar);

} // namespace ceuc::wasm
