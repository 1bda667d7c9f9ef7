// Between a program's values and those of scripts and traces.
#include "backends/interp/host.hpp"

namespace ceuc::interp {

/// An option, or the record that it has become: its first byte says whether it is set, and its last member is the
/// value.
const Layout* Host::optionLayout(const Type* type) {
  const auto* named = as<RecordType>(type);
  const auto* record = named != nullptr ? machine.declaration<Record>(named->record) : nullptr;
  const bool lowered = record != nullptr && record->externalName.startswith("tceu_opt_") && record->fields.size() == 2;
  // An option of an alias becomes a plain pointer, of which a host knows nothing.
  const bool held = is<OptionType>(type) && !is<AliasType>(the<OptionType>(type).value);
  return lowered || held ? &machine.layoutOf(type) : nullptr;
}

host::FieldType Host::describe(const Type* type) {
  if (const Layout* option = optionLayout(type)) {
    host::FieldType field = describe(option->members.back().type);
    field.optional = true;
    return field;
  }
  if (const Format format = formatOf(type); is<NumberType>(type)) {
    const auto integer = format.kind == Format::Signed ? host::FieldType::Signed : host::FieldType::Unsigned;
    return {format.kind == Format::Real ? host::FieldType::Real : integer, format.bits};
  }
  const auto* pointer = as<PointerType>(type);
  if (const auto* target = pointer != nullptr ? as<NativeType>(pointer->target) : nullptr) {
    return {target->name == "char" ? host::FieldType::Text : host::FieldType::Opaque};
  }
  return {is<BoolType>(type) ? host::FieldType::Bool : host::FieldType::Opaque};
}

host::EventType Host::describe(const Symbol* name, const Type* type) {
  host::EventType event{name->name.str(), {}};
  for (const Type* field : the<EventType>(type).payload) {
    event.fields.push_back(describe(field));
  }
  return event;
}

std::vector<host::EventType> Host::inputs() {
  std::vector<host::EventType> events;
  for (const Input* input : machine.declarations.inputs) {
    events.push_back(describe(input->name, input->type));
  }
  return events;
}

std::vector<host::EventType> Host::outputs() {
  std::vector<host::EventType> events;
  for (const Output* output : machine.declarations.outputs) {
    events.push_back(describe(output->name, output->type));
  }
  return events;
}

std::vector<host::FieldValue> Host::exported(const Type* event, const Payload& payload) {
  std::vector<host::FieldValue> fields;
  for (const auto& [declared, item] : llvm::zip(the<EventType>(event).payload, payload.items)) {
    // A record's value is its address, so it makes no difference once that is what is passed.
    const Type* type = declared;
    Value value = item.value;
    host::FieldValue& field = fields.emplace_back();
    if (const Layout* option = optionLayout(type)) {
      field.isSet = machine.memory.load(value.bits, 1) != 0;
      type = option->members.back().type;
      value = field.isSet ? machine.load(value.bits + option->members.back().offset, type) : Value{};
    }
    field.integer = value.bits;
    field.real = value.real();
    if (describe(type).kind == host::FieldType::Text) {
      field.isSet = value.bits != 0;
      field.text = field.isSet ? machine.memory.loadText(value.bits) : "";
    }
  }
  return fields;
}

Payload Host::imported(const Input& input, const host::Step& step) {
  Payload payload;
  for (const auto& [type, field] : llvm::zip(the<EventType>(input.type).payload, step.values)) {
    const host::FieldType::Kind kind = describe(type).kind;
    Value value = kind == host::FieldType::Real ? Value::ofReal(field.real) : Value{field.integer};
    if (kind == host::FieldType::Text && field.isSet) {
      value = {machine.memory.storeText(field.text)};
    }
    Slot storage;
    if (const Layout* option = optionLayout(type)) {
      const Address address = machine.reset(storage, type);
      machine.memory.store(address, 1, field.isSet ? 1 : 0);
      if (field.isSet) {
        machine.store(address + option->members.back().offset, option->members.back().type, value);
      }
      value = {address};
    }
    machine.addTo(payload, {wrap(value, formatOf(type)), type}, storage);
  }
  return payload;
}

} // namespace ceuc::interp
