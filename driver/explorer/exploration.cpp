// Gathers the page's data from three compilations: to C, to WebAssembly, and to WebAssembly with probes.
#include "driver/explorer/exploration.hpp"

#include "backends/wasm/backend.hpp"
#include "backends/wasm/bundle.hpp"
#include "ceuc/compiler.hpp"
#include "ceuc/traverse.hpp"
#include "driver/explorer/listings.hpp"
#include "driver/explorer/pictures.hpp"

#include <llvm/Support/Base64.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <chrono>

namespace ceuc::explorer {
namespace {

constexpr llvm::StringLiteral wasmStage = "Flatten";

std::string rendered(const Diagnostic& diagnostic, const Sources& sources) {
  std::string text;
  llvm::raw_string_ostream out(text);
  render(diagnostic, sources, out);
  return llvm::StringRef(out.str()).rtrim().str();
}

/// The forms of one language that another lacks.
Json formsOnlyIn(const Language& language, const Language& other) {
  std::vector<Json> forms;
  for (const Form* form : language.members) {
    if (!other.has(*form)) {
      forms.push_back(Json::object({{"name", form->name}, {"syntax", form->format}, {"meaning", form->meaning}}));
    }
  }
  return forms;
}

/// Takes the failure that says only that the program has errors.
llvm::Error unlessRejected(llvm::Error error) {
  return llvm::handleErrors(std::move(error), [](std::unique_ptr<Failure> failed) -> llvm::Error {
    if (failed->status == Rejected) {
      return llvm::Error::success();
    }
    return {std::move(failed)};
  });
}

class Explorer {
public:
  Explorer(const Registry& known, const Options& chosen)
      : registry(known), options(chosen), main(known, optionsFor("c", false)) {}

  llvm::Expected<Exploration> run() {
    llvm::Error error = unlessRejected(compileToC());
    printDiagnostics(main, llvm::errs());
    if (error) {
      return error;
    }
    const bool isRejected = main.diagnostics.hasErrors();
    if (llvm::Error failed = isRejected ? llvm::Error::success() : unlessRejected(compileToWasm())) {
      return failed;
    }
    if (llvm::Error clash = checkOutputPath(main, options.value("explore"))) {
      return clash;
    }
    Exploration exploration{writePage(), isRejected, {}};
    for (const SourceFile& file : main.sources.files()) {
      if (!file.internal) {
        exploration.files.push_back(file.name);
      }
    }
    return exploration;
  }

private:
  Options optionsFor(llvm::StringRef backend, bool withProbes) const {
    Options changed = options;
    for (const char* name :
         {"o", "run", "check", "target", "probes", "page", "trace", "inputs", "no-line-directives"}) {
      changed.remove(name);
    }
    changed.set("backend", backend);
    changed.set("all-line-directives");
    if (withProbes) {
      changed.set("probes");
    }
    return changed;
  }

  llvm::Error compileToC() {
    const auto start = std::chrono::steady_clock::now();
    llvm::Expected<Job> job = prepareFile(main);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    if (main.sources.files().empty()) {
      return job ? llvm::Error::success() : job.takeError();
    }
    const Language* first = job && !job->steps.empty() ? job->steps[0].pass->from : registry.allLanguages().front();
    const PassInfo parser{"parse", "Reads the program's text into a tree.", first, first, nullptr};
    shown = listings.addSource(main.sources);
    addPass(parser, "Parse", job ? job->program : nullptr, main, taken.count());
    if (!job) {
      return job.takeError();
    }
    const auto lastCheck =
        llvm::find_if(llvm::reverse(job->steps), [](const Step& step) { return step.role == Role::Check; });
    auto low = runPipeline(main, *job->program, job->steps, [&](const StepResult& result) {
      addStep(result, main);
      if (lastCheck != job->steps.rend() && &result.step == &*lastCheck && !main.diagnostics.hasErrors()) {
        machines = describeMachines(result.after, main.sources);
      }
      return true;
    });
    llvm::Expected<std::string> text = low ? registry.findBackend("c")->emit(main, **low, "c") : low.takeError();
    c = text ? Json(listings.addC(*text, main.sources)) : c;
    return text.takeError();
  }

