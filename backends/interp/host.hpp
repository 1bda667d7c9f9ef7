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
  std::optional<int64_t> timeToDeadline();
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
  void setDeadline(int64_t microseconds);
  void noteEmittedTime(int64_t microseconds);

private:
  /// Runs one reaction, which `start` begins.
  void react(llvm::function_ref<void()> start);
  /// Calls the entry, or else broadcasts the event.
  void deliver(const Symbol* entry, EventId event, const Payload& payload);
  void stepClock(int64_t microseconds);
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
  /// Whether the tree moves the interpreter's clock itself, or has one of its own and only reports on that.
  bool movesClock;
  /// What such a tree last reported.
  std::optional<int64_t> deadline;
};

} // namespace ceuc::interp
