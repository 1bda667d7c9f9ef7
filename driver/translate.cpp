#include "driver/translate.hpp"

#include "ceuc/dumps.hpp"
#include "driver/dumps.hpp"
#include "driver/statistics.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace ceuc {

static llvm::StringRef outputExtension(const Compilation& compilation) {
  return llvm::sys::path::extension(compilation.options.value("o")).substr(1);
}

bool outputIsDump(const Compilation& compilation) {
  const llvm::StringRef extension = outputExtension(compilation);
  const bool isDumpFormat =
      extension == "ir" || compilation.registry.hooks<DumpFormats>().writers.count(extension) != 0;
  const Backend* backend = compilation.registry.findBackend(compilation.backendName());
  return isDumpFormat && (backend == nullptr || !llvm::is_contained(backend->formats(), extension));
}

llvm::Expected<const Program*> translate(Compilation& compilation, const Job& job, llvm::raw_ostream& dumps,
                                         Statistics* statistics) {
  auto dumper = Dumper::create(compilation, job, dumps);
  if (!dumper) {
    return dumper.takeError();
  }
  const Options& options = compilation.options;
  const bool buildsOrRuns = options.has("run") || (options.has("o") && !outputIsDump(compilation));
  const bool stops = dumper->isAskedFor() && !buildsOrRuns && !options.has("check");
  if (auto error = dumper->see(*job.program)) {
    return error;
  }
  if (stops && dumper->isDone()) {
    auto error = compilation.diagnostics.hasErrors() ? failure(Rejected, "") : dumper->finish();
    return error ? std::move(error) : llvm::Expected<const Program*>(nullptr);
  }
  llvm::Error failed = llvm::Error::success();
  const auto observe = [&](const StepResult& result) {
    if (statistics != nullptr) {
      statistics->add(result);
    }
    if (compilation.diagnostics.hasErrors()) {
      return true;
    }
    llvm::Error error = dumper->see(result.after);
    const bool goesOn = !error && !(stops && dumper->isDone());
    failed = llvm::joinErrors(std::move(failed), std::move(error));
    return goesOn;
  };
  const OldTrees old = dumper->isAskedFor() ? OldTrees::Kept : OldTrees::Freed;
  auto program = runPipeline(compilation, *job.program, job.steps, observe, old);
  if (auto error = llvm::joinErrors(std::move(failed), program ? dumper->finish() : program.takeError())) {
    return error;
  }
  const Backend* backend = compilation.registry.findBackend(compilation.backendName());
  if (options.has("passes") && buildsOrRuns && !backend->takesAnyLanguage()) {
    const llvm::StringRef wanted = backend->language();
    if (job.steps.empty() || job.steps.back().pass->to->name != wanted) {
      return failure(BadUsage, "the backend takes " + wanted + ", which the last of --passes does not give");
    }
  }
  return stops ? nullptr : *program;
}

llvm::Expected<std::string> emitProduct(Compilation& compilation, const Program& program) {
  const Backend& backend = *compilation.registry.findBackend(compilation.backendName());
  const std::vector<llvm::StringRef> formats = backend.formats();
  const llvm::StringRef asked = outputExtension(compilation);
  return backend.emit(compilation, program, formats.empty() || llvm::is_contained(formats, asked) ? asked : formats[0]);
}

} // namespace ceuc
