#include "driver/report/sizes.hpp"

#include "ceuc/layout.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/Support/MathExtras.h>

#include <algorithm>

namespace ceuc::report_memory {

Sizes::Sizes(const Program& program, const Target& machine)
    : target(machine), records(declarationsOf<Record>(&program)) {}

Extent Sizes::of(const Type* type) {
  if (const auto* number = as<NumberType>(type)) {
    return scalar(sizeOf(number->number));
  }
  if (const auto* array = as<ArrayType>(type)) {
    const Extent element = of(array->element);
    const std::optional<int64_t> length = literalValue(array->length);
    return {llvm::SaturatingMultiply<uint64_t>(element.size, length.value_or(0)), element.alignment,
            element.exact && length.has_value()};
  }
  if (const auto* record = as<RecordType>(type)) {
    return ofRecord(record->record).value_or(Extent{0, 1, false});
  }
  if (is<PointerType, FunctionType>(type)) {
    return scalar(target.pointerSize);
  }
  return is<BoolType>(type) ? scalar(1) : Extent{0, 1, false};
}

std::optional<Extent> Sizes::ofRecord(const Symbol* name) {
  if (const auto found = known.find(name); found != known.end()) {
    return found->second;
  }
  const Record* record = records.lookup(name);
  if (record == nullptr) {
    return std::nullopt;
  }
  Extent whole{record->fields.empty() ? 1U : 0U};
  for (const Stmt* field : record->fields) {
    const Extent part = of(the<Var>(field).type);
    const uint64_t offset = record->kind == RecordKind::Union ? 0 : llvm::alignTo(whole.size, part.alignment);
    whole = {std::max(whole.size, llvm::SaturatingAdd(offset, part.size)), std::max(whole.alignment, part.alignment),
             whole.exact && part.exact};
  }
  whole.size = std::max(whole.size, llvm::alignTo(whole.size, whole.alignment));
  return known[name] = whole;
}

Extent Sizes::scalar(uint64_t size) const { return {size, std::min(size, target.largestAlignment)}; }

uint64_t Sizes::sizeOf(Number number) const {
  switch (number) {
  case Number::Int:
  case Number::Uint: return target.intSize;
  case Number::Usize:
  case Number::Ssize: return target.pointerSize;
  case Number::R64: return target.doubleSize;
  default: return bitsOf(number) / 8;
  }
}

} // namespace ceuc::report_memory
