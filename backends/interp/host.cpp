#include "backends/interp/host.hpp"

#include "backends/interp/forms/shared.hpp"
#include "backends/interp/waiters.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc::interp {

Host::Host(const Compilation& compilation, const Program& program, const RunSettings& settings)
    : sources(compilation.sources), machine(compilation, program, *this), allowedSteps(settings.maxSteps),
      movesClock(holds<AdvanceTime>(&program)) {
  const bool hasPlainData = settings.language != nullptr && !settings.language->has(VectorType::info);
  machine.varsStartEmpty = machine.isSplit || hasPlainData;
  renewSteps();
  setUpLinearMemory(machine);
}

void Host::react(llvm::function_ref<void()> start) {
  if (hasEnded()) {
    return;
  }
  Trails& trails = machine.trails;
  const uint64_t before = machine.stop.steps;
  // Expressions and calls need a trail to run in.
  Trail& outside = trails.add(nullptr);
  outside.scope.activation = machine.root;
  trails.current = &outside;
  start();
  if (machine.isSplit) {
    machine.state<Waiters>().settle(machine);
  }
  trails.remove(outside);
  trails.drain();
  worstReaction = std::max(worstReaction, machine.stop.steps - before);
  if (result) {
    machine.stop.end(Ending::Escaped);
  }
}

Routine Host::runProgram() {
  const Program& program = machine.program;
  co_await machine.region(program.label, runToTheEnd(machine, program.body, program, "reached end of the program"));
  result = machine.root->result.integer();
  machine.stop.end(Ending::Escaped);
}

void Host::boot() {
  react([&] {
    if (machine.isSplit) {
      callInFrame(machine, machine.declarations.entry(EntryKind::Boot), {});
    } else {
      machine.trails.push(machine.trails.add(nullptr, runProgram()));
    }
  });
}

void Host::play(llvm::ArrayRef<host::Step> steps) {
  boot();
  for (const host::Step& step : steps) {
    for (int rounds = 0; rounds < host::asyncRoundsPerStep && wantsRound(); ++rounds) {
      runRound();
    }
    send(step);
  }
  while (wantsRound()) {
    runRound();
  }
}

void Host::deliver(const Symbol* entry, EventId event, const Payload& payload) {
  if (entry != nullptr) {
    callInFrame(machine, entry, {}, payload);
  } else if (machine.isSplit) {
    machine.state<Waiters>().broadcast(machine, event, payload);
  } else {
    machine.trails.broadcast(event, payload);
  }
}

void Host::send(const host::Step& step) {
  if (!step.input) {
    advance(step.microseconds);
    return;
  }
  react([&] {
    const Input& input = *machine.declarations.inputs[*step.input];
    const Payload payload = imported(input, step);
    reportInput(input.name, payload);
    deliver(machine.declarations.entry(EntryKind::Input, input.name), machine.eventOfInput(input.name), payload);
  });
}

void Host::stepClock(int64_t microseconds) {
  react([&] {
    const Symbol* entry = machine.declarations.entry(EntryKind::Clock);
    if (entry == nullptr || !movesClock) {
      machine.trails.advanceClock(microseconds);
    }
    if (entry != nullptr) {
      Payload elapsed;
      elapsed.items.push_back({Value::ofInteger(microseconds), machine.intType});
      callInFrame(machine, entry, {}, elapsed);
    } else if (machine.isSplit) {
      machine.state<Waiters>().runBatch(machine);
    } else {
      machine.trails.broadcastBatch();
    }
  });
}

void Host::advance(int64_t microseconds) {
  // An entry takes an `s32`, so every language gets a longer step in pieces, and its timers are equally late.
  do {
    const int64_t piece = std::min<int64_t>(microseconds, INT32_MAX - 1);
    microseconds -= piece;
    stepClock(piece);
    while (machine.stop.step() && timeToDeadline().value_or(1) <= 0) {
      stepClock(0);
    }
  } while (microseconds > 0 && !hasEnded());
  machine.trails.shownTime = machine.trails.now;
}

std::optional<int64_t> Host::timeToDeadline() {
  const int64_t* next = machine.isSplit ? machine.state<Waiters>().nextDeadline() : machine.trails.nextDeadline();
  if (next == nullptr && !deadline) {
    return std::nullopt;
  }
  return std::max<int64_t>(next != nullptr ? *next : *deadline, 0) - machine.trails.now;
}

bool Host::wantsRound() {
  return !hasEnded() &&
         (roundRequested || (holds<Async>(&machine.program) && machine.trails.hasClaimable(Trails::AsyncRound)));
}

void Host::runRound() {
  roundRequested = false;
  if (timeToDeadline().value_or(1) > 0) {
    machine.trails.shownTime = machine.trails.now;
  }
  machine.stop.step();
  react([&] { deliver(machine.declarations.entry(EntryKind::Async), Trails::AsyncRound, {}); });
}

void Host::setDeadline(int64_t microseconds) {
  Trails& clock = machine.trails;
  if (microseconds != INT32_MAX) {
    deadline = clock.now + microseconds;
    return;
  }
  // That is also how a batch begins.
  if (deadline && !movesClock) {
    clock.shownTime = std::max(clock.shownTime, std::min(*deadline, clock.now));
  }
  deadline.reset();
}

void Host::noteEmittedTime(int64_t microseconds) {
  if (!movesClock) {
    machine.trails.advanceClock(microseconds);
  }
}

void Host::print(llvm::StringRef text) {
  if (!hasEnded()) {
    *streams.printed << text;
  }
}

void Host::reportInput(const Symbol* input, const Payload& payload) {
  machine.trails.shownTime = machine.trails.now;
  const auto* declared = machine.declaration<Input>(input);
  if (streams.trace == nullptr || hasEnded()) {
    return;
  }
  *streams.trace << host::traceLine(machine.trails.now, host::Direction::In, describe(input, declared->type),
                                    exported(declared->type, payload));
}

void Host::reportOutput(const Symbol* output, const Payload& payload, bool handled) {
  const auto* declared = machine.declaration<Output>(output);
  if (hasEnded()) {
    return;
  }
  const std::vector<host::FieldValue> values = exported(declared->type, payload);
  const host::EventType event = describe(output, declared->type);
  if (streams.trace != nullptr) {
    *streams.trace << host::traceLine(machine.trails.shownTime, host::Direction::Out, event, values);
  }
  if (streams.log != nullptr && !handled) {
    streams.printed->flush();
    *streams.log << host::logLine(machine.trails.shownTime, event, values);
  }
}

Behaviour Host::outcome() const {
  const Stop& stop = machine.stop;
  const Position position = sources.position(stop.loc);
  Behaviour behaviour;
  behaviour.ending = stop.ending;
  behaviour.result = stop.ending == Ending::Escaped ? result.value_or(0) : 0;
  behaviour.message = stop.message;
  behaviour.file = position.fileName().str();
  behaviour.line = position.line;
  behaviour.steps = stop.steps;
  behaviour.worstReaction = worstReaction;
  return behaviour;
}

} // namespace ceuc::interp
