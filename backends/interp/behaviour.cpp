#include "ceuc/behaviour.hpp"

#include "backends/interp/host.hpp"

#include <llvm/Support/raw_ostream.h>

#include <array>

namespace ceuc {
namespace {

constexpr int timedOutStatus = 124;

/// The words by which runtime errors are told apart, since each language words the rest as it can.
llvm::StringRef kindOfTrap(llvm::StringRef message) {
  static constexpr std::array kinds{"uncaught exception", "out of memory", "out of bounds", "not set",
                                    "reached end",        "loop overflow", "overflow",      "by zero",
                                    "double catch",       "cast",          "step",          "operand"};
  for (const char* kind : kinds) {
    if (message.contains(kind)) {
      return kind;
    }
  }
  return "";
}

bool endAlike(const Behaviour& a, const Behaviour& b) {
  if (a.ending == Ending::Trap && b.ending == Ending::Trap) {
    return a.line == b.line && kindOfTrap(a.message) == kindOfTrap(b.message);
  }
  return a.ending == b.ending && a.result == b.result;
}

/// The line that starts a transcript, or else how the run ended.
std::string nextEvent(llvm::StringRef transcript, const Behaviour& run) {
  if (transcript.empty()) {
    return describeEnding(run);
  }
  return transcript.contains('\n') ? transcript.split('\n').first.str() : transcript.str() + " (and no newline)";
}

} // namespace

llvm::Expected<RunSettings> runSettingsOf(const Options& options) {
  RunSettings settings;
  settings.maxSteps = options.number("max-steps", settings.maxSteps);
  if (options.has("inputs")) {
    const llvm::StringRef path = options.value("inputs");
    llvm::Expected<std::string> text = readFile(path);
    if (!text) {
      return text.takeError();
    }
    settings.script = std::move(*text);
    settings.scriptName = path == "-" ? "<stdin>" : path.str();
  }
  return settings;
}

Behaviour interpret(const Compilation& compilation, const Program& program, const RunSettings& settings) {
  std::string transcript;
  llvm::raw_string_ostream stream(transcript);
  interp::Host world(compilation, program, settings);
  world.streams = {&stream, &stream};
  host::Script script;
  if (!settings.script.empty()) {
    script = host::parseScript(settings.script, settings.scriptName, world.inputs());
  }
  if (!script.error.empty()) {
    Behaviour refused;
    refused.ending = Ending::BadScript;
    refused.message = llvm::StringRef(script.error).rtrim().str();
    return refused;
  }
  world.play(script.steps);
  Behaviour behaviour = world.outcome();
  behaviour.transcript = std::move(stream.str());
  return behaviour;
}

Behaviour behaviourOf(llvm::StringRef output, llvm::StringRef errors, int status) {
  Behaviour run;
  output.consume_front(std::string(host::traceHeader));
  run.transcript = output.str();
  llvm::SmallVector<llvm::StringRef> lines;
  errors.split(lines, '\n', -1, false);
  for (llvm::StringRef line : llvm::reverse(lines)) {
    const auto [where, message] = line.split(": runtime error: ");
    if (line.consume_front("result: ") && !line.getAsInteger(10, run.result)) {
      run.ending = Ending::Escaped;
      return run;
    }
    if (status == RuntimeError && !message.empty() && !where.rsplit(':').second.getAsInteger(10, run.line)) {
      run.ending = Ending::Trap;
      run.file = where.rsplit(':').first.str();
      run.message = message.str();
      return run;
    }
  }
  if (status != Succeeded || !errors.contains(std::string(host::nothingCanWake))) {
    run.ending = status == timedOutStatus ? Ending::Limit : Ending::Undefined;
    run.message = status == timedOutStatus ? "the program has not ended in time"
                                           : "exit status " + std::to_string(status) +
                                                 (lines.empty() ? "" : ", after `" + lines.back().str() + "`");
  }
  return run;
}

std::optional<Difference> firstDifference(const Behaviour& expected, const Behaviour& actual) {
  if (expected.transcript == actual.transcript && endAlike(expected, actual)) {
    return std::nullopt;
  }
  llvm::StringRef wanted = expected.transcript;
  llvm::StringRef got = actual.transcript;
  size_t index = 0;
  while (wanted.contains('\n') && got.consume_front(wanted.take_front(wanted.find('\n') + 1))) {
    wanted = wanted.split('\n').second;
    ++index;
  }
  if (wanted == got) {
    wanted = got = "";
  }
  return Difference{index, nextEvent(wanted, expected), nextEvent(got, actual)};
}

std::string describeEnding(const Behaviour& behaviour) {
  const std::string where = behaviour.line != 0 ? " at line " + std::to_string(behaviour.line) : "";
  switch (behaviour.ending) {
  case Ending::Escaped: return "result: " + std::to_string(behaviour.result);
  case Ending::Idle: return "nothing can wake the program any more";
  case Ending::Trap: return "runtime error" + where + ": " + behaviour.message;
  case Ending::Undefined: return "fault" + where + ": " + behaviour.message;
  case Ending::NeedsHost: return "the interpreter cannot run " + behaviour.message + (where.empty() ? "" : "," + where);
  default: return behaviour.message;
  }
}

} // namespace ceuc
