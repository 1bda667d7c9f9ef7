#include "driver/compare/measure.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/layout.hpp"

namespace ceuc {
namespace {

/// The first error, in one line.
std::string explain(const Compilation& compilation, llvm::Error error) {
  const std::string message = llvm::toString(std::move(error));
  for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
    if (diagnostic.severity == Severity::Error) {
      return "line " + std::to_string(compilation.sources.position(diagnostic.loc).line) + ": " + diagnostic.message;
    }
  }
  return message.empty() ? "rejected" : message;
}

llvm::Expected<const Program*> translate(Compilation& compilation, llvm::StringRef path, const std::string& text,
                                         bool stopAtLow) {
  llvm::Expected<Job> job = prepareText(compilation, path, text);
  if (!job) {
    return job.takeError();
  }
  if (stopAtLow) {
    llvm::erase_if(job->steps, [](const Step& step) { return step.stage == "Flatten"; });
  }
  return runPipeline(compilation, *job->program, job->steps);
}

std::optional<uint64_t> staticBytes(const Program& program) {
  if (!holds<Entry>(&program)) {
    return std::nullopt;
  }
  Layout layout(program);
  uint64_t bytes = 0;
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* global = as<Var>(declaration)) {
      bytes += layout.sizeOf(global->type);
    }
  }
  return bytes;
}

std::optional<uint64_t> moduleBytes(const Invocation& flags, llvm::StringRef path, const std::string& text) {
  Compilation compilation(*flags.registry, flags.options);
  compilation.options.set("backend", "wasm");
  llvm::Expected<const Program*> program = translate(compilation, path, text, false);
  llvm::Expected<std::string> module =
      program ? flags.registry->findBackend("wasm")->emit(compilation, **program, "wasm") : program.takeError();
  if (!module) {
    llvm::consumeError(module.takeError());
    return std::nullopt;
  }
  return module->size();
}

} // namespace

Measurement measure(const Invocation& flags, llvm::StringRef path, const std::string& text,
                    const RunSettings& settings) {
  Measurement measured;
  Compilation compilation(*flags.registry, flags.options);
  llvm::Expected<const Program*> program = translate(compilation, path, text, true);
  if (!program) {
    measured.problem = explain(compilation, program.takeError());
    return measured;
  }
  measured.behaviour = interpret(compilation, **program, settings);
  measured.codeBytes = moduleBytes(flags, path, text);
  // Only C knows the size of its own types.
  measured.ramBytes = measured.codeBytes ? staticBytes(**program) : std::nullopt;
  return measured;
}

} // namespace ceuc
