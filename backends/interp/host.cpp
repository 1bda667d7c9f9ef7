#include "backends/interp/host.hpp"

#include "backends/interp/forms/shared.hpp"
#include "backends/interp/waiters.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc::interp {

Host::Host(const Compilation& compilation, const Program& program, const RunSettings& settings)
    : sources(compilation.sources), machine(compilation, program, *this), allowedSteps(settings.maxSteps) {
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
  if (!reportsDeadlines) {
    const int64_t* next = machine.isSplit ? machine.state<Waiters>().nextDeadline() : trails.nextDeadline();
    const int64_t earliest = trails.now - INT32_MAX;
    setDeadline(next != nullptr ? std::min<int64_t>(std::max(*next, earliest) - trails.now, INT32_MAX - 1) : INT32_MAX);
  }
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
  moveOn(microseconds);
  react([&] {
    const Symbol* entry = machine.declarations.entry(EntryKind::Clock);
    if (entry == nullptr) {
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
}

bool Host::wantsRound() {
  return !hasEnded() &&
         (roundRequested || (holds<Async>(&machine.program) && machine.trails.hasClaimable(Trails::AsyncRound)));
}

void Host::runRound() {
  roundRequested = false;
  moveOn(0);
  machine.stop.step();
  react([&] { deliver(machine.declarations.entry(EntryKind::Async), Trails::AsyncRound, {}); });
}

void Host::moveOn(int64_t microseconds) {
  now = static_cast<int64_t>(static_cast<uint64_t>(now) + static_cast<uint64_t>(microseconds));
  stamp = deadline && *deadline <= now ? std::max(stamp, *deadline) : now;
}

void Host::setDeadline(int64_t microseconds) {
  deadline =
      microseconds != INT32_MAX ? std::optional(std::min(now, INT64_MAX - INT32_MAX) + microseconds) : std::nullopt;
}

void Host::reportDeadline(int64_t microseconds) {
  reportsDeadlines = true;
  setDeadline(microseconds);
}

void Host::print(llvm::StringRef text) {
  if (!hasEnded()) {
    *streams.printed << text;
  }
}

void Host::reportInput(const Symbol* input, const Payload& payload) {
  stamp = now;
  const auto* declared = machine.declaration<Input>(input);
  if (streams.trace == nullptr || hasEnded()) {
    return;
  }
  *streams.trace << host::traceLine(stamp, host::Direction::In, describe(input, declared->type),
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
    *streams.trace << host::traceLine(stamp, host::Direction::Out, event, values);
  }
  if (streams.log != nullptr && !handled) {
    streams.printed->flush();
    *streams.log << host::logLine(stamp, event, values);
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
