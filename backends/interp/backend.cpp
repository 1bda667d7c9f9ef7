// `--backend=interp`: runs a tree with the streams and the exit status that a compiled program has.
#include "backends/interp/backend.hpp"
#include "backends/interp/real-clock.hpp"

#include "ceuc/registry.hpp"
#include "ceuc/system.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace interp {
namespace {

/// The file of `--trace`. Text is written as it comes, and a waveform at the end.
class TraceFile {
public:
  explicit TraceFile(llvm::StringRef name) : path(name.str()) {}

  llvm::Error open(const Compilation& compilation) {
    if (path.empty() || path == "-") {
      stream = path.empty() ? nullptr : &llvm::outs();
    } else if (llvm::Error error = checkOutputPath(compilation, path)) {
      return error;
    } else if (host::wantsWaveform(path)) {
      stream = &buffer;
    } else {
      std::error_code problem;
      stream = &file.emplace(path, problem);
      if (problem) {
        return cannotWrite(problem);
      }
    }
    if (stream != nullptr) {
      *stream << std::string(host::traceHeader);
    }
    return llvm::Error::success();
  }

  llvm::Error close(Host& host) {
    if (stream == &buffer) {
      return writeFile(path, host::toWaveform(buffer.str(), host.inputs(), host.outputs()));
    }
    if (!file) {
      return llvm::Error::success();
    }
    file->close();
    const std::error_code problem = file->error();
    file->clear_error();
    return problem ? cannotWrite(problem) : llvm::Error::success();
  }

  llvm::raw_ostream* stream = nullptr;

private:
  llvm::Error cannotWrite(std::error_code why) const {
    return failure(BadUsage, "cannot write " + path + ": " + why.message());
  }

  std::string path;
  std::string text;
  llvm::raw_string_ostream buffer{text};
  std::optional<llvm::raw_fd_ostream> file;
};

/// Says on stderr how a run has ended, and gives its exit status.
llvm::Expected<int> reportEnding(const Behaviour& run, const Options& options) {
  const std::string where = run.file + ":" + std::to_string(run.line);
  if (run.ending == Ending::NeedsHost) {
    return failure(BadUsage, where + ": the interpreter cannot run " + run.message + "; use --backend=c");
  }
  if (run.ending == Ending::Idle) {
    llvm::errs() << std::string(host::nothingCanWake);
    return Succeeded;
  }
  if (run.ending != Ending::Escaped) {
    llvm::errs() << where << ": runtime error: " << run.message << '\n';
    return RuntimeError;
  }
  if (options.has("show-result")) {
    llvm::errs() << "result: " << run.result << '\n';
  }
  return static_cast<int>(static_cast<uint8_t>(run.result));
}

class InterpreterBackend : public Backend {
public:
  llvm::StringRef name() const override { return "interp"; }
  llvm::StringRef language() const override { return "Typed"; }
  bool takesAnyLanguage() const override { return true; }

  llvm::Error build(Compilation& /*compilation*/, const Program& /*program*/, llvm::StringRef /*path*/) const override {
    return failure(BadUsage, "the interpreter builds no file; add --run");
  }

  llvm::Expected<int> run(Compilation& compilation, const Program& program) const override {
    llvm::Expected<RunSettings> settings = runSettingsOf(compilation.options);
    if (!settings) {
      return settings.takeError();
    }
    const bool manual = compilation.options.has("inputs") || compilation.options.value("clock") == "manual";
    return runAloud(compilation, program, *settings, manual);
  }
};

} // namespace

llvm::Expected<int> runAloud(const Compilation& compilation, const Program& program, const RunSettings& settings,
                             bool manualClock) {
  Host host(compilation, program, settings);
  const host::Script script = host::parseScript(settings.script, settings.scriptName, host.inputs());
  if (!script.error.empty()) {
    llvm::errs() << llvm::StringRef(script.error).rtrim() << '\n';
    return host::wrongScriptStatus;
  }
  TraceFile trace(compilation.options.value("trace"));
  if (llvm::Error error = trace.open(compilation)) {
    return error;
  }
  host.streams = {&llvm::outs(), trace.stream, trace.stream == &llvm::outs() ? nullptr : &llvm::errs()};
  if (manualClock) {
    host.play(script.steps);
  } else {
    playInRealTime(host);
  }
  llvm::outs().flush();
  if (llvm::Error error = trace.close(host)) {
    return error;
  }
  return reportEnding(host.outcome(), compilation.options);
}

#define MEANINGS(function)                                                                                             \
  void function(Meanings&);                                                                                            \
  function(meanings)

/// Each file under `forms/` adds the meanings of some forms.
void addCoreMeanings(Meanings& meanings) {
  MEANINGS(addCommonMeanings);
  MEANINGS(addValueMeanings);
  MEANINGS(addVectorMeanings);
  MEANINGS(addEventMeanings);
  MEANINGS(addControlMeanings);
  MEANINGS(addLoopMeanings);
  MEANINGS(addCallMeanings);
  MEANINGS(addCodeMeanings);
  MEANINGS(addPoolMeanings);
  MEANINGS(addNativeMeanings);
  MEANINGS(addProcessMeanings);
  MEANINGS(addGuardMeanings);
  MEANINGS(addAbortMeanings);
  MEANINGS(addScheduleMeanings);
  MEANINGS(addLowMeanings);
  MEANINGS(addFlatMeanings);
}

} // namespace interp

void addInterpreter(Registry& registry) {
  interp::addCoreMeanings(registry.hooks<interp::Meanings>());
  registry.backend(std::make_unique<interp::InterpreterBackend>());
  registry.option(
      {"max-steps", "N", "Stop the interpreter after N steps, or never for 0 (default: 100000000)", "Build and run"});
}

} // namespace ceuc
