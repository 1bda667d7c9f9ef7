// How the values of `Low` lie in WebAssembly's memory: as C would have them, with addresses of 32 bits.
#pragma once

#include "ceuc/forms/low.hpp"

#include <llvm/ADT/DenseMap.h>

#include <cstdint>
#include <optional>

namespace ceuc {

/// How a value that fits a register is held.
struct Scalar {
  enum class Kind : uint8_t { Bool, Signed, Unsigned, Real };
  Kind kind;
  unsigned bits;

  bool operator==(const Scalar&) const = default;
  bool isReal() const { return kind == Kind::Real; }
  bool isSigned() const { return kind == Kind::Signed; }
};

/// Nothing for `none`, a record, an array, and a native type that only C knows. A pointer is a `u32`, and the value of
/// a native call an `int`.
std::optional<Scalar> scalarOf(const Type* type);
inline bool isAggregate(const Type* type) { return is<RecordType, ArrayType>(type); }
/// Whether it is `_char&&`.
bool isString(const Type* type);

/// Whether it is what an option becomes: `is_set`, and then `value`.
bool isOption(const Record& record);

/// The value of an integer expression made of literals.
std::optional<int64_t> literalValue(const Exp* exp);

class Layout {
public:
  /// A size that no memory holds. Larger ones are cut to it, so that sums cannot wrap.
  static constexpr uint64_t tooLarge = uint64_t{1} << 32U;

  explicit Layout(const Program& program);

  uint64_t sizeOf(const Type* type) { return extentOf(type).size; }
  uint64_t sizeOf(const Record& record) { return extentOf(record).size; }
  uint64_t alignmentOf(const Type* type) { return extentOf(type).alignment; }
  uint64_t lengthOf(const ArrayType& array);
  uint64_t offsetOf(const Symbol* field);
  const Record& recordOf(const RecordType& type) const { return *records.lookup(type.record); }

private:
  struct Extent {
    uint64_t size;
    uint64_t alignment;
  };
  Extent extentOf(const Type* type);
  Extent extentOf(const Record& record);

  llvm::DenseMap<const Symbol*, const Record*> records;
  llvm::DenseMap<const Symbol*, const Record*> owners;
  llvm::DenseMap<const Record*, Extent> extents;
  llvm::DenseMap<const Symbol*, uint64_t> offsets;
};

} // namespace ceuc
