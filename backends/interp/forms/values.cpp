// The meanings of aliases, options and `data`, in `forms/values.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/printer.hpp"

namespace ceuc::interp {
namespace {

Value construct(Interpreter& machine, const Construct& construct) {
  const Layout& layout = machine.layoutOf(construct.of);
  const Address value = machine.temporary(construct, construct.of);
  for (const auto& [member, argument] : llvm::zip(layout.members, construct.arguments)) {
    if (is<Construct>(argument)) {
      storeConstructed(machine, {value + member.offset, member.type}, machine.evaluate(argument), argument);
    } else {
      machine.fill(value + member.offset, member.type, argument);
    }
  }
  return {value};
}

Value wildcard(Interpreter& machine, const Wildcard& nothing) {
  return machine.load(machine.temporary(nothing, nothing.type), nothing.type);
}

/// The `data` type that a value has, or that a pointer or an alias reaches.
const Type* dataOf(const Type* type) {
  if (const auto* pointer = as<PointerType>(type)) {
    return pointer->target;
  }
  const auto* alias = as<AliasType>(type);
  return alias != nullptr ? alias->target : type;
}

/// The value of all three is the address of the `data`.
const Layout& runTimeType(Interpreter& machine, Value value, const Type* type) {
  return machine.dynamicLayout(value.bits, machine.layoutOf(dataOf(type)));
}

Value dataCast(Interpreter& machine, const DataCast& cast) {
  const Value value = machine.evaluate(cast.value);
  if (const auto* option = as<OptionType>(cast.to); option != nullptr && is<OptionType>(cast.value->type)) {
    const Address copy = machine.temporary(cast, option);
    machine.storeAs(copy, option, value, cast.value->type);
    return {copy};
  }
  const Layout& wanted = machine.layoutOf(dataOf(cast.to));
  const bool upwards = machine.layoutOf(dataOf(cast.value->type)).isKindOf(wanted);
  if (!upwards && value.bits != 0 && !runTimeType(machine, value, cast.value->type).isKindOf(wanted)) {
    machine.trap(cast, "invalid cast: the value is not a `" + toString(dataOf(cast.to)) + "`");
  }
  return value;
}

Value isOf(Interpreter& machine, const Is& test) {
  const Layout& type = runTimeType(machine, machine.evaluate(test.value), test.value->type);
  return Value::ofBool(type.isKindOf(machine.layoutOf(dataOf(test.of))));
}

/// Counts the types that come before `wanted`, parents first, and says whether it was met.
bool countUpTo(const Declarations& declarations, const Symbol* type, const Symbol* wanted, int64_t& count) {
  if (type == wanted) {
    return true;
  }
  ++count;
  return llvm::any_of(declarations.subtypesOf(type),
                      [&](const Symbol* subtype) { return countUpTo(declarations, subtype, wanted, count); });
}

Value dataNumber(Interpreter& machine, const DataNumber& number) {
  const Layout& type = runTimeType(machine, machine.evaluate(number.value), number.value->type);
  if (type.data == nullptr) {
    return {};
  }
  if (type.data->number != nullptr) {
    return machine.convert(machine.evaluate(type.data->number), type.data->number->type, number.type);
  }
  const Layout* top = &type;
  while (top->parent != nullptr) {
    top = top->parent;
  }
  int64_t index = 0;
  countUpTo(machine.declarations, top->data->name, type.data->name, index);
  return Value::ofInteger(index);
}

Value aliasOf(Interpreter& machine, const AliasOf& alias) {
  return is<HandleType>(alias.type) ? machine.evaluate(alias.location) : Value{machine.locate(alias.location)};
}

Address through(Interpreter& machine, const Through& through) { return machine.evaluate(through.alias).bits; }

Value nil(Interpreter& machine, const Nil& nil) {
  return {is<HandleType>(nil.type) ? 0 : machine.temporary(nil, nil.type)};
}

Value some(Interpreter& machine, const Some& some) {
  if (is<HandleType>(some.type)) {
    return machine.evaluate(some.value);
  }
  const Layout::Member& held = machine.layoutOf(some.type).inner();
  const Address option = machine.temporary(some, some.type);
  machine.fill(option + held.offset, held.type, some.value);
  machine.memory.store(option, 1, 1);
  return {option};
}

bool holdsValue(Interpreter& machine, Address option, const Type* type) {
  if (is<HandleType>(type)) {
    return instanceOf(machine, machine.load(option, type)) != nullptr;
  }
  return machine.memory.load(option, 1) != 0;
}

Value isSet(Interpreter& machine, const IsSet& test) {
  return Value::ofBool(holdsValue(machine, machine.locate(test.option), test.option->type));
}

Address unwrap(Interpreter& machine, const Unwrap& unwrap) {
  const Type* type = unwrap.option->type;
  const Address option = machine.locate(unwrap.option);
  if (!holdsValue(machine, option, type)) {
    machine.trap(unwrap, "`" + toString(unwrap.option) + "` is not set");
  }
  return is<HandleType>(type) ? option : option + machine.layoutOf(type).inner().offset;
}

} // namespace

void storeConstructed(Interpreter& machine, Location target, Value value, const Exp* source) {
  const auto* cast = as<DataCast>(source);
  const auto* construct = as<Construct>(cast != nullptr ? cast->value : source);
  if (construct == nullptr || !holds<Wildcard>(construct) || !is<DataType>(target.type)) {
    machine.storeAs(target.address, target.type, value, source->type);
    return;
  }
  const Layout& built = machine.layoutOf(construct->of);
  const Layout& wanted = machine.layoutOf(target.type);
  for (const auto& [member, argument, room] : llvm::zip(built.members, construct->arguments, wanted.members)) {
    if (!is<Wildcard>(argument) || member.initial != nullptr) {
      storeConstructed(machine, {target.address + room.offset, room.type},
                       machine.load(value.bits + member.offset, member.type), argument);
    }
  }
  machine.setTag(target.address, built.members.size() == wanted.members.size() ? built : wanted);
}

void addValueMeanings(Meanings& meanings) {
  meanings.instant<doNothing<Data>>();
  meanings.value<construct>();
  meanings.value<wildcard>();
  meanings.value<dataCast>();
  meanings.value<dataNumber>();
  meanings.value<isOf>();
  meanings.value<aliasOf>();
  meanings.location<through>();
  meanings.value<nil>();
  meanings.value<some>();
  meanings.value<isSet>();
  meanings.location<unwrap>();
}

} // namespace ceuc::interp
