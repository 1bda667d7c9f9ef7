// The world around an interpreted program: it sends inputs, moves the clock, and shows what the program does.
#pragma once

#include "backends/interp/interpreter.hpp"
#include "ceuc/trace.hpp"

#include <optional>

namespace ceuc::interp {

/// Where a run's text goes. The last two may be null.
struct Streams {
  llvm::raw_ostream* printed = nullptr;
  llvm::raw_ostream* trace = nullptr;
  /// For the outputs that nothing handles.
  llvm::raw_ostream* log = nullptr;
};

class Host {
public:
  Host(const Compilation& compilation, const Program& program, const RunSettings& settings);

  Streams streams;

  // What drives the program. Each does nothing once it has ended.
  void boot();
  /// Boots, and takes the steps as the manual clock does.
  void play(llvm::ArrayRef<host::Step> steps);
  void send(const host::Step& step);
  /// Moves the clock, and runs every batch of timers that falls due.
  void advance(int64_t microseconds);
  bool wantsRound();
  void runRound();
  bool hasEnded() const { return machine.stop.stopped; }
  /// The microseconds until the nearest timer, if there is one.
  std::optional<int64_t> timeToDeadline() const { return deadline ? std::optional(*deadline - now) : std::nullopt; }
  /// Allows as many steps again as at the start.
  void renewSteps() { machine.stop.allow(allowedSteps); }
  /// All but the transcript.
  Behaviour outcome() const;

  std::vector<host::EventType> inputs();
  std::vector<host::EventType> outputs();

  // What the program asks for.
  void print(llvm::StringRef text);
  void reportInput(const Symbol* input, const Payload& payload);
  void reportOutput(const Symbol* output, const Payload& payload, bool handled);
  void exit(int64_t value) { result = value; }
  void requestRound() { roundRequested = true; }
  void reportDeadline(int64_t microseconds);
  void noteEmittedTime(int64_t microseconds) { moveOn(microseconds); }
  /// Whether the tree is past `build-entry-points`, and so tells the host itself of the time that an `async` emits.
  bool isEntered() const {
    return machine.declarations.entry(EntryKind::Clock) != nullptr ||
           machine.declarations.entry(EntryKind::Async) != nullptr;
  }

private:
  /// Runs one reaction, which `start` begins.
  void react(llvm::function_ref<void()> start);
  /// Calls the entry, or else broadcasts the event.
  void deliver(const Symbol* entry, EventId event, const Payload& payload);
  void stepClock(int64_t microseconds);
  void setDeadline(int64_t microseconds);
  void moveOn(int64_t microseconds);
  Routine runProgram();

  // Between the program's values and those of scripts and traces: payloads.cpp.
  const Layout* optionLayout(const Type* type);
  host::FieldType describe(const Type* type);
  host::EventType describe(const Symbol* name, const Type* type);
  std::vector<host::FieldValue> exported(const Type* event, const Payload& payload);
  Payload imported(const Input& input, const host::Step& step);

  const Sources& sources;
  Interpreter machine;
  uint64_t allowedSteps;
  uint64_t worstReaction = 0;
  std::optional<int64_t> result;
  bool roundRequested = false;

  // A compiled program's host knows only the time, and the nearest deadline as it stood when the last reaction ended.
  // This one keeps to that in every language, so that all traces agree.
  int64_t now = 0;
  std::optional<int64_t> deadline;
  /// The time that a trace shows: the deadline while a timer is due, and otherwise `now`.
  int64_t stamp = 0;
  /// Whether the tree has timers of its own, and reports on them.
  bool reportsDeadlines = false;
};

} // namespace ceuc::interp
