#include "passes/tune/ranges.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::tune {
namespace {

constexpr size_t mostCells = 20;
constexpr Wide largestOffset = 1 << 20;

Number numberOf(const Type* type) { return the<NumberType>(type).number; }
bool isTracked(const Type* type) { return is<BoolType, PointerType>(type) || isInteger(type); }

Range rangeOfBits(unsigned bits, bool withSign) {
  const Wide count = Wide{1} << bits;
  return withSign ? Range{-count / 2, count / 2 - 1} : Range{0, count - 1};
}

Range truthValue(bool always, bool never) { return {always ? 1 : 0, never ? 0 : 1}; }

/// Whether `a + gap <= b` is certain.
bool staysBelow(const Range& a, Wide gap, const Range& b) {
  if (b.origin != 0 && a.origin == b.origin) {
    return a.offset + gap <= b.offset;
  }
  return a.high + gap <= b.low || (b.origin != 0 && a.ceiling == b.origin && a.ceilingOffset + gap <= b.offset);
}

Range compare(const Range& a, BinaryOp op, const Range& b) {
  switch (op) {
  case BinaryOp::Less: return truthValue(staysBelow(a, 1, b), staysBelow(b, 0, a));
  case BinaryOp::LessEqual: return truthValue(staysBelow(a, 0, b), staysBelow(b, 1, a));
  case BinaryOp::Greater: return compare(b, BinaryOp::Less, a);
  case BinaryOp::GreaterEqual: return compare(b, BinaryOp::LessEqual, a);
  default: break;
  }
  const bool equal = staysBelow(a, 0, b) && staysBelow(b, 0, a);
  const bool different = staysBelow(a, 1, b) || staysBelow(b, 1, a);
  return op == BinaryOp::Equal ? truthValue(equal, different) : truthValue(different, equal);
}

bool isInVariable(const Exp* place) {
  return is<Name>(place) || (enclosingPlace(place) != nullptr && isInVariable(enclosingPlace(place)));
}

bool isSmall(const Range& range) { return range.isWithin({-(Wide{1} << 62U), Wide{1} << 62U}); }

} // namespace

Range rangeOf(const Type* type) {
  if (isInteger(type)) {
    return rangeOfBits(bitsOf(numberOf(type)), isSigned(numberOf(type)));
  }
  return is<BoolType>(type) ? Range{0, 1} : rangeOfBits(66, !is<PointerType>(type));
}

Range rangeOf(const Exp* value) {
  RangeContext nothingKnown;
  return Ranges(&nothingKnown).evaluate(value);
}

std::optional<Cell> Ranges::cellAt(const Exp* place) const {
  const bool tracks = isReachable() && context->usage != nullptr && isTracked(place->type);
  return tracks ? Cell::of(place, *context->usage) : std::nullopt;
}

Range Ranges::surelyHeldBy(const Type* type) const {
  const Number number = numberOf(type);
  return rangeOfBits(context->widthsKnown ? bitsOf(number) : leastBitsOf(number), isSigned(number));
}

Range Ranges::ifItFits(Wide low, Wide high, const Type* type) const {
  const Range result{low, high};
  return result.isWithin(surelyHeldBy(type)) ? result : rangeOf(type);
}

Range Ranges::evaluate(const Exp* value) {
  if (const auto* literal = as<IntLiteral>(value); literal != nullptr && isInteger(value->type)) {
    const Wide number =
        isSigned(numberOf(value->type)) ? Wide{literal->value} : Wide{static_cast<uint64_t>(literal->value)};
    return ifItFits(number, number, value->type);
  }
  if (const auto* literal = as<BoolLiteral>(value)) {
    return truthValue(literal->value, !literal->value);
  }
  if (is<Null>(value)) {
    return {0, 0};
  }
  if (is<AddressOf>(value) && isInVariable(the<AddressOf>(value).location)) {
    return {1, rangeOf(value->type).high};
  }
  if (const std::optional<Cell> cell = cellAt(value)) {
    if (find(*cell) == nullptr) {
      const Range* bound = lookUp(*cell);
      set(*cell, bound != nullptr ? *bound : rangeOf(value->type));
    }
    return *find(*cell);
  }
  if (const auto* cast = as<Cast>(value);
      cast != nullptr && isInteger(cast->to) && (isInteger(cast->value->type) || is<BoolType>(cast->value->type))) {
    return evaluateCast(*cast);
  }
  if (const auto* operation = as<Binary>(value);
      operation != nullptr && isTracked(operation->left->type) && isTracked(operation->right->type)) {
    return evaluateBinary(*operation);
  }
  if (const auto* negation = as<Unary>(value);
      negation != nullptr && negation->op == UnaryOp::Not && is<BoolType>(negation->operand->type)) {
    const Range operand = evaluate(negation->operand);
    return {1 - operand.high, 1 - operand.low};
  }
  return rangeOf(value->type);
}

