// Arithmetic, as semantics.md fixes it: C's rules, with nothing left open.
#pragma once

#include "ceuc/meaning.hpp"

namespace ceuc::interp {

/// How the 64 bits of a `Value` are read, and how many of them a location holds.
struct Format {
  enum Kind : uint8_t { Signed, Unsigned, Bool, Real, Nothing, Aggregate };
  Kind kind = Nothing;
  uint8_t bits = 0;

  bool operator==(const Format&) const = default;
  unsigned bytes() const { return bits / 8U; }
};

constexpr Format intFormat{Format::Signed, 32};
constexpr Format longFormat{Format::Signed, 64};
constexpr Format addressFormat{Format::Unsigned, 64};

/// The format of a type's values. A type of C has one only if every C compiler agrees on it.
Format formatOf(const Type* type);

/// What an operand is computed in.
inline Format promoted(Format format) { return format.kind != Format::Real && format.bits < 32 ? intFormat : format; }
/// C's usual arithmetic conversions.
Format commonFormat(Format a, Format b);

/// The nearest value that the format has: integers wrap, and reals round.
Value wrap(Value value, Format format);
Value convertNumber(Value value, Format from, Format to);
/// Between a value and the bytes of its location.
uint64_t toStored(Value value, Format format);
Value fromStored(uint64_t stored, Format format);

/// Both operands have the format, but for the count of a shift. An integer divisor is not 0.
Value arithmetic(Value left, BinaryOp op, Value right, Format format);

} // namespace ceuc::interp
