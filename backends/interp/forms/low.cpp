// The meanings of `forms/low.hpp`. Those of its calls are in calls.cpp.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/host.hpp"
#include "ceuc/forms/trails.hpp"

namespace ceuc::interp {
namespace {

Flow performLabelled(Interpreter& machine, const Labelled& block) {
  return landAt(block.label, machine.perform(block.body));
}

Routine runLabelled(Interpreter& machine, const Labelled& block) {
  return machine.region(block.label, machine.later(block.body));
}

Flow performLeave(Interpreter& /*machine*/, const Leave& jump) { return {Flow::Leave, jump.label}; }

const Stmt* chosenCase(Interpreter& machine, const Switch& choice) {
  const int64_t value = machine.evaluate(choice.value).integer();
  for (const Part* option : choice.cases) {
    if (the<Case>(option).value == value) {
      return the<Case>(option).body;
    }
  }
  return choice.otherwise;
}

Flow performSwitch(Interpreter& machine, const Switch& choice) {
  const Stmt* body = chosenCase(machine, choice);
  return body != nullptr ? machine.perform(body) : Flow{};
}

Routine runSwitch(Interpreter& machine, const Switch& choice) { return machine.run(chosenCase(machine, choice)); }

std::string spell(Interpreter& machine, const Exp* exp) {
  const Value value = machine.evaluate(exp);
  if (is<PointerType>(exp->type)) {
    return value.bits != 0 ? machine.memory.loadText(value.bits) : "";
  }
  return formatOf(exp->type).kind == Format::Signed ? std::to_string(value.integer()) : std::to_string(value.bits);
}

Flow performTrap(Interpreter& machine, const Trap& trap) {
  std::string message;
  llvm::StringRef rest = trap.message;
  for (const Exp* value : trap.values) {
    const auto [before, after] = rest.split("{}");
    message += before.str() + spell(machine, value);
    rest = after;
  }
  machine.trap(trap, message + rest);
  return {Flow::Stop};
}

Flow performInputEmitted(Interpreter& machine, const InputEmitted& emitted) {
  machine.host.reportInput(emitted.input, machine.payloadOf(emitted.arguments));
  return {};
}

Value hostCall(Interpreter& machine, const HostCall& call) {
  std::array<Value, 3> values;
  for (auto [value, argument] : llvm::zip(values, call.arguments)) {
    value = machine.evaluate(argument);
  }
  switch (call.op) {
  case HostOp::Terminating: break;
  case HostOp::Exit: machine.host.exit(values[0].integer()); break;
  case HostOp::AsyncPending: machine.host.requestRound(); break;
  case HostOp::NextDeadline: machine.host.reportDeadline(values[0].integer()); break;
  case HostOp::TimeEmitted: machine.host.noteEmittedTime(values[0].integer()); break;
  case HostOp::Reallocate: return {machine.memory.reallocate(values[0].bits, values[1].bits)};
  case HostOp::Move: machine.memory.copy(values[0].bits, values[1].bits, values[2].bits); break;
  case HostOp::Free:
    if (values[0].bits != 0) {
      machine.memory.release(values[0].bits, Memory::Region::Heap);
    }
    break;
  }
  return {};
}

Value zero(Interpreter& machine, const Zero& zero) {
  return formatOf(zero.of).kind == Format::Aggregate ? Value{machine.temporary(zero, zero.of)} : Value{};
}

Value containerOf(Interpreter& machine, const ContainerOf& container) {
  const Address field = machine.evaluate(container.pointer).bits;
  const bool ofProcess = is<InstanceType>(container.record);
  return {ofProcess ? ownerOfField(machine, field) : field - machine.offsetOf(container.record, container.field)};
}

} // namespace

void addLowMeanings(Meanings& meanings) {
  meanings.instant<doNothing<Record>>();
  meanings.instant<doNothing<Function>>();
  meanings.instant<doNothing<Entry>>();
  meanings.instant<doNothing<Constant>>();
  meanings.instant<performLabelled>();
  meanings.statement<runLabelled>();
  meanings.instant<performLeave>();
  meanings.instant<performSwitch>();
  meanings.statement<runSwitch>();
  meanings.instant<performTrap>();
  meanings.instant<performInputEmitted>();
  meanings.value<hostCall>();
  meanings.value<zero>();
  meanings.value<containerOf>();
}

} // namespace ceuc::interp
