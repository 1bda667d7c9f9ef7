// What is known about integers, booleans and pointers at one point of a function. Null counts as 0.
#pragma once

#include "passes/tune/cells.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/SmallVector.h>

#include <optional>

namespace ceuc::tune {

/// Holds every value of every integer type, and their sums.
__extension__ using Wide = __int128;

/// The values that something may have. All of it is true on every target.
struct Range {
  Wide low = 0;
  Wide high = 0;
  /// Unless 0, the number of an unknown that it equals, once `offset` is added to that. No sum here wraps.
  uint32_t origin = 0;
  /// Unless 0, the number of an unknown that it does not exceed, once `ceilingOffset` is added to that.
  uint32_t ceiling = 0;
  int32_t offset = 0;
  int32_t ceilingOffset = 0;
  /// The types in which it is known to be below some other value, or above, and so can take one step without wrapping.
  std::optional<Number> roomAbove{};
  std::optional<Number> roomBelow{};

  bool isConstant() const { return low == high; }
  bool isWithin(const Range& other) const { return other.low <= low && high <= other.high; }
};

/// Every value of a type.
Range rangeOf(const Type* type);
/// The values that an expression can have, whatever its variables hold.
Range rangeOf(const Exp* value);

/// What the states of one pass share.
struct RangeContext {
  using Bounds = llvm::SmallDenseMap<const Symbol*, Range, 2>;

  /// With none, nothing is known of any variable.
  const Usage* usage = nullptr;
  /// Whether `int` and `usize` are known to have 32 and 64 bits. C may give them 16.
  bool widthsKnown = false;
  uint32_t origins = 0;
  /// The globals that no call changes, and the ranges of some of them throughout the function that is being followed.
  const llvm::DenseSet<const Symbol*>* settled = nullptr;
  const Bounds* bounds = nullptr;
};

class Ranges {
public:
  struct Fact {
    Cell cell;
    Range range;
  };

  /// With no context, nothing reaches this point.
  explicit Ranges(RangeContext* shared = nullptr) : context(shared) {}

  bool isReachable() const { return context != nullptr; }
  bool knowsNothing() const { return known.empty(); }
  /// The cell that a place is, if it holds an integer, a boolean or a pointer.
  std::optional<Cell> cellAt(const Exp* place) const;

  Range evaluate(const Exp* value);
  /// Takes in that a test with no effects has given `truth`, which may show that nothing gets here.
  void assume(const Exp* test, bool truth);
  /// Takes in that the unknown lies between the two.
  void narrow(uint32_t origin, Wide low, Wide high);

  llvm::ArrayRef<Fact> facts() const { return known; }
  const Range* find(const Cell& cell) const;
  /// Unlike `find`, it also looks at what holds throughout the function.
  const Range* lookUp(const Cell& cell) const;
  /// A range with no origin gets a new one.
  void set(const Cell& cell, Range range);
  /// Forgets what a store to the place may change.
  void forget(const Exp* place);
  void forget(const Symbol* variable);
  void forgetShared();
  /// Keeps only what also holds on another path to this point.
  void join(const Ranges& other);

private:
  Range evaluateCast(const Cast& cast);
  Range evaluateBinary(const Binary& operation);
  Range evaluateSum(Range value, Wide amount, const Type* type) const;
  /// The values that the type has on every target.
  Range surelyHeldBy(const Type* type) const;
  Range ifItFits(Wide low, Wide high, const Type* type) const;
  void assumeOrder(const Exp* lesser, const Exp* greater, bool strictly);
  void assumeEquality(const Binary& comparison, bool equal);

  RangeContext* context;
  /// The most recently set come last. Only so many are kept, which bounds the cost of a branch.
  llvm::SmallVector<Fact, 0> known;
};

} // namespace ceuc::tune
