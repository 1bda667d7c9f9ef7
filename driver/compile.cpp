#include "driver/compile.hpp"

#include "driver/crashes.hpp"
#include "driver/statistics.hpp"
#include "driver/translate.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <chrono>

namespace ceuc {
namespace {

class FileJob {
public:
  FileJob(const Registry& registry, const Options& chosen)
      : compilation(registry, chosen), options(compilation.options), statistics(compilation) {}

  llvm::Expected<int> run() {
    llvm::Expected<const Program*> program = translateFile();
    flushDiagnostics();
    if (!program) {
      return program.takeError();
    }
    if (*program != nullptr && !options.has("check") && (!options.has("run") || writesProduct())) {
      if (auto error = timed("backend", [&] { return build(**program); })) {
        return error;
      }
    }
    printStatistics();
    if (*program == nullptr || options.has("check") || !options.has("run")) {
      return Succeeded;
    }
    llvm::outs().flush();
    return backend().run(compilation, **program);
  }

  /// A backend may have added some.
  void flushDiagnostics() {
    llvm::outs().flush();
    if (!printedOnce || !compilation.diagnostics.sorted().empty()) {
      printDiagnostics(compilation, llvm::errs());
    }
    printedOnce = true;
    compilation.diagnostics = Compilation(compilation.registry, options).diagnostics;
  }

private:
  template <class Work> auto timed(llvm::StringRef phase, Work work) -> decltype(work()) {
    const auto start = std::chrono::steady_clock::now();
    auto result = work();
    statistics.addPhase(phase, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return result;
  }

  const Backend& backend() const { return *compilation.registry.findBackend(compilation.backendName()); }
  bool writesProduct() const { return options.has("o") && !outputIsDump(compilation); }

  llvm::Expected<const Program*> translateFile() {
    auto job = timed("parse", [&] { return prepareFile(compilation); });
    if (!job) {
      return job.takeError();
    }
    armReproducer(compilation);
    for (const char* output : {"o", "trace"}) {
      if (auto error = checkOutputPath(compilation, options.value(output))) {
        return error;
      }
    }
    if (!outputIsDump(compilation)) {
      return translate(compilation, *job, llvm::outs(), &statistics);
    }
    std::string dump;
    llvm::raw_string_ostream out(dump);
    auto program = translate(compilation, *job, out, &statistics);
    if (auto error = program ? writeFile(options.value("o"), dump) : llvm::Error::success()) {
      return error;
    }
    return program;
  }

  llvm::Error build(const Program& program) {
    const llvm::StringRef input = options.files.front();
    const std::string path = options.has("o")
                                 ? options.value("o").str()
                                 : backend().productName(input == "-" ? "a" : llvm::sys::path::stem(input));
    if (auto error = checkOutputPath(compilation, path)) {
      return error;
    }
    const llvm::StringRef extension = llvm::sys::path::extension(path).substr(1);
    const Backend* owner = compilation.registry.findBackendFor(extension);
    if (path == "-" || llvm::is_contained(backend().formats(), extension)) {
      auto contents = path == "-" ? emitProduct(compilation, program) : backend().emit(compilation, program, extension);
      return contents ? writeFile(path, *contents) : contents.takeError();
    }
    if (owner != nullptr && !backend().formats().empty()) {
      return failure(BadUsage, "a ." + extension + " file comes from --backend=" + owner->name() + ", and not from " +
                                   backend().name());
    }
    return backend().build(compilation, program, path);
  }

  void printStatistics() const {
    if (options.has("time-passes")) {
      statistics.printTimes(llvm::errs());
    }
    llvm::raw_ostream& out = options.has("run") ? llvm::errs() : llvm::outs();
    if (options.value("stats") == "json") {
      statistics.printJson(out);
    } else if (options.has("stats")) {
      statistics.printText(out);
    }
  }

  Compilation compilation;
  const Options& options;
  Statistics statistics;
  bool printedOnce = false;
};

} // namespace

llvm::Expected<int> compileFile(const Registry& registry, const Options& options) {
  FileJob job(registry, options);
  llvm::Expected<int> status = job.run();
  job.flushDiagnostics();
  if (status) {
    return status;
  }
  const int reported = report(status.takeError());
  if (reported == InternalFault) {
    leaveReproducer();
  }
  return reported;
}

} // namespace ceuc
