// Any text is rejected as a dump with a message, or gives a tree that the verifier can judge.
#include "ceuc/forms/common.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/verifier.hpp"
#include "test/fuzz/checker.hpp"

#include <llvm/ADT/STLExtras.h>

using namespace ceuc;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const std::vector<const Form*> forms = [] {
    std::vector<const Form*> all;
    for (const Language* language : coreRegistry().allLanguages()) {
      llvm::append_range(all, language->added);
    }
    return all;
  }();
  Compilation compilation(coreRegistry(), {});
  const std::optional<IrFile> dump = readIr(compilation, "fuzz.ir", {reinterpret_cast<const char*>(data), size});
  require(dump || compilation.diagnostics.hasErrors(), "a rejected dump has an error");
  renderDiagnostics(compilation);
  if (dump && dump->program != nullptr && !verify(compilation, *dump->program, forms, true)) {
    printText(*dump->program);
    requireRoundTrip(compilation, *dump->program);
  }
  return 0;
}
