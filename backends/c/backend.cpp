// Writes C, and builds and runs it with the system's compiler.
#include "backends/c/interface.hpp"

#include "ceuc/compiler.hpp"
#include "ceuc/registry.hpp"
#include "ceuc/system.hpp"
#include "ceuc/trace.hpp"

#include <llvm/Support/Path.h>
#include <llvm/Support/Process.h>

namespace ceuc {
namespace {

using namespace c;

Settings settingsOf(const Options& options) {
  Settings settings;
  settings.lineDirectives = !options.has("no-line-directives");
  settings.features = {"ASYNC", "DYNAMIC", "EXCEPTION", "OS", "PAUSE", "POOL", "TRACE"};
  if (options.value("isr") == "static") {
    settings.features.emplace_back("ISR_STATIC");
  }
  if (options.has("header")) {
    settings.host = Host::Header;
    settings.prefix = identifier(llvm::sys::path::stem(options.value("header")));
  } else {
    settings.trace = options.value("trace").str();
  }
  return settings;
}

/// Refuses what only `--run` or only `-o FILE.c` can do.
llvm::Error checkOptions(const Options& options, bool writesC, bool runs) {
  if (options.has("header") && !writesC) {
    return failure(BadUsage, "--header goes with a C file that has no `main`: add `-o FILE.c`");
  }
  if (!runs && host::wantsWaveform(options.value("trace").str())) {
    return failure(BadUsage, "a waveform needs --run; an executable writes its trace as text");
  }
  return llvm::Error::success();
}

std::vector<std::string> compilerCommand(const Unit& unit, const std::string& source, const std::string& executable) {
  const Options& options = unit.compilation.options;
  std::vector<std::string> command = splitWords(llvm::sys::Process::GetEnv("CC").getValueOr(""));
  if (command.empty()) {
    command = {"cc"};
  }
  const llvm::StringRef folder = llvm::sys::path::parent_path(unit.compilation.sources.files().front().name);
  command.insert(command.end(), {options.tunes() ? "-O2" : "-O0", "-I", folder.empty() ? "." : folder.str()});
  for (const std::string& included : options.values("I")) {
    command.insert(command.end(), {"-I", included});
  }
  command.insert(command.end(), {source, "-o", executable});
  for (const std::string& flags : options.values("cflags")) {
    llvm::append_range(command, splitWords(flags));
  }
  if (unit.usesLua()) {
    command.emplace_back("-llua5.3");
  }
  if (unit.usesThreads()) {
    command.emplace_back("-lpthread");
  }
  command.emplace_back("-lm");
  return command;
}

/// Gives the path of an executable in the folder.
llvm::Expected<std::string> buildIn(const TemporaryFolder& folder, Unit& unit) {
  const std::string source = folder.file("program.c");
  const std::string executable = folder.file("program");
  if (llvm::Error error = writeFile(source, writeUnit(unit))) {
    return error;
  }
  const std::vector<std::string> command = compilerCommand(unit, source, executable);
  llvm::Expected<int> status = runProgram(command);
  if (!status) {
    return status.takeError();
  }
  if (*status == 0) {
    return executable;
  }
  if (holds<NativeBlock, Verbatim, NativeName, NativeType>(&unit.program)) {
    return failure(Rejected, "`" + command.front() + "` could not build the program's native code");
  }
  return failure(BadUsage, "`" + command.front() + "` could not build the generated C; check $CC and --cflags");
}

class CBackend : public Backend {
public:
  llvm::StringRef name() const override { return "c"; }
  llvm::StringRef language() const override { return "Low"; }
  std::vector<llvm::StringRef> formats() const override { return {"c"}; }
  std::string productName(llvm::StringRef stem) const override { return stem.str(); }

  llvm::Expected<std::string> emit(Compilation& compilation, const Program& program,
                                   llvm::StringRef /*format*/) const override {
    if (llvm::Error error = checkOptions(compilation.options, true, false)) {
      return error;
    }
    Unit unit(compilation, program, settingsOf(compilation.options));
    if (unit.settings.host == Host::Header) {
      const llvm::StringRef path = compilation.options.value("header");
      if (llvm::Error error = checkOutputPath(compilation, path)) {
        return error;
      }
      if (llvm::Error error = writeFile(path, header(unit))) {
        return error;
      }
    }
    return writeUnit(unit);
  }

  llvm::Error build(Compilation& compilation, const Program& program, llvm::StringRef path) const override {
    if (llvm::Error error = checkOptions(compilation.options, false, false)) {
      return error;
    }
    llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
    if (!folder) {
      return folder.takeError();
    }
    Unit unit(compilation, program, settingsOf(compilation.options));
    llvm::Expected<std::string> executable = buildIn(*folder, unit);
    llvm::Expected<std::string> bytes = executable ? readFile(*executable) : executable.takeError();
    return bytes ? writeFile(path, *bytes, true) : bytes.takeError();
  }

  llvm::Expected<int> run(Compilation& compilation, const Program& program) const override {
    if (llvm::Error error = checkOptions(compilation.options, false, true)) {
      return error;
    }
    llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
    if (!folder) {
      return folder.takeError();
    }
    Unit unit(compilation, program, settingsOf(compilation.options));
    const std::string wanted = unit.settings.trace;
    if (host::wantsWaveform(wanted)) {
      unit.settings.trace = folder->file("trace");
    }
    llvm::Expected<std::string> executable = buildIn(*folder, unit);
    llvm::Expected<int> status = executable ? runProgram({*executable}) : executable.takeError();
    if (status && host::wantsWaveform(wanted)) {
      if (llvm::Error error = convertTrace(unit, wanted)) {
        return error;
      }
    }
    return status;
  }

private:
  static llvm::Error convertTrace(const Unit& unit, const std::string& path) {
    llvm::Expected<std::string> trace = readFile(unit.settings.trace);
    if (!trace) { // the program has said why it did not start
      llvm::consumeError(trace.takeError());
      return llvm::Error::success();
    }
    const auto inputs = describeEvents(unit, unit.inputs);
    return writeFile(path, host::toWaveform(*trace, inputs, describeEvents(unit, unit.outputs)));
  }
};

} // namespace

void addCBackend(Registry& registry) {
  registry.backend(std::make_unique<CBackend>());
  registry.option({"header", "FILE", "With `-o FILE.c`: leave `main` out, and write a typed C header", "C"});
  registry.option({"cflags", "TEXT", "More arguments for the C compiler, which is $CC or else `cc`", "C"});
  registry.option(
      {"isr", "static|dynamic", "Make interrupts fixed vectors, or attach them as they start (the default)", "C"});
  registry.option({"all-line-directives", "", "", "C"}); // for the explorer, which maps each line back
  registry.option({"no-line-directives", "", "Leave `#line` out of the C", "C"});
}

} // namespace ceuc
