// `--check-passes`: judges each pass and then the backend, says which differs first, and otherwise runs the program.
#include "backends/interp/backend.hpp"
#include "ceuc/behaviour.hpp"
#include "ceuc/forms/common.hpp"
#include "ceuc/printer.hpp"
#include "driver/check-passes/elsewhere.hpp"
#include "driver/compile.hpp"
#include "driver/crashes.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

constexpr size_t eventsShown = 3;
constexpr size_t changesShown = 80;

void printDifference(const Behaviour& expected, const Difference& difference) {
  llvm::SmallVector<llvm::StringRef> events;
  llvm::StringRef(expected.transcript).split(events, '\n');
  for (size_t i = difference.index - std::min(difference.index, eventsShown); i < difference.index; ++i) {
    llvm::errs() << "  both:     " << events[i] << '\n';
  }
  llvm::errs() << "  expected: " << difference.expected << "\n  but got:  " << difference.actual << '\n';
}

void printChange(const PassCheck& check) {
  const std::string diff = printDiff(printLines(*check.before), printLines(*check.after));
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::StringRef(diff).split(lines, '\n', -1, false);
  llvm::errs() << "what `" << check.pass << "` changed:\n";
  for (const llvm::StringRef line : llvm::makeArrayRef(lines).take_front(changesShown)) {
    llvm::errs() << line << '\n';
  }
  if (lines.size() > changesShown) {
    llvm::errs() << "(and " << lines.size() - changesShown << " more lines: see --dump-after=" << check.pass
                 << " --dump-format=diff)\n";
  }
}

class CheckedRun {
public:
  CheckedRun(const Registry& registry, const Options& chosen)
      : compilation(registry, chosen), options(compilation.options), backend(compilation.backendName().str()) {}

  llvm::Expected<int> run() {
    llvm::Expected<PassCheck> check = judgePasses();
    printDiagnostics(compilation, llvm::errs());
    if (!check) {
      return check.takeError();
    }
    if (check->difference) {
      llvm::errs() << "ceuc: error: the pass `" << check->pass << "` changes what the program does\n";
      printDifference(check->reference, *check->difference);
      printChange(*check);
      return InternalFault;
    }
    if (!check->reference.conclusive()) {
      return runUnjudged(*check);
    }
    if (backend != "interp") {
      llvm::Expected<Behaviour> compiled = runOnBackend();
      if (!compiled) {
        return compiled.takeError();
      }
      if (const std::optional<Difference> difference = firstDifference(check->reference, *compiled)) {
        printVerdict(*check, "");
        llvm::errs() << "ceuc: error: the backend `" << backend << "` changes what the program does\n";
        printDifference(check->reference, *difference);
        return InternalFault;
      }
    }
    printVerdict(*check, backend != "interp" ? ", and so does the backend `" + backend + "`" : "");
    return interp::runAloud(compilation, *check->first, settings, true);
  }

private:
  llvm::Expected<PassCheck> judgePasses() {
    llvm::Expected<RunSettings> given = runSettingsOf(options);
    if (!given) {
      return given.takeError();
    }
    settings = std::move(*given);
    // The interpreter by itself needs no pass after the checks, so it is given those that lead to C.
    options.set("backend", backend == "interp" ? "c" : backend);
    llvm::Expected<Job> job = prepareFile(compilation);
    options.set("backend", backend);
    if (!job) {
      return job.takeError();
    }
    llvm::erase_if(job->steps, [&](const Step& step) {
      const Placement& placement = compilation.registry.findPass(step.pass->name)->placement;
      return placement.when && !placement.when(compilation);
    });
    armReproducer(compilation);
    return checkPasses(compilation, *job, settings);
  }

  static void printVerdict(const PassCheck& check, const llvm::Twine& rest) {
    llvm::errs() << "ceuc: " << check.agreed << " passes keep what the program does" << rest << '\n';
    if (!check.pass.empty()) {
      llvm::errs() << "ceuc: note: `" << check.pass
                   << "` and the passes after it were not judged: " << describeEnding(check.behaviour) << '\n';
    }
  }

  llvm::Expected<int> runUnjudged(const PassCheck& check) {
    if (check.reference.ending != Ending::BadScript) {
      llvm::errs() << "ceuc: note: no pass was judged: " << describeEnding(check.reference) << '\n';
    }
    if (backend == "interp" || check.reference.ending != Ending::NeedsHost) {
      return interp::runAloud(compilation, *check.first, settings, true);
    }
    llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
    if (llvm::Error error = folder ? keepScript(*folder) : folder.takeError()) {
      return error;
    }
    options.set("clock", "manual");
    return compilation.registry.findBackend(backend)->run(compilation, *check.after);
  }

  /// A script may have come from a pipe, which cannot be read twice.
  llvm::Error keepScript(const TemporaryFolder& folder) {
    if (!options.has("inputs")) {
      return llvm::Error::success();
    }
    options.set("inputs", folder.file("inputs"));
    return writeFile(options.value("inputs"), settings.script);
  }

  llvm::Expected<Behaviour> runOnBackend() {
    std::vector<std::string> arguments;
    llvm::copy_if(options.arguments, std::back_inserter(arguments),
                  [](auto& word) { return word != "--check-passes"; });
    return runElsewhere(arguments, compilation.sources.files().front().text, settings.script);
  }

  Compilation compilation;
  Options& options;
  const std::string backend;
  RunSettings settings;
};

llvm::Expected<int> checkAndRun(const Registry& registry, const Options& options) {
  if (options.has("check")) {
    return compileFile(registry, options);
  }
  if (!options.has("run")) {
    llvm::errs() << "ceuc: note: no pass was judged: --check-passes needs --run\n";
    return compileFile(registry, options);
  }
  if (options.value("clock") == "real") {
    return failure(BadUsage, "--check-passes compares runs, so it needs the manual clock");
  }
  if (options.has("backend") && registry.findBackend(options.value("backend")) == nullptr) {
    return compileFile(registry, options);
  }
  return CheckedRun(registry, options).run();
}

} // namespace

void addCheckPasses(Registry& registry) {
  registry.option(
      {"check-passes", "", "With --run: name the first pass that changes what the program does", "Look inside"});
  registry.action({"check-passes", checkAndRun});
}

} // namespace ceuc
