// Gets a program ready for its passes, from source text or from an `.ir` dump.
#include "ceuc/compiler.hpp"
#include "ceuc/frontend.hpp"
#include "ceuc/ir-file.hpp"
#include "ceuc/verifier.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <memory>
#include <sys/mman.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ceuc {
namespace {

llvm::Expected<const Program*> parseOrReject(Compilation& compilation, const SourceFile& file) {
  auto program = parse(compilation, file);
  if (program && *program == nullptr) {
    return failure(Rejected, "");
  }
  return program;
}

/// Makes the tree that an unedited dump of another release stood for.
llvm::Expected<const Program*> recompile(Compilation& compilation, llvm::StringRef afterPass) {
  Options whole = compilation.options;
  whole.remove("passes");
  whole.remove("check");
  auto steps = planPipeline(Compilation(compilation.registry, whole));
  if (!steps) {
    return steps.takeError();
  }
  const auto last = llvm::find_if(*steps, [&](const Step& step) { return step.pass->name == afterPass; });
  steps->erase(last == steps->end() ? steps->begin() : std::next(last), steps->end());
  auto program = parseOrReject(compilation, compilation.sources.files().front());
  return program ? runPipeline(compilation, **program, *steps) : std::move(program);
}

llvm::Expected<Job> prepareDump(Compilation& compilation, llvm::StringRef fileName, llvm::StringRef text) {
  const std::optional<IrFile> dump = readIr(compilation, fileName, text);
  if (!dump) {
    return failure(Rejected, "");
  }
  auto steps = planPipelineAfter(compilation, dump->afterPass);
  if (!steps) {
    return steps.takeError();
  }
  auto program = dump->program != nullptr ? dump->program : recompile(compilation, dump->afterPass);
  if (!program) {
    return program.takeError();
  }
  const Step& written = steps->front();
  if (const auto flaw = verify(compilation, **program, written.forms, written.typed)) {
    compilation.diagnostics
        .error(flaw->loc, "invalid-dump", "'" + fileName + "' is not in the language " + written.pass->to->name)
        .note({}, flaw->message);
    return failure(Rejected, "");
  }
  steps->erase(steps->begin());
  return Job{*program, std::move(*steps), dump->afterPass};
}

/// Trees take up to 200 bytes for each byte of source, and on small pages a large program spends a third of its time on
/// page faults and address translation. So this grows the heap at once, asks for huge pages there, and frees it for
/// the trees. Pages that stay untouched cost nothing, and if a step fails the compiler is only slower.
void prepareHeap([[maybe_unused]] size_t sourceBytes) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr size_t hugePage = size_t{2} << 20U;
  size_t bytes = std::min(sourceBytes * 256, size_t{1} << 30U);
  if (bytes < 8 * hugePage) {
    return;
  }
  // NOLINTBEGIN(concurrency-mt-unsafe): one thread compiles
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
  // NOLINTEND(concurrency-mt-unsafe)
  const std::unique_ptr<void, decltype(&std::free)> room(std::malloc(bytes), &std::free);
  void* start = room.get();
  if (start != nullptr && std::align(hugePage, hugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % hugePage, MADV_HUGEPAGE);
  }
#endif
}

} // namespace

llvm::Expected<Job> prepareText(Compilation& compilation, llvm::StringRef fileName, std::string text) {
  if (fileName.endswith(".ir") || llvm::StringRef(text).startswith("(ceuc-ir ")) {
    return prepareDump(compilation, fileName, text);
  }
  prepareHeap(text.size());
  auto steps = planPipeline(compilation);
  if (!steps) {
    return steps.takeError();
  }
  auto program = parseOrReject(compilation, compilation.sources.add(fileName.str(), std::move(text)));
  if (!program) {
    return program.takeError();
  }
  return Job{*program, std::move(*steps)};
}

llvm::Expected<Job> prepareFile(Compilation& compilation) {
  const std::vector<std::string>& files = compilation.options.files;
  if (files.empty()) {
    return failure(BadUsage, "no input file; try `ceuc --run FILE.ceu`, or `ceuc --help`");
  }
  if (files.size() > 1) {
    return failure(BadUsage, "a program is one file, but both '" + files[0] + "' and '" + files[1] +
                                 "' were given; use #include for more");
  }
  auto text = readFile(files.front());
  if (!text) {
    return text.takeError();
  }
  return prepareText(compilation, files.front() == "-" ? "<stdin>" : files.front(), std::move(*text));
}

llvm::Error checkOutputPath(const Compilation& compilation, llvm::StringRef path) {
  std::vector<llvm::StringRef> inputs(compilation.options.files.begin(), compilation.options.files.end());
  for (const SourceFile& file : compilation.sources.files()) {
    inputs.emplace_back(file.name);
  }
  llvm::append_range(inputs, compilation.options.values("inputs"));
  llvm::append_range(inputs, compilation.options.values("load-plugin"));
  for (const llvm::StringRef input : inputs) {
    if (llvm::sys::fs::is_regular_file(path) && llvm::sys::fs::equivalent(input, path)) {
      return failure(BadUsage, "writing '" + path + "' would overwrite an input; name another file");
    }
  }
  return llvm::Error::success();
}

} // namespace ceuc
