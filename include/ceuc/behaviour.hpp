// What a program does when it runs, and the search for the first pass that changes it. See docs/interpreter.md.
#pragma once

#include "ceuc/compiler.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ceuc {

/// Why a run is over.
enum class Ending : uint8_t {
  /// With a `result`.
  Escaped,
  /// Nothing can wake the program any more.
  Idle,
  /// A runtime error of the language.
  Trap,
  /// Use of freed or uninitialised memory, or the like.
  Undefined,
  /// The interpreter ran out of steps, stack or memory, or a backend out of time.
  Limit,
  /// The interpreter met C, Lua, a thread or a form without a meaning.
  NeedsHost,
  /// The input script does not fit the program, and nothing ran.
  BadScript,
};

struct Behaviour {
  /// Trace lines and printed text, interleaved: the stdout of `--trace=-`, without its header.
  std::string transcript;
  Ending ending = Ending::Idle;
  int64_t result = 0;
  /// Of any ending but the first two: what happened, and where.
  std::string message;
  std::string file;
  unsigned line = 0;
  /// Statements run and expressions evaluated: in all, and in the reaction that took the most.
  uint64_t steps = 0;
  uint64_t worstReaction = 0;

  /// Whether the run shows all that the program does, so that another can be judged by it.
  bool conclusive() const { return ending <= Ending::Trap; }
};

/// What a run under the manual clock is given.
struct RunSettings {
  /// The text of an input script, and the name that its errors cite.
  std::string script{};
  std::string scriptName = "<inputs>";
  /// 0 for no limit.
  uint64_t maxSteps = 100'000'000;
  /// The tree's language, if it is known. Once that has no vectors, a `Var` gives no value, and reading it is a fault.
  const Language* language = nullptr;
};

/// The settings that `--inputs` and `--max-steps` ask for.
llvm::Expected<RunSettings> runSettingsOf(const Options& options);

/// Runs a tree of any language from `infer-types` on. It prints nothing and changes nothing. Call it `onLargeStack`.
Behaviour interpret(const Compilation& compilation, const Program& program, const RunSettings& settings = {});

/// What a backend's run showed, from the streams and the status of `--run --trace=- --show-result`.
Behaviour behaviourOf(llvm::StringRef output, llvm::StringRef errors, int status);

/// The first event at which two runs part, in words.
struct Difference {
  /// How many lines of the transcripts agree before it.
  size_t index = 0;
  std::string expected;
  std::string actual;
};

/// Two runtime errors are the same if they are of one kind, such as "out of bounds" or "not set", at one line.
std::optional<Difference> firstDifference(const Behaviour& expected, const Behaviour& actual);

/// How a run ended: `result: 3`, `runtime error at line 4: ...`, and so on.
std::string describeEnding(const Behaviour& behaviour);

/// What running a program after each pass has shown.
struct PassCheck {
  /// Of the first typed tree, which the others are judged by. If that is not conclusive, none is judged.
  Behaviour reference;
  const Program* first = nullptr;
  /// The passes whose trees behaved as the first did, or that changed nothing.
  unsigned agreed = 0;
  /// The first pass that did not agree, or empty. With no `difference`, its tree needs a host.
  std::string pass;
  Behaviour behaviour;
  std::optional<Difference> difference;
  /// The trees on either side of that pass, or else the last tree.
  const Program* before = nullptr;
  const Program* after = nullptr;
};

/// Runs the job's passes, and the program after each that changed it, up to the first that does not agree. The errors
/// are those of `runPipeline`. `observer` sees each step first.
llvm::Expected<PassCheck> checkPasses(Compilation& compilation, const Job& job, const RunSettings& settings,
                                      Observer observer = nullptr);

} // namespace ceuc
