// The meanings of `forms/flat.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/forms/flat.hpp"
#include "ceuc/forms/native.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/Support/MathExtras.h>

namespace ceuc::interp {
namespace {

/// Of each value that `lower-varargs` puts in memory, and what the heap's start is a multiple of.
constexpr uint64_t wordSize = 8;

struct Statics {
  static constexpr char key = 0;
  llvm::DenseMap<const Symbol*, Address> addresses;
  Address end = wordSize;
};

Value heapStart(Interpreter& machine, const HeapStart& /*start*/) { return {machine.state<Statics>().end}; }

Value growMemory(Interpreter& machine, const GrowMemory& grow) {
  return Value::ofBool(machine.memory.growLinear(machine.evaluate(grow.end).bits));
}

Value printFromMemory(Interpreter& machine, List<Exp> arguments) {
  const Address format = machine.evaluate(arguments[0]).bits;
  Address next = machine.evaluate(arguments[1]).bits;
  return printWith(machine, format, [&](bool /*real*/) {
    return Value{machine.memory.load(std::exchange(next, next + wordSize), wordSize)};
  });
}

Value importCall(Interpreter& machine, const ImportCall& call) {
  if (call.module == "native" && call.name == "printf" && call.arguments.size() == 2) {
    return printFromMemory(machine, call.arguments);
  }
  machine.stop.end(Ending::NeedsHost, "the import `" + call.module + "." + call.name + "`", call.loc);
  return {};
}

Flow performCopy(Interpreter& machine, const Copy& copy) {
  const Address to = machine.evaluate(copy.to).bits;
  machine.memory.copy(to, machine.evaluate(copy.from).bits, machine.layoutOf(copy.of).size);
  return {};
}

Flow performClear(Interpreter& machine, const Clear& clear) {
  machine.memory.zero(machine.evaluate(clear.to).bits, machine.layoutOf(clear.of).size);
  return {};
}

Value displace(Interpreter& machine, const Displace& sum) {
  const Address base = machine.evaluate(sum.pointer).bits;
  return {static_cast<uint32_t>(base + machine.evaluate(sum.bytes).bits)};
}

Value staticAddress(Interpreter& machine, const StaticAddress& address) {
  return {machine.state<Statics>().addresses.lookup(address.variable)};
}

Value load(Interpreter& machine, const Load& load) {
  return machine.load(machine.evaluate(load.address).bits, load.type);
}

Flow performStore(Interpreter& machine, const Store& store) {
  const Value value = machine.evaluate(store.value);
  machine.store(machine.evaluate(store.address).bits, store.value->type, value);
  return {};
}

} // namespace

void setUpLinearMemory(Interpreter& machine) {
  bool linear = holds<HeapStart, Displace, Static, Load, Store>(&machine.program);
  forEach<NativeName>(&machine.program, [&](const NativeName& native) { linear |= native.name == "ceu_heap_start"; });
  if (!linear || !machine.isSplit) {
    return;
  }
  auto& statics = machine.state<Statics>();
  machine.memory.makeLinear(0);
  forEach<Static>(&machine.program, [&](const Static& variable) {
    const auto address = static_cast<Address>(variable.address);
    statics.addresses[variable.name] = address;
    statics.end = std::max(statics.end, llvm::alignTo(address + machine.layoutOf(variable.type).size, wordSize));
  });
  machine.memory.makeLinear(statics.end);
}

std::optional<Value> callIntrinsic(Interpreter& machine, llvm::StringRef name, List<Exp> arguments) {
  if (name == "ceu_vprintf" && arguments.size() == 2) {
    return printFromMemory(machine, arguments);
  }
  if (name == "ceu_heap_start" && machine.memory.isLinear()) {
    return Value{machine.state<Statics>().end};
  }
  if (name == "ceu_grow" && machine.memory.isLinear() && arguments.size() == 1) {
    return Value::ofBool(machine.memory.growLinear(machine.evaluate(arguments[0]).bits));
  }
  return std::nullopt;
}

void addFlatMeanings(Meanings& meanings) {
  meanings.instant<doNothing<NamedEntry>>();
  meanings.instant<doNothing<Static>>();
  meanings.value<importCall>();
  meanings.value<heapStart>();
  meanings.value<growMemory>();
  meanings.instant<performCopy>();
  meanings.instant<performClear>();
  meanings.value<displace>();
  meanings.value<staticAddress>();
  meanings.value<load>();
  meanings.instant<performStore>();
}

} // namespace ceuc::interp
