#include "backends/interp/interpreter.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/printer.hpp"

#include <llvm/Support/MathExtras.h>

namespace ceuc::interp {
namespace {

constexpr uint64_t cellSize = 8;
constexpr uint64_t tagSize = 2;

/// Puts `count` values at the end of a layout, or at its start if they `overlap` the others.
void addMember(Layout& layout, Layout::Member member, uint64_t count = 1, bool overlap = false) {
  const Layout& inner = *member.layout;
  member.offset = overlap ? 0 : llvm::alignTo(layout.size, inner.alignment);
  const uint64_t size = std::min(llvm::SaturatingMultiply(inner.size, count), Memory::maxTotal);
  layout.size = std::max(layout.size, member.offset + size);
  layout.alignment = std::max(layout.alignment, inner.alignment);
  // In a record or an array, the program itself looks after the events that it copies.
  const bool raw = layout.kind == Layout::Record || layout.kind == Layout::Array;
  layout.flat = layout.flat && (inner.flat || (raw && inner.kind == Layout::Event));
  layout.needsSetup = layout.needsSetup || inner.needsSetup;
  layout.owns = layout.owns || inner.owns;
  layout.members.push_back(member);
}

void pad(Layout& layout) { layout.size = llvm::alignTo(layout.size, layout.alignment); }

} // namespace

const Layout& Interpreter::layoutOf(const Type* type) {
  if (const Layout* known = layouts.lookup(type)) {
    return *known;
  }
  const Layout* layout = nullptr;
  if (const auto* data = as<DataType>(type)) {
    layout = &layoutOfData(data->data);
  } else if (const auto* record = as<RecordType>(type)) {
    layout = &layoutOfRecord(record->record);
  } else {
    layout = &describe(type);
  }
  layouts[type] = layout;
  return *layout;
}

const Layout& Interpreter::describe(const Type* type) {
  Layout& layout = layoutStorage.emplace_back();
  const auto holding = [&](const Type* inner, uint64_t count) {
    addMember(layout, {nullptr, inner, &layoutOf(inner), 0}, count);
    pad(layout);
  };
  layout.format = storedFormat(type);
  if (layout.format.kind != Format::Aggregate) {
    layout.size = layout.format.bytes();
    layout.alignment = std::max<uint64_t>(layout.size, 1);
  } else if (const auto* option = as<OptionType>(type)) {
    layout.kind = Layout::Option;
    layout.size = 1;
    holding(option->value, 1);
  } else if (const auto* array = as<ArrayType>(type)) {
    layout.kind = Layout::Array;
    layout.count = evaluate(array->length).bits;
    holding(array->element, layout.count);
  } else if (const auto* vector = as<VectorType>(type)) {
    layout.kind = Layout::Vector;
    layout.size = sizeof(VectorHeader);
    layout.alignment = cellSize;
    layout.bounded = vector->dimension != nullptr;
    layout.ring = vector->ring;
    layout.count = layout.bounded ? evaluate(vector->dimension).bits : 0;
    layout.flat = false;
    layout.needsSetup = true;
    layout.owns = !layout.bounded;
    holding(vector->element, layout.count);
  } else {
    if (is<NativeType>(type)) {
      stop.needsHost("the native type " + toString(type));
    }
    layout.kind = is<EventType>(type) ? Layout::Event : Layout::Record;
    layout.flat = layout.kind != Layout::Event;
    layout.size = layout.alignment = cellSize;
  }
  return layout;
}

const Layout& Interpreter::layoutOfRecord(const Symbol* name) {
  if (const Layout* known = layouts.lookup(name)) {
    return *known;
  }
  Layout& layout = layoutStorage.emplace_back();
  layouts[name] = &layout;
  layout.kind = Layout::Record;
  layout.format = {Format::Aggregate, 0};
  if (const auto* record = declaration<Record>(name)) {
    for (const Stmt* field : record->fields) {
      const Var& var = the<Var>(field);
      addMember(layout, {var.name, var.type, &layoutOf(var.type), 0}, 1, record->kind == RecordKind::Union);
      symbols[var.name->id].offset = layout.members.back().offset;
    }
  }
  pad(layout);
  return layout;
}

const Layout& Interpreter::layoutOfData(const Symbol* name) {
  if (const Layout* known = layouts.lookup(name)) {
    return *known;
  }
  Layout& layout = layoutStorage.emplace_back();
  layouts[name] = &layout;
  layout.kind = Layout::Data;
  layout.format = {Format::Aggregate, 0};
  const auto* data = declaration<Data>(name);
  if (data == nullptr) {
    return layout;
  }
  layout.data = data;
  layout.tag = static_cast<uint16_t>(taggedLayouts.size());
  taggedLayouts.push_back(&layout);
  layout.tagged = data->parent != nullptr || !declarations.subtypesOf(name).empty();
  if (layout.tagged) {
    layout.size = layout.alignment = tagSize;
    layout.needsSetup = true;
  }
  if (data->parent != nullptr) {
    layout.parent = &layoutOfData(data->parent);
    for (const Layout::Member& member : layout.parent->members) {
      addMember(layout, member);
    }
  }
  for (const Stmt* field : data->fields) {
    if (const auto* var = as<Var>(field)) {
      addMember(layout, {var->name, var->type, &layoutOf(var->type), 0});
      symbols[var->name->id].offset = layout.members.back().offset;
    }
  }
  for (const Stmt* given : data->defaults) {
    const auto& initial = the<FieldDefault>(given);
    for (Layout::Member& member : layout.members) {
      member.initial = member.name == initial.field && !is<Wildcard>(initial.value) ? initial.value : member.initial;
    }
  }
  layout.needsSetup = layout.needsSetup || llvm::any_of(layout.members, [](auto& m) { return m.initial != nullptr; });
  pad(layout);
  return layout;
}

uint64_t Interpreter::offsetOf(const Type* owner, const Symbol* field) {
  const uint64_t& offset = symbols[field->id].offset;
  if (offset == SymbolState::unknown) {
    layoutOf(owner);
  }
  if (offset == SymbolState::unknown) {
    stop.undefined("use of the field `" + field->name + "` of a value that has none");
  }
  return offset;
}

const Layout& Interpreter::dynamicLayout(Address value, const Layout& declared) {
  const uint64_t tag = declared.tagged ? memory.load(value, tagSize) : UINT64_MAX;
  return tag < taggedLayouts.size() ? *taggedLayouts[tag] : declared;
}

void Interpreter::setTag(Address value, const Layout& layout) {
  if (layout.tagged) {
    memory.store(value, tagSize, layout.tag);
  }
}

} // namespace ceuc::interp
