// `ceuc reduce`: shrinks a program and its script while one failure holds, and writes a lit test.
#include "driver/reduce/reduce.hpp"

#include "driver/reduce/judge.hpp"
#include "driver/reduce/lit-test.hpp"
#include "driver/reduce/shrink.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace testing {
namespace {

constexpr unsigned commandSeconds = 60;

std::string counted(size_t count, const char* noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

class Reducer {
public:
  Reducer(const Registry& known, const Options& chosen) : registry(known), options(chosen) {}

  llvm::Expected<int> run() {
    if (options.files.size() != 1) {
      return failure(BadUsage, "name one program to shrink: `ceuc reduce FILE [--inputs=SCRIPT]`");
    }
    if (llvm::Error error = checkOutputPath(Compilation(registry, options), options.value("o"))) {
      return error;
    }
    if (llvm::Error error = runSettingsOf(options).moveInto(settings)) {
      return error;
    }
    start.inputs = settings.script;
    if (llvm::Error error = readFile(options.files.front()).moveInto(start.program)) {
      return error;
    }
    llvm::Expected<std::string> test = options.has("while") ? byCommand() : byVerdict();
    if (llvm::Error error = test ? writeFile(options.value("o", "-"), *test) : test.takeError()) {
      return error;
    }
    return Succeeded;
  }

private:
  llvm::Expected<std::string> byVerdict() {
    auto sandbox = Sandbox::create(registry, options);
    if (!sandbox) {
      return sandbox.takeError();
    }
    const Trial trial{options.value("backend", "c").str(), options.tunes()};
    const Verdict verdict = (*sandbox)->judge({start, {trial}, "", settings.maxSteps});
    if (!verdict.isFailure()) {
      return nothingToShrink(verdict);
    }
    llvm::errs() << "ceuc: " << verdict.headline() << '\n';
    const Reduction reduced = reduceFailure(**sandbox, start, verdict, settings.maxSteps);
    reportShrinking(reduced.test);
    llvm::errs() << describe(reduced.verdict);
    return litTestOf(reduced.test, reduced.verdict, compilerFlags(registry, options, false));
  }

  static llvm::Error nothingToShrink(const Verdict& verdict) {
    switch (verdict.kind) {
    case Verdict::Kind::Unable: return failure(BadUsage, verdict.detail);
    case Verdict::Kind::Rejected: return failure(Rejected, "the program does not compile: " + verdict.detail);
    case Verdict::Kind::Inconclusive:
      return failure(Rejected, "no pass can be judged: " + verdict.detail + "; say what is wrong with --while=COMMAND");
    default:
      return failure(Rejected, "there is nothing to shrink: each pass and the backend keep what the program does. "
                               "Give the flags and the --inputs with which it fails, or --while=COMMAND");
    }
  }

  llvm::Expected<std::string> byCommand() {
    const std::vector<std::string> words = splitWords(options.value("while"));
    if (words.empty()) {
      return failure(BadUsage, "--while needs a command");
    }
    llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
    if (!folder) {
      return folder.takeError();
    }
    const std::string program = folder->file("program.ceu");
    const Launch launch{folder->file("inputs"), folder->file("output"), folder->file("errors"), commandSeconds};
    std::vector<std::string> command = words;
    command.insert(command.end(), {program, *launch.input});
    const auto statusOn = [&](const TestCase& test) -> llvm::Expected<int> {
      llvm::Error error = llvm::joinErrors(writeFile(program, test.program), writeFile(*launch.input, test.inputs));
      return error ? llvm::Expected<int>(std::move(error)) : runProgram(command, launch);
    };
    llvm::Expected<int> status = statusOn(start);
    if (!status) {
      return status.takeError();
    }
    if (*status != 0) {
      return failure(Rejected, "there is nothing to shrink: `" + words.front() +
                                   "` must exit with 0 on the program, but gives " + std::to_string(*status));
    }
    const TestCase reduced =
        shrink(start, [&](const TestCase& test) { return llvm::expectedToOptional(statusOn(test)) == 0; });
    reportShrinking(reduced);
    return litTestOf(reduced, words);
  }

  void reportShrinking(const TestCase& reduced) const {
    llvm::errs() << "ceuc: shrunk from " << describeSize(start) << " to " << describeSize(reduced) << '\n';
  }

  const Registry& registry;
  const Options& options;
  RunSettings settings;
  TestCase start;
};

} // namespace

Reduction reduceFailure(Sandbox& sandbox, const TestCase& test, const Verdict& verdict, uint64_t maxSteps) {
  // An edit may make a loop endless, and that should cost little.
  constexpr uint64_t fewSteps = 2000;
  const uint64_t steps = std::min(maxSteps != 0 ? maxSteps : UINT64_MAX, fewSteps + 2 * verdict.steps);
  Reduction reduction{test, verdict};
  reduction.test = shrink(test, [&](const TestCase& candidate) {
    Verdict next = sandbox.judge({candidate, {verdict.trial}, verdict.culprit, steps});
    // A test should not end in a runtime error just because its last `escape` was dropped.
    if (!next.sameFailure(verdict) ||
        (next.kind == Verdict::Kind::Diverges && next.status == RuntimeError && verdict.status != RuntimeError)) {
      return false;
    }
    reduction.verdict = std::move(next);
    return true;
  });
  // A fault in a pass shows with no backend, unless only that backend runs the pass.
  Trial plain{"interp", verdict.trial.tuned};
  if (Verdict simpler = sandbox.judge({reduction.test, {plain}, verdict.culprit, steps});
      simpler.sameFailure(verdict)) {
    reduction.verdict = std::move(simpler);
  }
  return reduction;
}

std::string describe(const Verdict& verdict) {
  std::string text;
  for (const llvm::StringRef line : llvm::split(verdict.detail, '\n')) {
    text += ("  " + line + "\n").str();
  }
  return text;
}

std::string describeSize(const TestCase& test) {
  return counted(llvm::count(test.program, '\n'), "line") + " and " +
         counted(llvm::count(test.inputs, '\n'), "input step");
}

} // namespace testing

void addReduce(Registry& registry) {
  registry.command(
      {"reduce", "FILE [--inputs=SCRIPT] [-o TEST]",
       "Shrink a program on which a pass or a backend fails, and write a lit test",
       [](const Registry& known, const Options& options) { return testing::Reducer(known, options).run(); }});
  registry.option({"while", "COMMAND", "Shrink while `COMMAND PROGRAM SCRIPT` exits with 0", "Reduce", "reduce"});
}

} // namespace ceuc
