// Any text is rejected with a message, or passes the checks as a well-formed tree whose dump reads back.
#include "ceuc/forms/common.hpp"
#include "ceuc/frontend.hpp"
#include "ceuc/pipeline.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/verifier.hpp"
#include "test/fuzz/checker.hpp"

using namespace ceuc;

/// This build has just the checks, and no backend for `planPipeline` to aim at.
static std::vector<Step> allSteps() {
  std::vector<Step> steps;
  for (const RegisteredPass& pass : coreRegistry().allPasses()) {
    steps.push_back({pass.info, pass.placement.role, pass.placement.stage, pass.info->to->forms()});
  }
  return steps;
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const llvm::StringRef text(reinterpret_cast<const char*>(data), size);
  // A line marker names a file to read, and no path that the fuzzer made up may leave its scratch folder.
  if (text.contains("# ") && text.take_front(8).contains('#') && text.contains('/')) {
    return 0;
  }
  Options options;
  options.set("no-pre");
  Compilation compilation(coreRegistry(), options);
  static const std::vector<Step> steps = allSteps();
  const Program* parsed = llvm::cantFail(parse(compilation, compilation.sources.add("fuzz.ceu", text.str())));
  if (parsed != nullptr) {
    llvm::Expected<const Program*> checked = runPipeline(compilation, *parsed, steps);
    if (checked) {
      require(!verify(compilation, **checked, steps.back().forms, true), "an accepted program is well formed");
      printText(**checked);
      requireRoundTrip(compilation, **checked);
      return 0;
    }
    require(!checked.errorIsA<BrokenPass>(), "each pass gives its language");
    llvm::consumeError(checked.takeError());
  }
  require(compilation.diagnostics.hasErrors(), "a rejected program has an error");
  renderDiagnostics(compilation);
  return 0;
}
