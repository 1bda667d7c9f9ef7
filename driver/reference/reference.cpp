// Runs the phases that the flags ask for. Each hands its text to the next, and writes it where a flag names a file.
#include "driver/reference/reference.hpp"

#include "backends/c/unit.hpp"
#include "ceuc/abi.hpp"
#include "ceuc/compiler.hpp"
#include "ceuc/frontend.hpp"
#include "driver/reference/environment.hpp"
#include "driver/reference/flags.hpp"
#include "driver/translate.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/raw_ostream.h>

#include <array>

namespace ceuc::reference {
namespace {

class Phases {
public:
  Phases(Options given, const Invocation& invocation)
      : flags(std::move(given)), compilation(*invocation.registry, invocation.options) {}

  llvm::Error run() {
    using Step = llvm::Error (Phases::*)();
    struct Phase {
      const char* name;
      const char* input;
      Step step;
    };
    const std::array<Phase, 4> phases{{{"pre", "pre-input", &Phases::pre},
                                       {"ceu", "ceu-input", &Phases::ceu},
                                       {"env", "env-ceu", &Phases::env},
                                       {"cc", "cc-input", &Phases::cc}}};
    for (size_t i = 0; i < phases.size() && !stopped; ++i) {
      const Phase& phase = phases.at(i);
      if (!flags.has(phase.name)) {
        continue;
      }
      feedsNext = i + 1 < phases.size() && flags.has(phases.at(i + 1).name);
      const bool fed = i > 0 && flags.has(phases.at(i - 1).name);
      if (llvm::Error error = fed ? llvm::Error::success() : read(phase.name, phase.input)) {
        return error;
      }
      if (llvm::Error error = (this->*phase.step)()) {
        return error;
      }
    }
    return llvm::Error::success();
  }

private:
  llvm::Error read(llvm::StringRef phase, llvm::StringRef flag) {
    if (!flags.has(flag)) {
      return failure(BadUsage, "--" + phase + " needs --" + flag + "=FILE");
    }
    name = flags.value(flag).str();
    return readFile(name).moveInto(text);
  }

  llvm::Error checkOutput(llvm::StringRef path) const {
    for (const char* flag : {"pre-input", "env-types", "env-threads", "env-main"}) {
      if (llvm::sys::fs::is_regular_file(path) && llvm::sys::fs::equivalent(flags.value(flag), path)) {
        return failure(BadUsage, "writing '" + path + "' would overwrite an input; name another file");
      }
    }
    return checkOutputPath(compilation, path);
  }

  /// The last phase writes to stdout if it is given no file.
  llvm::Error write(llvm::StringRef flag, llvm::StringRef contents) const {
    if (!flags.has(flag) && feedsNext) {
      return llvm::Error::success();
    }
    const llvm::StringRef path = flags.value(flag, "-");
    llvm::Error error = checkOutput(path);
    return error ? std::move(error) : writeFile(path, contents);
  }

  /// The frontend preprocesses for `--ceu` itself, so that its messages show the lines that the user wrote.
  llvm::Error pre() {
    if (feedsNext && !flags.has("pre-output")) {
      return llvm::Error::success();
    }
    Compilation alone(compilation.registry, compilation.options);
    llvm::Expected<std::string> output = preprocess(alone, alone.sources.add(name, text));
    const bool failed = alone.diagnostics.hasErrors();
    if (failed || !feedsNext) {
      printDiagnostics(alone, llvm::errs());
    }
    if (!output) {
      return output.takeError();
    }
    return failed ? failure(Rejected, "") : write("pre-output", *output);
  }

  llvm::Error ceu() {
    llvm::Expected<Job> job = prepareText(compilation, name == "-" ? "<stdin>" : name, std::move(text));
    llvm::Expected<const Program*> program = job ? translate(compilation, *job, llvm::outs()) : job.takeError();
    printDiagnostics(compilation, llvm::errs());
    if (!program) {
      return program.takeError();
    }
    stopped = *program == nullptr || compilation.options.has("check");
    if (stopped) {
      return llvm::Error::success();
    }
    c::Unit unit(compilation, **program,
                 {c::Host::Reference, flags.value("ceu-line-directives") != "false", featuresOf(flags)});
    text = c::writeUnit(unit);
    return write("ceu-output", text);
  }

  llvm::Error env() {
    llvm::Error error = joinEnvironment(flags, text).moveInto(text);
    name = flags.value("env-output").str();
    return error ? std::move(error) : write("env-output", text);
  }

  /// A file that has a name is compiled where it is, since what it includes may lie beside it.
  llvm::Error cc() {
    const llvm::StringRef output = flags.value("cc-output");
    if (output.empty()) {
      return failure(BadUsage, "--cc needs --cc-output=FILE");
    }
    llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
    if (llvm::Error error = folder ? checkOutput(output) : folder.takeError()) {
      return error;
    }
    if (name.empty() || name == "-") {
      name = folder->file("program.c");
      if (llvm::Error error = writeFile(name, text)) {
        return error;
      }
    }
    std::vector<std::string> command = splitWords(flags.value("cc-exe", "gcc"));
    command.insert(command.end(), {"-x", "c", name, "-x", "none", "-o", output.str()});
    llvm::append_range(command, splitWords(flags.value("cc-args")));
    llvm::Expected<int> status = runProgram(command);
    if (!status) {
      return status.takeError();
    }
    return *status == 0 ? llvm::Error::success() : failure(Rejected, "`" + command.front() + "` could not build the C");
  }

  Options flags;
  Compilation compilation;
  /// What the phase takes, and the file that holds it.
  std::string text;
  std::string name;
  bool feedsNext = false;
  /// A dump or `--check` has done all that was asked.
  bool stopped = false;
};

llvm::Error runPhases(llvm::ArrayRef<std::string> arguments) {
  llvm::Expected<Options> flags = parseFlags(arguments);
  llvm::Expected<Invocation> invocation = flags ? parseCommandLine(flags->arguments) : flags.takeError();
  if (!invocation) {
    return invocation.takeError();
  }
  Options& options = invocation->options;
  if (options.has("help")) {
    printHelp(llvm::outs());
    return llvm::Error::success();
  }
  if (options.has("version")) {
    llvm::outs() << "ceuc " CEUC_VERSION "\n";
    return llvm::Error::success();
  }
  if (!options.files.empty()) {
    return failure(BadUsage, "name '" + options.files.front() + "' with --pre-input= or --ceu-input=");
  }
  if (!flags->has("pre") && !flags->has("ceu") && !flags->has("env") && !flags->has("cc")) {
    return failure(BadUsage, "name a phase: --pre, --ceu, --env or --cc; `ceu --help` lists their flags");
  }
  translateFlags(*flags, options);
  return Phases(std::move(*flags), *invocation).run();
}

} // namespace

int run(llvm::ArrayRef<std::string> arguments) {
  llvm::Error error = runPhases(arguments);
  return error ? report(std::move(error)) : Succeeded;
}

} // namespace ceuc::reference