Range Ranges::evaluateCast(const Cast& cast) {
  const Range value = evaluate(cast.value);
  const Number to = numberOf(cast.to);
  if (value.isWithin(surelyHeldBy(cast.to)) || is<BoolType>(cast.value->type)) {
    return value;
  }
  // On no target is `usize` narrower than `int`.
  const Number from = numberOf(cast.value->type);
  const bool widens = leastBitsOf(from) <= leastBitsOf(to) && bitsOf(from) <= bitsOf(to);
  const bool keepsSign = isSigned(from) ? isSigned(to) || value.low >= 0 : !isSigned(to);
  return widens && keepsSign ? value : rangeOf(cast.to);
}

Range Ranges::evaluateSum(Range value, Wide amount, const Type* type) const {
  const Number number = numberOf(type);
  const Range sure = surelyHeldBy(type);
  const bool safe = amount >= 0 ? value.high + amount <= sure.high || (amount == 1 && value.roomAbove == number)
                                : value.low + amount >= sure.low || (amount == -1 && value.roomBelow == number);
  if (!safe) {
    return rangeOf(type);
  }
  Range sum{value.low + amount, value.high + amount};
  const Range offsets{-largestOffset, largestOffset};
  const auto isNear = [&](Wide offset) { return Range{offset, offset}.isWithin(offsets); };
  if (isNear(value.offset + amount) && isNear(value.ceilingOffset + amount)) {
    sum.origin = value.origin;
    sum.offset = static_cast<int32_t>(value.offset + amount);
    sum.ceiling = value.ceiling;
    sum.ceilingOffset = static_cast<int32_t>(value.ceilingOffset + amount);
  }
  return sum;
}

Range Ranges::evaluateBinary(const Binary& operation) {
  const Range a = evaluate(operation.left);
  const Range b = evaluate(operation.right);
  const Type* type = operation.type;
  if (isComparison(operation.op)) {
    return compare(a, operation.op, b);
  }
  if (is<PointerType>(operation.left->type) || is<PointerType>(operation.right->type)) {
    return rangeOf(type);
  }
  const bool positive = a.low >= 0 && b.low >= 0;
  switch (operation.op) {
  case BinaryOp::And: return {std::min(a.low, b.low), std::min(a.high, b.high)};
  case BinaryOp::Or: return {std::max(a.low, b.low), std::max(a.high, b.high)};
  case BinaryOp::Add:
    return b.isConstant() ? evaluateSum(a, b.low, type) : ifItFits(a.low + b.low, a.high + b.high, type);
  case BinaryOp::Subtract:
    return b.isConstant() ? evaluateSum(a, -b.low, type) : ifItFits(a.low - b.high, a.high - b.low, type);
  case BinaryOp::Multiply:
    return positive && isSmall(a) && isSmall(b) ? ifItFits(a.low * b.low, a.high * b.high, type) : rangeOf(type);
  case BinaryOp::Divide: return positive && b.low > 0 ? Range{a.low / b.high, a.high / b.low} : rangeOf(type);
  case BinaryOp::Remainder: return positive && b.high > 0 ? Range{0, std::min(a.high, b.high - 1)} : rangeOf(type);
  case BinaryOp::BitAnd:
    return a.low >= 0 || b.low >= 0 ? Range{0, std::min(a.low >= 0 ? a.high : b.high, b.low >= 0 ? b.high : a.high)}
                                    : rangeOf(type);
  case BinaryOp::ShiftRight: return positive && b.high < 64 ? Range{a.low >> b.high, a.high >> b.low} : rangeOf(type);
  default: return rangeOf(type);
  }
}

void Ranges::assume(const Exp* test, bool truth) {
  if (!isReachable() || !is<BoolType>(test->type)) {
    return;
  }
  if (const auto* negation = as<Unary>(test); negation != nullptr && negation->op == UnaryOp::Not) {
    assume(negation->operand, !truth);
    return;
  }
  const auto* operation = as<Binary>(test);
  if (operation == nullptr) {
    const Range value = evaluate(test);
    const Wide wanted = (truth ? 1 : 0) - value.offset;
    narrow(value.origin, wanted, wanted);
    return;
  }
  if (!isTracked(operation->left->type) || !isTracked(operation->right->type)) {
    return;
  }
  const BinaryOp op = operation->op;
  if (op == (truth ? BinaryOp::And : BinaryOp::Or)) {
    assume(operation->left, truth);
    assume(operation->right, truth);
  } else if (op == BinaryOp::Equal || op == BinaryOp::NotEqual) {
    assumeEquality(*operation, (op == BinaryOp::Equal) == truth);
  } else if (isComparison(op)) {
    const bool leftIsLesser = (op == BinaryOp::Less || op == BinaryOp::LessEqual) == truth;
    assumeOrder(leftIsLesser ? operation->left : operation->right, leftIsLesser ? operation->right : operation->left,
                (op == BinaryOp::Less || op == BinaryOp::Greater) == truth);
  }
}

