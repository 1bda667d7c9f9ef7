#include "driver/reduce/judge.hpp"

#include "backends/wasm/server.hpp"
#include "ceuc/forms/common.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

#include <array>

namespace ceuc::testing {
namespace {

constexpr unsigned backendSeconds = 60;
/// A low tree spells out what the source does in a step.
constexpr uint64_t growthOfSteps = 1000;

std::string firstError(const Compilation& compilation) {
  for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
    if (diagnostic.severity == Severity::Error) {
      return "line " + std::to_string(compilation.sources.position(diagnostic.loc).line) + ": " + diagnostic.message;
    }
  }
  return "";
}

/// Gives the message of a rejected program to its error, as the compilation does not outlive the trial.
llvm::Error explained(llvm::Error error, const Compilation& compilation) {
  return llvm::handleErrors(std::move(error), [&](const Failure& failed) {
    return failure(failed.status, failed.message.empty() ? firstError(compilation) : failed.message);
  });
}

void blame(Verdict& verdict, llvm::StringRef culprit, const Difference& difference) {
  verdict.kind = Verdict::Kind::Diverges;
  verdict.culprit = culprit.str();
  verdict.detail = "expected: " + difference.expected + "\nbut got:  " + difference.actual;
}

void recordError(Verdict& verdict, llvm::Error error) {
  llvm::handleAllErrors(
      std::move(error),
      [&](const BrokenPass& broken) {
        verdict.kind = Verdict::Kind::Breaks;
        verdict.culprit = broken.pass;
        verdict.detail = broken.problem;
      },
      [&](const Failure& failed) {
        verdict.kind = failed.status == Rejected ? Verdict::Kind::Rejected : Verdict::Kind::Unable;
        verdict.detail = failed.message;
      },
      [&](const llvm::ErrorInfoBase& fault) {
        verdict.kind = Verdict::Kind::Crashes;
        verdict.culprit = verdict.trial.backend;
        verdict.detail = fault.message();
      });
}

int statusOf(const Behaviour& behaviour) {
  if (!behaviour.conclusive()) {
    return -1;
  }
  return behaviour.ending == Ending::Trap ? int{RuntimeError} : int{static_cast<uint8_t>(behaviour.result)};
}

} // namespace

std::string Verdict::headline() const {
  const char* what = kind == Kind::Diverges ? "changes what the program does"
                     : kind == Kind::Breaks ? "breaks its output language"
                                            : "crashes or hangs";
  return "`" + culprit + "` " + what;
}

std::vector<std::string> compilerFlags(const Registry& registry, const Options& options, bool withPlugins) {
  static constexpr std::array ours{"o",           "O",     "backend", "inputs",      "run",          "clock",
                                   "show-result", "trace", "w",       "verify-each", "check-passes", "max-steps"};
  std::vector<std::string> flags;
  for (const OptionInfo& option : registry.allOptions()) {
    if (!option.command.empty() || llvm::is_contained(ours, option.name) ||
        (option.name == "load-plugin" && !withPlugins)) {
      continue;
    }
    for (const std::string& value : options.values(option.name)) {
      flags.push_back(option.name.size() == 1 ? "-" + option.name + value
                                              : "--" + option.name + (option.value.empty() ? "" : "=" + value));
    }
  }
  return flags;
}

Options optionsFor(const Options& options, const Trial& trial) {
  Options own = options;
  own.remove("o");
  own.set("backend", trial.backend == "interp" ? "c" : trial.backend);
  own.set("O", trial.tuned ? "2" : "0");
  own.set("clock", "manual");
  own.set("trace", "-");
  return own;
}

Judge::Judge(const Registry& known, const Options& chosen, std::string folder, Announce listener)
    : registry(known), options(chosen), scratch(std::move(folder)), announce(std::move(listener)) {}

Judge::~Judge() = default;

Verdict Judge::judge(const Request& request) {
  Verdict verdict;
  if (!request.everyPass) {
    // The checks always run, and after them the program gives its reference behaviour.
    verdict = judge({request.test, {request.trials.front()}, "infer-types", request.maxSteps});
    if (verdict.kind != Verdict::Kind::Agrees) {
      return verdict;
    }
  }
  for (const Trial& trial : request.trials) {
    verdict.trial = trial;
    if (&trial != request.trials.data() || !request.everyPass) {
      llvm::Expected<bool> agrees = endsWell(request, trial);
      if (agrees && *agrees) {
        continue;
      }
      llvm::consumeError(agrees.takeError());
    }
    recordError(verdict, judgePasses(request, trial, verdict));
    if (verdict.kind != Verdict::Kind::Agrees) {
      break;
    }
  }
  return verdict;
}

llvm::Expected<Job> Judge::prepare(Compilation& compilation, const TestCase& test, const Trial& trial) {
  announce("parse", trial);
  const std::string name =
      options.files.empty() || options.files.front() == "-" ? "program.ceu" : options.files.front();
  compilation.options = optionsFor(options, trial);
  return prepareText(compilation, name, test.program);
}

