#include "passes/data/vector-layouts.hpp"

#include "ceuc/forms/native.hpp"
#include "passes/data/elements.hpp"
#include "passes/data/names.hpp"

#include <llvm/Support/MathExtras.h>

namespace ceuc::data {
namespace {

Number lengthType(const Exp* dimension) {
  const auto* literal = as<IntLiteral>(dimension);
  if (literal == nullptr || literal->value > UINT16_MAX) {
    return Number::Usize;
  }
  return literal->value > UINT8_MAX ? Number::U16 : Number::U8;
}

/// By a conversion that dumps leave out.
const Exp* converted(Builder& builder, const Exp* value, const Type* to) {
  return same(value->type, to) ? value : builder.make<Cast>(value, to, true);
}

} // namespace

bool passesToC(const Node& node) { return is<NativeCall, NativeStatement, NativeExpression>(&node); }

bool comparesVectors(const Node& node) {
  const auto isVectorAddress = [](const Exp* side) {
    const auto* address = is<Cast>(side) ? as<AddressOf>(the<Cast>(side).value) : nullptr;
    return address != nullptr && is<VectorType>(address->location->type);
  };
  const auto* comparison = as<Binary>(&node);
  return comparison != nullptr && isVectorAddress(comparison->left) && isVectorAddress(comparison->right);
}

VectorLayouts::VectorLayouts(Rewriter& owner, Prelude& routines, const Program& program)
    : pass(owner), prelude(routines) {
  walk(&program, [&](const Node& node) { return holds<VectorType>(&node) && survey(node); });
}

bool VectorLayouts::survey(const Node& node) {
  if (const auto* var = as<Var>(&node); var != nullptr && is<VectorType>(var->type)) {
    onHeap[the<VectorType>(var->type).element] |= isOnHeap(the<VectorType>(var->type));
  } else if (const auto* binding = as<AliasOf>(&node); binding != nullptr && is<VectorType>(binding->location->type)) {
    const Type* target = the<AliasType>(binding->type).target;
    Uses& source = uses[binding->location->type];
    source.aliased = true;
    source.header |= !same(target, binding->location->type);
    elementsMix |= !same(the<VectorType>(target).element, the<VectorType>(binding->location->type).element);
  } else if (const auto* address = as<AddressOf>(&node)) {
    surveyAddress(address->location);
  } else if (is<Length, Lengthen, Shrink>(&node) || passesToC(node)) {
    forEachChild(node, [&](const Node& child) {
      const Type* type = child.form->sort == Sort::Exp ? static_cast<const Exp&>(child).type : nullptr;
      if (is<VectorType>(type)) {
        (passesToC(node) ? uses[type].address : uses[type].length) = true;
      }
    });
  }
  return !comparesVectors(node);
}

void VectorLayouts::surveyAddress(const Exp* location) {
  if (is<VectorType>(location->type)) {
    uses[location->type].address = true;
  } else if (const auto* item = as<Item>(location)) {
    uses[item->vector->type].itemAddress = true;
  }
}

bool VectorLayouts::mayGrow(const Type* vector) const {
  return elementsMix || onHeap.lookup(the<VectorType>(vector).element);
}

VectorLayout VectorLayouts::of(const Type* vector) {
  if (const auto known = chosen.find(vector); known != chosen.end()) {
    return known->second;
  }
  const VectorLayout layout = choose(the<VectorType>(vector));
  return chosen[vector] = layout;
}

VectorLayout VectorLayouts::choose(const VectorType& vector) {
  const Uses used = uses.lookup(&vector);
  VectorLayout layout;
  layout.ring = vector.ring;
  layout.element = pass.translate(vector.element);
  const bool hasHeader = isOnHeap(vector) || used.header || used.address;
  layout.exposed = hasHeader || used.itemAddress || hasNativeElements(vector);
  if (!isOnHeap(vector)) {
    const Exp* dimension = pass.translate(vector.dimension);
    const auto* literal = as<IntLiteral>(dimension);
    layout.room =
        literal != nullptr ? pass.integer(literal->value, pass.usizeType()) : pass.cast(dimension, pass.usizeType());
    layout.type = pass.make<ArrayType>(layout.element, dimension);
    if (hasNativeElements(vector) && !vector.ring && !used.length && !used.aliased) {
      layout.kind = VectorLayout::Bare;
      return layout;
    }
  }
  Stmts fields;
  const auto addField = [&](llvm::StringRef name, const Type* type) {
    Symbol* field = pass.fresh(name, SymbolKind::Field, type);
    fields.push_back(pass.declare(field));
    return field;
  };
  if (hasHeader) {
    layout.length = prelude.field("Tceu_vector", "len");
    layout.start = prelude.field("Tceu_vector", "ini");
    if (isOnHeap(vector)) {
      layout.type = prelude.type("Tceu_vector");
      return layout;
    }
    layout.kind = VectorLayout::Headed;
    layout.header = addField("header", prelude.type("Tceu_vector"));
  } else {
    layout.kind = VectorLayout::Lean;
    layout.length = addField("len", pass.numberType(lengthType(vector.dimension)));
    layout.start = vector.ring ? addField("ini", layout.length->type) : nullptr;
  }
  layout.items = addField("items", layout.type);
  Symbol* record = pass.fresh((vector.ring ? "Ring_" : "Vector_") + nameOf(&vector), SymbolKind::Record);
  pass.addGlobal(pass.make<Record>(record, RecordKind::Struct, fields));
  layout.type = pass.make<RecordType>(record);
  return layout;
}

const Exp* VectorPlace::length() const {
  return converted(builder, builder.field(header(), layout.length), builder.usizeType());
}

const Stmt* VectorPlace::setLength(const Exp* value) const {
  return builder.assign(builder.field(header(), layout.length), converted(builder, value, layout.length->type));
}

const Exp* VectorPlace::slotOf(const Exp* index) const {
  const Exp* start = converted(builder, builder.field(header(), layout.start), builder.usizeType());
  const Exp* unwrapped = builder.binary(start, BinaryOp::Add, index);
  const auto* literal = as<IntLiteral>(layout.room);
  if (literal != nullptr && llvm::isPowerOf2_64(static_cast<uint64_t>(literal->value))) {
    return builder.binary(unwrapped, BinaryOp::Remainder, literal);
  }
  // It wraps once at most, and a small processor divides slowly.
  const Exp* laps = builder.cast(builder.binary(unwrapped, BinaryOp::GreaterEqual, room()), builder.usizeType());
  return builder.binary(unwrapped, BinaryOp::Subtract, builder.binary(laps, BinaryOp::Multiply, room()));
}

const Stmt* VectorPlace::fillHeader() const {
  Stmts steps = {builder.assign(part("item_size"), builder.make<SizeOf>(layout.element)),
                 builder.assign(part("wraps"), builder.boolean(layout.ring))};
  if (layout.kind == VectorLayout::Headed) {
    const Exp* first = builder.make<Element>(builder.field(at, layout.items), builder.zero(builder.usizeType()));
    const Exp* items = part("items");
    steps.append({builder.assign(items, builder.cast(builder.addressOf(first), items->type)),
                  builder.assign(part("max"), layout.room), builder.assign(part("is_fixed"), builder.boolean(true))});
  }
  return builder.splice(steps);
}

} // namespace ceuc::data
