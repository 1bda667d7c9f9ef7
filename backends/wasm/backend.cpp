#include "backends/wasm/backend.hpp"

#include "backends/wasm/bundle.hpp"
#include "backends/wasm/linker.hpp"
#include "ceuc/system.hpp"

#include <llvm/Support/Base64.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace ceuc::wasm {
namespace {

bool isForWasi(const Options& options) { return options.value("target") == "wasi"; }

llvm::Expected<std::string> ownPage(llvm::StringRef path, llvm::StringRef bytes) {
  llvm::Expected<std::string> page = readFile(path);
  if (!page) {
    return page;
  }
  const size_t marker = page->find(pageMarker.data());
  if (marker == std::string::npos) {
    return failure(BadUsage, "the page '" + path + "' needs `" + pageMarker + "` before its scripts, for the program");
  }
  return page->replace(marker, pageMarker.size(), importMapFor(bytes));
}

std::string simulatorPage(const Compilation& compilation, llvm::StringRef bytes) {
  const std::string title = llvm::sys::path::filename(compilation.sources.files().front().name).str();
  const Json data = Json::object(
      {{"title", title}, {"module", llvm::encodeBase64(bytes)}, {"sources", describeSources(compilation.sources)}});
  return writePage({title, {"wasm/simulator/simulator.css"}, "wasm/simulator/main.js", data});
}

llvm::Error checkOptions(const Options& options, llvm::StringRef format) {
  if (options.has("page") && format != "html") {
    return failure(BadUsage, "--page needs an output that ends in .html");
  }
  if (options.has("page") && llvm::sys::fs::equivalent(options.value("page"), options.value("o"))) {
    return failure(BadUsage, "the output would overwrite the page '" + options.value("page") + "'");
  }
  if (isForWasi(options) && (format == "html" || options.has("probes"))) {
    return failure(BadUsage, "a module for WASI is its own host, so it has neither a page nor probes");
  }
  if (isForWasi(options) && options.value("trace", "-") != "-") {
    return failure(BadUsage, "a module for WASI opens no files: use --trace=-");
  }
  return llvm::Error::success();
}

class WasmBackend final : public Backend {
public:
  llvm::StringRef name() const override { return "wasm"; }
  llvm::StringRef language() const override { return "Flat"; }
  std::vector<llvm::StringRef> formats() const override { return {"wasm", "wat", "html"}; }
  std::string productName(llvm::StringRef stem) const override { return (stem + ".wasm").str(); }

  llvm::Expected<std::string> emit(Compilation& compilation, const Program& program,
                                   llvm::StringRef format) const override {
    if (llvm::Error error = checkOptions(compilation.options, format)) {
      return error;
    }
    const Module module = translate(compilation, program);
    if (format == "wat") {
      return writeText(module).text;
    }
    std::string bytes = writeBinary(module);
    if (format != "html") {
      return bytes;
    }
    return compilation.options.has("page") ? ownPage(compilation.options.value("page"), bytes)
                                           : simulatorPage(compilation, bytes);
  }

  llvm::Expected<int> run(Compilation& compilation, const Program& program) const override {
    if (llvm::Error error = checkOptions(compilation.options, compilation.options.has("page") ? "html" : "wasm")) {
      return error;
    }
    return runModule(writeBinary(translate(compilation, program)), compilation.options);
  }
};

llvm::Expected<int> writeLibrary(const Registry& /*registry*/, const Options& options) {
  if (options.files.size() != 1) {
    return failure(BadUsage, "`ceuc wasm-library` takes one folder");
  }
  const std::string& folder = options.files[0];
  if (const std::error_code error = llvm::sys::fs::create_directories(folder)) {
    return failure(BadUsage, "cannot make the folder '" + folder + "': " + error.message());
  }
  if (llvm::Error error = writeFile(folder + "/ceu.mjs", embedded("wasm/ceu.js"))) {
    return error;
  }
  if (llvm::Error error = writeFile(folder + "/ceu.d.mts", embedded("wasm/ceu.d.ts"))) {
    return error;
  }
  return Succeeded;
}

} // namespace

Module translate(const Compilation& compilation, const Program& program) {
  return Linker(compilation.sources, program, isForWasi(compilation.options)).link();
}

Json describeSources(const Sources& sources) {
  std::vector<Json> files;
  for (const SourceFile& file : sources.files()) {
    if (!file.internal) {
      files.push_back(Json::object({{"name", file.name}, {"text", file.text}}));
    }
  }
  return files;
}

} // namespace ceuc::wasm

namespace ceuc {

void addWasmBackend(Registry& registry) {
  registry.backend(std::make_unique<wasm::WasmBackend>());
  registry.option({"probes", "", "Make a module report its waiting awaits and live variables", "WebAssembly"});
  registry.option(
      {"page", "FILE", "With -o OUT.html: embed the module in this page, not the simulator", "WebAssembly"});
  registry.command({"wasm-library", "FOLDER", "Write the JavaScript host library and its types", wasm::writeLibrary});
}

} // namespace ceuc