llvm::Error Judge::judgePasses(const Request& request, const Trial& trial, Verdict& verdict) {
  Compilation compilation(registry, options);
  llvm::Expected<Job> job = prepare(compilation, request.test, trial);
  if (!job) {
    return explained(job.takeError(), compilation);
  }
  compilation.options.set("verify-each");
  const auto last = llvm::find_if(job->steps, [&](const Step& step) { return step.pass->name == request.lastPass; });
  const bool stopsEarly = last != job->steps.end();
  if (stopsEarly) {
    job->steps.erase(
        std::find_if(last + 1, job->steps.end(), [](const Step& step) { return step.role != Role::Check; }),
        job->steps.end());
  }

  announce("interp", trial);
  FormSet forms = job->program->forms();
  verdict.passes.clear();
  const RunSettings settings{request.test.inputs, "<inputs>", request.maxSteps};
  llvm::Expected<PassCheck> check = checkPasses(compilation, *job, settings, [&](const StepResult& result) {
    if (&result.before != &result.after) {
      forms.insert(result.after.forms());
      verdict.passes.emplace_back(result.step.pass->name);
    }
    return true;
  });
  if (!check) {
    return explained(check.takeError(), compilation);
  }
  verdict.forms.clear();
  for (const Language* language : registry.allLanguages()) {
    for (const Form* form : language->added) {
      if (forms.contains(*form)) {
        verdict.forms.emplace_back(form->name);
      }
    }
  }

  reference = check->reference;
  verdict.transcript = reference.transcript;
  verdict.status = statusOf(reference);
  verdict.steps = reference.steps;
  if (!reference.conclusive()) {
    verdict.kind = Verdict::Kind::Inconclusive;
    verdict.detail = describeEnding(reference);
  } else if (check->difference) {
    blame(verdict, check->pass, *check->difference);
  } else if (trial.backend != "interp" && !stopsEarly) {
    announce(trial.backend, trial);
    const bool inNode = trial.backend == "wasm" && check->pass.empty();
    auto run = inNode ? runOnWasm(compilation, *check->after, request.test) : runAsCommand(request.test, trial);
    if (!run) {
      return explained(run.takeError(), compilation);
    }
    if (const std::optional<Difference> difference = firstDifference(reference, *run)) {
      blame(verdict, trial.backend, *difference);
    }
  }
  return llvm::Error::success();
}

llvm::Expected<bool> Judge::endsWell(const Request& request, const Trial& trial) {
  const auto agrees = [&](llvm::Expected<Behaviour> run) -> llvm::Expected<bool> {
    return run ? llvm::Expected<bool>(!firstDifference(reference, *run)) : run.takeError();
  };
  if (trial.backend != "interp" && trial.backend != "wasm") {
    return agrees(runAsCommand(request.test, trial));
  }
  Compilation compilation(registry, options);
  llvm::Expected<Job> job = prepare(compilation, request.test, trial);
  llvm::Expected<const Program*> last = job ? runPipeline(compilation, *job->program, job->steps) : job.takeError();
  if (!last) {
    return last.takeError();
  }
  announce(trial.backend, trial);
  if (trial.backend == "wasm") {
    return agrees(runOnWasm(compilation, **last, request.test));
  }
  return agrees(interpret(compilation, **last, {request.test.inputs, "<inputs>", request.maxSteps * growthOfSteps}));
}

llvm::Expected<Behaviour> Judge::runOnWasm(Compilation& compilation, const Program& program, const TestCase& test) {
  llvm::Expected<std::string> module = registry.findBackend("wasm")->emit(compilation, program, "wasm");
  if (!module) {
    return module.takeError();
  }
  if (node == nullptr) {
    if (llvm::Error error = wasm::Server::start().moveInto(node)) {
      return error;
    }
  }
  llvm::Expected<wasm::Outcome> outcome = node->run(*module, test.inputs, backendSeconds);
  if (!outcome) {
    node.reset();
    return behaviourOf("", llvm::toString(outcome.takeError()), InternalFault);
  }
  return behaviourOf(outcome->output, outcome->errors, outcome->status);
}

llvm::Expected<Behaviour> Judge::runAsCommand(const TestCase& test, const Trial& trial) {
  const std::string program = scratch + "/program.ceu";
  const Launch launch{scratch + "/inputs", scratch + "/output", scratch + "/errors", backendSeconds};
  if (llvm::Error error = llvm::joinErrors(writeFile(program, test.program), writeFile(*launch.input, test.inputs))) {
    return error;
  }
  std::vector<std::string> command{ceucExecutable(),
                                   program,
                                   "--run",
                                   "--backend=" + trial.backend,
                                   "--trace=-",
                                   "--show-result",
                                   "-w",
                                   "--inputs=" + *launch.input,
                                   trial.tuned ? "-O2" : "-O0"};
  llvm::append_range(command, compilerFlags(registry, options, true));
  if (!options.files.empty() && test.program.find("#include") != std::string::npos) {
    const llvm::StringRef folder = llvm::sys::path::parent_path(options.files.front());
    command.push_back("-I" + (folder.empty() ? "." : folder.str()));
  }
  llvm::Expected<int> status = runProgram(command, launch);
  llvm::Expected<std::string> output = status ? readFile(*launch.output) : status.takeError();
  llvm::Expected<std::string> errors = output ? readFile(*launch.errors) : output.takeError();
  if (!errors) {
    return errors.takeError();
  }
  return behaviourOf(*output, *errors, *status);
}

} // namespace ceuc::testing
