// From a file to a tree: decodes it, preprocesses it if need be, and runs the grammar.
#include "ceuc/frontend.hpp"

#include "frontend/encoding.hpp"
#include "frontend/grammar.hpp"

namespace ceuc {
namespace {

bool needsPreprocessing(const Options& options, const SourceFile& file) {
  return !file.internal && !options.has("no-pre") &&
         (options.has("pre") || options.has("I") || options.has("D") || Lexer(file.text).hasDirective());
}

const Program* parseText(Compilation& compilation, ProgramText text) {
  const unsigned errors = compilation.diagnostics.errorCount();
  const Program* program = Grammar(compilation, text).program();
  return compilation.diagnostics.errorCount() == errors ? program : nullptr;
}

} // namespace

llvm::Expected<const Program*> parse(Compilation& compilation, const SourceFile& saved) {
  if (saved.text.size() > maxSourceBytes) {
    compilation.diagnostics.error(saved.loc(0, 0), "limit",
                                  "this file is larger than the limit of " + llvm::Twine(maxSourceBytes >> 20U) +
                                      " MiB");
    return nullptr;
  }
  const SourceFile& file = plainFile(compilation.sources, saved);
  if (beginsWithLineMarker(file.text)) {
    return parseText(compilation, {compilation.sources, file, file.text});
  }
  if (!needsPreprocessing(compilation.options, file)) {
    return parseText(compilation, ProgramText(file));
  }
  const unsigned errors = compilation.diagnostics.errorCount();
  llvm::Expected<std::string> preprocessed = preprocess(compilation, file);
  if (!preprocessed) {
    return preprocessed.takeError();
  }
  if (compilation.diagnostics.errorCount() != errors) {
    return nullptr;
  }
  return parseText(compilation, {compilation.sources, file, *preprocessed});
}

} // namespace ceuc