  llvm::Error compileToWasm() {
    Compilation plain(registry, optionsFor("wasm", false));
    auto flat = translateAgain(plain, true);
    if (!flat) {
      std::string why;
      for (const Diagnostic& diagnostic : plain.diagnostics.sorted()) {
        why += diagnostic.severity == Severity::Error ? rendered(diagnostic, plain.sources) + "\n" : "";
      }
      wat = why;
      return flat.takeError();
    }
    const wasm::Module module = wasm::translate(plain, **flat);
    wat = listings.addWat(wasm::writeText(module), plain.sources);
    memory = describeMemory(**flat, plain.sources);

    Compilation probed(registry, optionsFor("wasm", true));
    auto watched = translateAgain(probed, false);
    if (watched) {
      modules = Json::object({{"plain", llvm::encodeBase64(wasm::writeBinary(module))},
                              {"probed", llvm::encodeBase64(wasm::writeBinary(wasm::translate(probed, **watched)))}});
    }
    return watched.takeError();
  }

  /// Takes the same text through another pipeline, and shows the passes that only WebAssembly has.
  llvm::Expected<const Program*> translateAgain(Compilation& compilation, bool showsPasses) {
    llvm::Expected<Job> job = options.files[0] == "-"
                                  ? prepareText(compilation, "<stdin>", main.sources.files().front().text)
                                  : prepareFile(compilation);
    if (!job) {
      return job.takeError();
    }
    return runPipeline(compilation, *job->program, job->steps, [&](const StepResult& result) {
      if (!showsPasses || compilation.diagnostics.hasErrors()) {
        return true;
      }
      if (result.step.stage == wasmStage) {
        addStep(result, compilation);
      } else if (&result.step != &job->steps.back() && (&result.step + 1)->stage == wasmStage) {
        shown = listings.addTree(result.after, compilation.sources);
      }
      return true;
    });
  }

  void addStep(const StepResult& result, const Compilation& compilation) {
    const bool isSame = &result.before == &result.after || compilation.diagnostics.hasErrors();
    addPass(*result.step.pass, result.step.stage, isSame ? nullptr : &result.after, compilation, result.seconds);
  }

  /// `tree` is null if there is no new one to show.
  void addPass(const PassInfo& pass, llvm::StringRef stage, const Program* tree, const Compilation& compilation,
               double seconds) {
    const size_t before = shown;
    if (tree != nullptr) {
      shown = listings.addTree(*tree, compilation.sources);
      nodes = countNodes(tree);
    } else if (passes.empty()) {
      shown = listings.addNothing();
    }
    const unsigned errorsBefore = std::exchange(errors, compilation.diagnostics.errorCount());
    passes.push_back(Json::object({{"name", pass.name},
                                   {"stage", stage},
                                   {"summary", pass.summary},
                                   {"rule", ruleOf(pass)},
                                   {"from", passes.empty() ? "text" : pass.from->name},
                                   {"to", pass.to->name},
                                   {"added", formsOnlyIn(*pass.to, *pass.from)},
                                   {"removed", formsOnlyIn(*pass.from, *pass.to)},
                                   {"seconds", seconds},
                                   {"nodes", nodes},
                                   {"failed", errors > errorsBefore},
                                   {"before", before},
                                   {"after", shown}}));
  }

  std::string writePage() const {
    std::vector<Json> messages;
    for (const Diagnostic& diagnostic : main.diagnostics.sorted()) {
      messages.push_back(Json::object({{"severity", diagnostic.severity == Severity::Error ? "error" : "warning"},
                                       {"text", rendered(diagnostic, main.sources)},
                                       {"place", placeOf(main.sources, diagnostic.loc)}}));
    }
    const std::string title = llvm::sys::path::filename(options.files[0]).str();
    Json data = Json::object({{"version", 1},
                              {"title", title},
                              {"sources", wasm::describeSources(main.sources)},
                              {"passes", passes},
                              {"outputs", Json::object({{"c", c}, {"wat", wat}})},
                              {"messages", messages},
                              {"machines", machines},
                              {"memory", memory},
                              {"modules", modules}});
    listings.writeTo(data);
    return wasm::writePage(
        {title, {"wasm/simulator/simulator.css", "explorer/explorer.css"}, "explorer/main.js", data});
  }

  const Registry& registry;
  const Options& options;
  Compilation main;
  Listings listings;
  /// Of the newest tree.
  size_t shown = 0;
  size_t nodes = 0;
  unsigned errors = 0;

  std::vector<Json> passes;
  Json c = "The program was rejected.";
  Json wat = c;
  Json machines = std::vector<Json>();
  Json memory;
  Json modules;
};

} // namespace

llvm::Expected<Exploration> explore(const Registry& registry, const Options& options) {
  return Explorer(registry, options).run();
}

} // namespace ceuc::explorer