void Ranges::assumeOrder(const Exp* lesser, const Exp* greater, bool strictly) {
  const Range a = evaluate(lesser);
  const Range b = evaluate(greater);
  const int gap = strictly ? 1 : 0;
  // C may give a large literal a wider type than ours.
  const auto isOwnType = [](const Exp* side, const Range& range) {
    return !is<IntLiteral>(side) || range.isConstant();
  };
  if (!isInteger(lesser->type) || !isOwnType(lesser, a) || !isOwnType(greater, b)) {
    return;
  }
  for (auto& [cell, range] : known) {
    if (range.origin == a.origin && b.origin != 0) {
      range.ceiling = b.origin;
      range.ceilingOffset = b.offset - gap + range.offset - a.offset;
    }
    if (strictly && range.origin == a.origin && range.offset == a.offset) {
      range.roomAbove = numberOf(lesser->type);
    }
    if (strictly && range.origin == b.origin && range.offset == b.offset) {
      range.roomBelow = numberOf(lesser->type);
    }
  }
  narrow(a.origin, a.low - a.offset, b.high - gap - a.offset);
  narrow(b.origin, a.low + gap - b.offset, b.high - b.offset);
}

void Ranges::assumeEquality(const Binary& comparison, bool equal) {
  const Range a = evaluate(comparison.left);
  const Range b = evaluate(comparison.right);
  if (equal) {
    narrow(a.origin, b.low - a.offset, b.high - a.offset);
    narrow(b.origin, a.low - b.offset, a.high - b.offset);
  } else if (b.isConstant()) {
    narrow(a.origin, a.low + (a.low == b.low ? 1 : 0) - a.offset, a.high - (a.high == b.low ? 1 : 0) - a.offset);
  }
}

void Ranges::narrow(uint32_t origin, Wide low, Wide high) {
  for (auto& [cell, range] : known) {
    if (range.origin != origin) {
      continue;
    }
    range.low = std::max(range.low, low + range.offset);
    range.high = std::min(range.high, high + range.offset);
    if (range.low > range.high) {
      *this = Ranges();
      return;
    }
  }
}

const Range* Ranges::find(const Cell& cell) const {
  const auto* fact = llvm::find_if(known, [&](const Fact& each) { return each.cell == cell; });
  return fact != known.end() ? &fact->range : nullptr;
}

const Range* Ranges::lookUp(const Cell& cell) const {
  if (const Range* range = find(cell); range != nullptr || context->bounds == nullptr || cell.field != nullptr) {
    return range;
  }
  const auto bound = context->bounds->find(cell.root);
  return bound != context->bounds->end() ? &bound->second : nullptr;
}

void Ranges::set(const Cell& cell, Range range) {
  llvm::erase_if(known, [&](const Fact& fact) { return fact.cell == cell; });
  if (range.origin == 0) {
    range.origin = ++context->origins;
    range.offset = 0;
  }
  if (known.size() == mostCells) {
    known.erase(known.begin());
  }
  known.push_back({cell, range});
}

void Ranges::forget(const Exp* place) {
  llvm::erase_if(known, [&](const Fact& fact) { return fact.cell.dependsOn(place); });
}

void Ranges::forget(const Symbol* variable) {
  llvm::erase_if(known, [&](const Fact& fact) { return fact.cell.root == variable; });
}

void Ranges::forgetShared() {
  llvm::erase_if(known,
                 [&](const Fact& fact) { return fact.cell.shared && !context->settled->contains(fact.cell.root); });
}

void Ranges::join(const Ranges& other) {
  if (!isReachable()) {
    *this = other;
    return;
  }
  if (!other.isReachable()) {
    return;
  }
  llvm::erase_if(known, [&](const Fact& fact) { return other.find(fact.cell) == nullptr; });
  for (auto& [cell, mine] : known) {
    const Range& theirs = *other.find(cell);
    mine.low = std::min(mine.low, theirs.low);
    mine.high = std::max(mine.high, theirs.high);
    if (mine.origin != theirs.origin || mine.offset != theirs.offset) {
      mine.origin = ++context->origins;
      mine.offset = 0;
    }
    mine.ceiling = mine.ceiling == theirs.ceiling ? mine.ceiling : 0;
    mine.ceilingOffset = std::max(mine.ceilingOffset, theirs.ceilingOffset);
    mine.roomAbove = mine.roomAbove == theirs.roomAbove ? mine.roomAbove : std::nullopt;
    mine.roomBelow = mine.roomBelow == theirs.roomBelow ? mine.roomBelow : std::nullopt;
  }
}

} // namespace ceuc::tune
