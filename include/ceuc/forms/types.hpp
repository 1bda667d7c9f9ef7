// The types that Céu has and keeps to the end. Compare types with `same`, never by address.
#pragma once

#include "ceuc/form.hpp"

namespace ceuc {

CEU_CHOICE(Number, (Int, "int"), (Uint, "uint"), (Byte, "byte"), (Usize, "usize"), (Ssize, "ssize"), (S8, "s8"),
           (S16, "s16"), (S32, "s32"), (S64, "s64"), (U8, "u8"), (U16, "u16"), (U32, "u32"), (U64, "u64"),
           (Real, "real"), (R32, "r32"), (R64, "r64"));

CEU_FORM(NoneType, Type, Plain, "has no value", "none");
CEU_FORM(BoolType, Type, Plain, "true or false", "bool");
CEU_FORM(NumberType, Type, Plain, "an integer or a real", "{number}", (Choice<Number>, number));
CEU_FORM(PointerType, Type, Plain, "an address", "{target}&&", (Ref<Type>, target));
/// `name` is C's, without the underscore. It is empty for the value of a native expression, whose type only C knows.
CEU_FORM(NativeType, Type, Plain, "a type of C", "_{name}", (Text, name), (Flag, plain));

/// `int`, `uint`, `usize` and `ssize` take their width from the target: `bitsOf` gives that of WebAssembly and the
/// interpreter, and `leastBitsOf` the least that C may choose.
unsigned bitsOf(Number number);
unsigned leastBitsOf(Number number);
bool isSigned(Number number);
bool isReal(Number number);

/// All three are false for null.
bool isNumber(const Type* type, Number number);
bool isInteger(const Type* type);
bool isReal(const Type* type);

} // namespace ceuc
