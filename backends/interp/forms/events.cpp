// The meanings of awaits, emits and time, in `forms/control.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/host.hpp"
#include "ceuc/forms/trails.hpp"

namespace ceuc::interp {
namespace {

Routine runAwait(Interpreter& machine, const Await& await) {
  machine.listen(await.event);
  co_await machine.trails.halt();
  machine.receive(await.targets, await.event);
}

Routine runUntil(Interpreter& machine, const Until& until) {
  do {
    co_await machine.run(until.wait);
  } while (!machine.test(until.test));
}

Routine runAwaitForever(Interpreter& machine, const AwaitForever& /*await*/) { return machine.trails.halt(); }

Routine runEvery(Interpreter& machine, const Every& every) {
  while (true) {
    machine.listen(every.event);
    co_await machine.trails.halt();
    machine.receive(every.targets, every.event);
    co_await machine.turn(every, every.body);
  }
}

Routine runEmit(Interpreter& machine, const Emit& emit) {
  const Address cell = machine.locate(emit.event);
  const Payload payload = machine.payloadOf(emit.arguments);
  return machine.trails.emit(machine.eventAt(cell), payload);
}

Flow performEmitOutput(Interpreter& machine, const EmitOutput& emit) {
  const Payload payload = machine.payloadOf(emit.arguments);
  const Declarations::Found body = machine.declarations.bodyOf(emit.output);
  machine.host.reportOutput(emit.output, payload, body.node != nullptr);
  if (body.node != nullptr) {
    callWith(machine, body, payload);
  }
  for (const Exp* target : emit.targets) {
    machine.assign(target, Value::ofInteger(body.node != nullptr ? 0 : 1), machine.intType);
  }
  return {};
}

/// In an `async` it ends the slice. Once asyncs are lowered, an await of the next round follows it instead.
Routine runEmitInput(Interpreter& machine, const EmitInput& emit) {
  Trails& trails = machine.trails;
  const Payload payload = machine.payloadOf(emit.arguments);
  machine.host.reportInput(emit.input, payload);
  co_await trails.emit(machine.eventOfInput(emit.input), payload);
  if (trails.current->slicing) {
    co_await trails.wait(Trails::AsyncRound);
  }
}

Routine runEmitTime(Interpreter& machine, const EmitTime& emit) {
  Trails& trails = machine.trails;
  const int64_t microseconds = microsecondsOf(machine, the<Duration>(emit.duration));
  trails.advanceClock(microseconds);
  machine.host.noteEmittedTime(microseconds);
  do {
    co_await trails.emitBatch();
    co_await trails.wait(Trails::AsyncRound);
  } while (trails.isTimerDue());
}

} // namespace

int64_t microsecondsOf(Interpreter& machine, const Duration& duration) {
  const Value amount = machine.evaluate(duration.amount);
  return static_cast<int64_t>(amount.bits * static_cast<uint64_t>(microsecondsIn(duration.unit)));
}

EventId Interpreter::eventAt(Address cell) {
  auto event = memory.read<EventId>(cell);
  if (event == 0) {
    event = trails.newEvent();
    memory.write(cell, event);
  }
  return event;
}

EventId Interpreter::eventOfInput(const Symbol* input) {
  uint64_t& event = symbols[input->id].offset;
  if (event == SymbolState::unknown) {
    event = trails.newEvent();
  }
  return event;
}

EventId Interpreter::eventOf(const Exp* event) {
  if (const auto* name = as<Name>(event); name != nullptr && name->symbol->kind == SymbolKind::Input) {
    return eventOfInput(name->symbol);
  }
  if (const auto* change = as<PauseChange>(event)) {
    return change->paused ? Trails::Pausing : Trails::Resuming;
  }
  return is<Round>(event) ? Trails::AsyncRound : eventAt(locate(event));
}

void Interpreter::listen(const Exp* event) {
  if (const auto* duration = as<Duration>(event)) {
    const int64_t microseconds = microsecondsOf(*this, *duration);
    trails.listenForTime(*trails.current, microseconds);
  } else {
    const EventId id = eventOf(event);
    trails.listen(*trails.current, id);
  }
}

void Interpreter::receive(List<Exp> targets, const Exp* event) {
  if (!is<Duration>(event)) {
    receive(targets, std::exchange(trails.current->payload, {}));
  } else if (!targets.empty()) {
    assign(targets.front(), trails.lateness(), intType);
  }
}

void Interpreter::receive(List<Exp> targets, const Payload& payload) {
  for (const auto& [target, item] : llvm::zip(targets, payload.items)) {
    assign(target, item.value, item.type);
  }
}

Payload Interpreter::payloadOf(List<Exp> arguments) {
  Payload payload;
  for (const Exp* argument : arguments) {
    Slot copy;
    const Value value = keep(copy, evaluate(argument), argument->type);
    addTo(payload, {value, argument->type}, copy);
  }
  return payload;
}

void Interpreter::addTo(Payload& payload, Payload::Item item, Slot storage) {
  payload.items.push_back(item);
  if (storage.address != 0) {
    if (!payload.keeper) {
      payload.keeper = new Activation(*this, nullptr, nullptr);
    }
    payload.keeper->variables.push_back(storage);
  }
}

void addEventMeanings(Meanings& meanings) {
  meanings.instant<doNothing<Input>>();
  meanings.instant<doNothing<Output>>();
  meanings.instant<doNothing<OutputBody>>();
  meanings.statement<runAwait>();
  meanings.statement<runUntil>();
  meanings.statement<runAwaitForever>();
  meanings.statement<runEvery>();
  meanings.statement<runEmit>();
  meanings.instant<performEmitOutput>();
  meanings.statement<runEmitInput>();
  meanings.statement<runEmitTime>();
}

} // namespace ceuc::interp
