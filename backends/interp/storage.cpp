// Variables, and how a value of any type starts, is copied and ends.
#include "backends/interp/interpreter.hpp"

#include "ceuc/traverse.hpp"

namespace ceuc::interp {
namespace {

unsigned optionDepth(const Type* type) {
  const auto* option = as<OptionType>(type);
  return option == nullptr ? 0 : 1 + optionDepth(option->value);
}

/// Calls `visit(layout, offset)` for each field or element that a value holds in place, but for a vector's.
void forEachPart(const Layout& layout, llvm::function_ref<void(const Layout&, uint64_t)> visit) {
  const uint64_t count = layout.kind == Layout::Array ? layout.count : 1;
  for (const Layout::Member& member : layout.members) {
    for (uint64_t i = 0; i < count; ++i) {
      visit(*member.layout, member.offset + i * member.layout->size);
    }
  }
}

} // namespace

Value Interpreter::convert(Value value, const Type* from, const Type* to) {
  return convertNumber(value, formatOf(from), storedFormat(to));
}

Value Interpreter::apply(Value left, BinaryOp op, Value right, const Type* type) {
  const Format format = promoted(formatOf(type));
  if ((op == BinaryOp::Divide || op == BinaryOp::Remainder) && format.kind != Format::Real && right.bits == 0) {
    stop.end(Ending::Trap, "division by zero");
    return {};
  }
  return arithmetic(left, op, right, format);
}

Value Interpreter::load(Address address, const Type* type) {
  const Format format = storedFormat(type);
  if (format.bits == 0) {
    return {address};
  }
  return fromStored(memory.load(address, format.bytes()), format);
}

void Interpreter::storeAs(Address address, const Type* type, Value value, const Type* from) {
  const Format format = storedFormat(type);
  if (format.kind != Format::Aggregate) {
    if (format.kind != Format::Nothing) {
      memory.store(address, format.bytes(), toStored(convertNumber(value, formatOf(from), format), format));
    }
    return;
  }
  const Layout& layout = layoutOf(type);
  if (layout.kind != Layout::Option || type == from || same(type, from)) {
    copy(address, layout, value.bits);
    return;
  }
  if (optionDepth(from) >= optionDepth(type)) {
    if (memory.load(value.bits, 1) == 0) {
      memory.store(address, 1, 0);
      return;
    }
    const Layout::Member& held = layoutOf(from).inner();
    value = load(value.bits + held.offset, held.type);
    from = held.type;
  }
  storeAs(address + layout.inner().offset, layout.inner().type, value, from);
  memory.store(address, 1, 1);
}

void Interpreter::assign(const Exp* target, Value value, const Type* type) {
  if (!is<Wildcard>(target)) {
    storeAs(locate(target), target->type, value, type);
  }
}

void Interpreter::unset(const Exp* option) {
  if (const auto* handle = as<HandleType>(option->type); handle != nullptr && handle->optional) {
    assign(option, {}, option->type);
  } else if (is<OptionType>(option->type) && !is<Wildcard>(option)) {
    memory.store(locate(option), 1, 0);
  }
}

void Interpreter::fill(Address address, const Type* type, const Exp* source) {
  if (const auto* pieces = as<Concatenation>(source)) {
    concatenate(address, type, *pieces);
  } else if (!is<Wildcard>(source)) {
    storeAs(address, type, evaluate(source), source->type);
  }
}

Location Interpreter::field(Address address, const Type* data, size_t index) {
  const Layout& layout = layoutOf(data);
  if (index >= layout.members.size()) {
    stop.undefined("use of a field that a value does not have");
    return {0, data};
  }
  return {address + layout.members[index].offset, layout.members[index].type};
}

void Interpreter::initialise(Address address, const Layout& layout) {
  memory.zero(address, layout.size);
  setUp(address, layout);
}

void Interpreter::setUp(Address address, const Layout& layout) {
  if (!layout.needsSetup || stop.stopped) {
    return;
  }
  if (layout.kind == Layout::Vector) {
    memory.write(address, VectorHeader{0, 0, layout.count, 0, layout.bounded, !layout.bounded, layout.ring});
    return;
  }
  setTag(address, layout);
  forEachPart(layout, [&](const Layout& part, uint64_t offset) { setUp(address + offset, part); });
  for (const Layout::Member& member : layout.members) {
    if (member.initial != nullptr) {
      fill(address + member.offset, member.type, member.initial);
    }
  }
}

void Interpreter::copy(Address to, const Layout& layout, Address from) {
  if (to == from || layout.kind == Layout::Event || stop.stopped) {
    return;
  }
  if (layout.kind == Layout::Vector) {
    copyVector(to, layout, from);
    return;
  }
  // A copy keeps the run-time type as far as that adds no field.
  const Layout* type = &dynamicLayout(from, layout);
  while (type->members.size() > layout.members.size() && type->parent != nullptr) {
    type = type->parent;
  }
  if (layout.flat) {
    memory.copy(to, from, layout.size);
  } else {
    memory.copy(to, from, layout.kind == Layout::Option ? 1 : 0);
    forEachPart(layout, [&](const Layout& part, uint64_t offset) { copy(to + offset, part, from + offset); });
  }
  setTag(to, *type);
}

void Interpreter::destroy(Address address, const Layout& layout) {
  if (!layout.owns || stop.stopped) {
    return;
  }
  if (layout.kind == Layout::Vector) {
    destroyVector(address, layout);
  } else {
    forEachPart(layout, [&](const Layout& part, uint64_t offset) { destroy(address + offset, part); });
  }
}

Value Interpreter::keep(Slot& slot, Value value, const Type* type) {
  if (formatOf(type).kind != Format::Aggregate || value.bits == slot.address) {
    return value;
  }
  copy(reset(slot, type), layoutOf(type), value.bits);
  return {slot.address};
}

Address Interpreter::reset(Slot& slot, const Type* type, bool initialised) {
  const Layout& layout = layoutOf(type);
  if (slot.address != 0 && slot.layout->size == layout.size) {
    destroy(slot.address, *slot.layout);
    // An event's cell is read whatever its bytes say of themselves, so its number must go.
    memory.zero(slot.address, layout.size);
    memory.forget(slot.address, layout.size);
  } else {
    release(slot);
    slot.address = memory.allocate(layout.size);
  }
  slot.layout = &layout;
  // A default may make a call, which may move the slot.
  const Address address = slot.address;
  if (initialised || layout.needsSetup || !layout.flat) {
    initialise(address, layout);
  }
  return address;
}

void Interpreter::release(Slot slot) {
  if (slot.address != 0) {
    destroy(slot.address, *slot.layout);
    memory.release(slot.address);
  }
}

Slot& Interpreter::slotIn(Activation& holder, const Symbol* variable) {
  SymbolState& known = symbols[variable->id];
  if (known.routine != holder.routine) {
    known = {holder.routine, variableCounts[holder.routine]++};
  }
  if (known.offset >= holder.variables.size()) {
    holder.variables.resize(known.offset + 1);
  }
  return holder.variables[known.offset];
}

Address Interpreter::declare(const Symbol* variable, const Type* type) {
  return reset(slotIn(activation(), variable), type, !varsStartEmpty);
}

Address Interpreter::temporary(const Node& owner, const Type* type) {
  return reset(activation().temporaries[&owner], type);
}

Activation& Interpreter::enclosing(Activation& from, const Node* routine) const {
  Activation* found = &from;
  while (found->routine != routine && found->outer != nullptr) {
    found = found->outer.get();
  }
  return *found;
}

Address Interpreter::variableIn(Activation& holder, const Symbol* variable, const Type* type) {
  Slot& slot = slotIn(holder, variable);
  return slot.address != 0 ? slot.address : reset(slot, type);
}

Address Interpreter::lookUp(const Symbol* variable, const Type* type) {
  const Node* routine = symbols[variable->id].routine;
  Activation& holder = enclosing(activation(), routine);
  if (routine != nullptr && holder.routine != routine) {
    stop.undefined("use of `" + variable->name + "` outside the code that it belongs to");
    return 0;
  }
  return variableIn(holder, variable, type);
}

} // namespace ceuc::interp
