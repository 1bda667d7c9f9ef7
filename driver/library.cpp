// `ceuc::compile`, the compiler as one call.
#include "driver/translate.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

llvm::Error compileText(Compilation& compilation, llvm::StringRef text, llvm::StringRef fileName, std::string& output) {
  auto job = prepareText(compilation, fileName, text.str());
  if (!job) {
    return job.takeError();
  }
  llvm::raw_string_ostream dumps(output);
  auto program = translate(compilation, *job, dumps);
  if (!program || *program == nullptr || compilation.options.has("check")) {
    return program.takeError();
  }
  auto product = emitProduct(compilation, **program);
  output += product ? *product : "";
  return product.takeError();
}

llvm::Error compileWith(llvm::ArrayRef<std::string> flags, llvm::StringRef text, llvm::StringRef fileName,
                        CompileResult& result) {
  auto invocation = parseCommandLine(flags);
  if (!invocation) {
    return invocation.takeError();
  }
  Compilation compilation(*invocation->registry, invocation->options);
  llvm::Error error = compileText(compilation, text, fileName, result.output);
  llvm::raw_string_ostream messages(result.messages);
  printDiagnostics(compilation, messages);
  return error;
}

} // namespace

CompileResult compile(llvm::StringRef text, llvm::ArrayRef<std::string> flags, llvm::StringRef fileName) {
  CompileResult result;
  onLargeStack([&] {
    llvm::handleAllErrors(
        compileWith(flags, text, fileName, result),
        [&](const Failure& failed) {
          result.status = failed.status;
          result.messages += failed.message.empty() ? "" : "ceuc: error: " + failed.message + "\n";
        },
        [&](const llvm::ErrorInfoBase& fault) {
          result.status = InternalFault;
          result.messages += "ceuc: internal error: " + fault.message() + "\n";
        });
  });
  return result;
}

} // namespace ceuc
