#include "ceuc/layout.hpp"

#include "ceuc/traverse.hpp"

#include <llvm/ADT/StringSwitch.h>
#include <llvm/Support/MathExtras.h>

#include <algorithm>

namespace ceuc {
namespace {

using Kind = Scalar::Kind;
using Sizer = llvm::function_ref<uint64_t(const Type*)>;

/// The types of C whose width is the same wherever Céu's `int` has 32 bits and its `usize` 64.
std::optional<Scalar> nativeScalar(llvm::StringRef name) {
  return llvm::StringSwitch<std::optional<Scalar>>(name)
      .Cases("", "int", "int32_t", Scalar{Kind::Signed, 32})
      .Cases("char", "int8_t", Scalar{Kind::Signed, 8})
      .Cases("short", "int16_t", Scalar{Kind::Signed, 16})
      .Case("int64_t", Scalar{Kind::Signed, 64})
      .Case("uint8_t", Scalar{Kind::Unsigned, 8})
      .Case("uint16_t", Scalar{Kind::Unsigned, 16})
      .Cases("unsigned", "uint32_t", Scalar{Kind::Unsigned, 32})
      .Cases("size_t", "uint64_t", Scalar{Kind::Unsigned, 64})
      .Case("float", Scalar{Kind::Real, 32})
      .Case("double", Scalar{Kind::Real, 64})
      .Default(std::nullopt);
}

std::optional<uint64_t> applied(BinaryOp op, uint64_t left, uint64_t right, bool isSigned) {
  const auto [a, b] = std::pair(static_cast<int64_t>(left), static_cast<int64_t>(right));
  const bool divides = b != 0 && b != -1;
  switch (op) {
  case BinaryOp::Add: return left + right;
  case BinaryOp::Subtract: return left - right;
  case BinaryOp::Multiply: return left * right;
  case BinaryOp::Divide: return divides ? std::optional<uint64_t>(isSigned ? a / b : left / right) : std::nullopt;
  case BinaryOp::Remainder: return divides ? std::optional<uint64_t>(isSigned ? a % b : left % right) : std::nullopt;
  case BinaryOp::BitAnd: return left & right;
  case BinaryOp::BitOr: return left | right;
  case BinaryOp::BitXor: return left ^ right;
  case BinaryOp::ShiftLeft: return left << (right % 64);
  case BinaryOp::ShiftRight: return isSigned ? a >> (right % 64) : left >> (right % 64);
  default: return std::nullopt;
  }
}

std::optional<int64_t> evaluate(const Exp* exp, Sizer sizeOf) {
  const std::optional<Scalar> scalar = scalarOf(exp->type);
  if (!scalar || scalar->isReal() || scalar->kind == Kind::Bool) {
    return std::nullopt;
  }
  std::optional<uint64_t> bits;
  if (const auto* literal = as<IntLiteral>(exp)) {
    bits = literal->value;
  } else if (const auto* size = as<SizeOf>(exp); size != nullptr && sizeOf) {
    bits = sizeOf(size->of);
  } else if (const auto* cast = as<Cast>(exp)) {
    bits = evaluate(cast->value, sizeOf);
  } else if (const auto* unary = as<Unary>(exp)) {
    bits = evaluate(unary->operand, sizeOf);
    if (bits && unary->op != UnaryOp::Plus) {
      bits = ~*bits + (unary->op == UnaryOp::Negate ? 1 : 0);
    }
  } else if (const auto* binary = as<Binary>(exp)) {
    const auto left = evaluate(binary->left, sizeOf);
    const auto right = left ? evaluate(binary->right, sizeOf) : std::nullopt;
    bits = right ? applied(binary->op, *left, *right, scalar->isSigned()) : std::nullopt;
  }
  if (!bits) {
    return std::nullopt;
  }
  return scalar->isSigned() ? llvm::SignExtend64(*bits, scalar->bits)
                            : static_cast<int64_t>(*bits & llvm::maxUIntN(scalar->bits));
}

} // namespace

std::optional<Scalar> scalarOf(const Type* type) {
  if (const auto* number = as<NumberType>(type)) {
    const Kind integer = isSigned(number->number) ? Kind::Signed : Kind::Unsigned;
    return Scalar{isReal(number->number) ? Kind::Real : integer, bitsOf(number->number)};
  }
  if (is<BoolType>(type)) {
    return Scalar{Kind::Bool, 8};
  }
  if (is<PointerType, FunctionType>(type)) {
    return Scalar{Kind::Unsigned, 32};
  }
  return is<NativeType>(type) ? nativeScalar(the<NativeType>(type).name) : std::nullopt;
}

bool isString(const Type* type) {
  const auto* target = is<PointerType>(type) ? as<NativeType>(the<PointerType>(type).target) : nullptr;
  return target != nullptr && target->name == "char";
}

bool isOption(const Record& record) {
  return record.fields.size() == 2 && declaredBy(record.fields[0])->name == "is_set";
}

std::optional<int64_t> literalValue(const Exp* exp) {
  return holds<IntLiteral>(exp) && !holds<Name>(exp) ? evaluate(exp, nullptr) : std::nullopt;
}

Layout::Layout(const Program& program) : records(declarationsOf<Record>(&program)) {
  for (const auto& [name, record] : records) {
    for (const Stmt* field : record->fields) {
      owners[declaredBy(field)] = record;
    }
  }
}

uint64_t Layout::lengthOf(const ArrayType& array) {
  const auto length = evaluate(array.length, [this](const Type* type) { return sizeOf(type); });
  return std::min<uint64_t>(length.value_or(tooLarge), tooLarge);
}

uint64_t Layout::offsetOf(const Symbol* field) {
  extentOf(*owners.lookup(field));
  return offsets.lookup(field);
}

Layout::Extent Layout::extentOf(const Type* type) {
  if (const auto* record = as<RecordType>(type)) {
    return extentOf(recordOf(*record));
  }
  if (const auto* array = as<ArrayType>(type)) {
    const Extent element = extentOf(array->element);
    return {std::min(llvm::SaturatingMultiply(element.size, lengthOf(*array)), tooLarge), element.alignment};
  }
  const std::optional<Scalar> scalar = scalarOf(type);
  const uint64_t size = scalar ? scalar->bits / 8 : 1;
  return {size, size};
}

Layout::Extent Layout::extentOf(const Record& record) {
  if (const auto known = extents.find(&record); known != extents.end()) {
    return known->second;
  }
  // Even an empty record takes a byte, so that distinct values have distinct addresses.
  Extent whole{record.fields.empty() ? 1U : 0U, 1};
  for (const Stmt* field : record.fields) {
    const Extent part = extentOf(the<Var>(field).type);
    const uint64_t offset = record.kind == RecordKind::Union ? 0 : llvm::alignTo(whole.size, part.alignment);
    offsets[the<Var>(field).name] = offset;
    whole = {std::max(whole.size, offset + part.size), std::max(whole.alignment, part.alignment)};
  }
  whole.size = std::min(llvm::alignTo(whole.size, whole.alignment), tooLarge);
  return extents[&record] = whole;
}

} // namespace ceuc
