// The room that C gives the values of `Low`, on three kinds of target.
#pragma once

#include "ceuc/forms/low.hpp"

#include <llvm/ADT/DenseMap.h>

#include <array>
#include <optional>

namespace ceuc::report_memory {

struct Target {
  const char* name;
  uint64_t intSize;
  uint64_t pointerSize;
  uint64_t doubleSize;
  uint64_t largestAlignment;
};

inline constexpr std::array<Target, 3> targets{{{"AVR", 2, 2, 4, 1}, {"32-bit", 4, 4, 8, 8}, {"64-bit", 4, 8, 8, 8}}};

struct Extent {
  uint64_t size = 0;
  uint64_t alignment = 1;
  /// False if it holds something whose size only C knows, and which counts as nothing.
  bool exact = true;
};

class Sizes {
public:
  Sizes(const Program& program, const Target& machine);

  Extent of(const Type* type);
  /// Nothing if the program has no such record.
  std::optional<Extent> ofRecord(const Symbol* name);

private:
  Extent scalar(uint64_t size) const;
  uint64_t sizeOf(Number number) const;

  const Target& target;
  llvm::DenseMap<const Symbol*, const Record*> records;
  llvm::DenseMap<const Symbol*, Extent> known;
};

} // namespace ceuc::report_memory
