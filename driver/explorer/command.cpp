// `--explore`, `--watch` and `--dump-format=dot`.
#include "ceuc/dumps.hpp"
#include "ceuc/forms/codes.hpp"
#include "ceuc/system.hpp"
#include "driver/explorer/exploration.hpp"
#include "driver/explorer/machine.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/raw_ostream.h>

#include <chrono>
#include <thread>

namespace ceuc {
namespace {

constexpr std::chrono::milliseconds watchInterval{100};

llvm::Expected<explorer::Exploration> writeExploration(const Registry& registry, const Options& options) {
  auto exploration = explorer::explore(registry, options);
  if (auto error = exploration ? writeFile(options.value("explore"), exploration->page) : llvm::Error::success()) {
    return error;
  }
  return exploration;
}

/// The text of a file, or nothing while an editor is replacing it.
std::optional<std::string> contentsOf(llvm::StringRef path) {
  llvm::Expected<std::string> text = readFile(path);
  if (!text) {
    llvm::consumeError(text.takeError());
    return std::nullopt;
  }
  return std::move(*text);
}

/// Compares texts, as a time stamp may not tell two quick saves apart. It ends only by a signal.
llvm::Expected<int> watch(const Registry& registry, const Options& options) {
  llvm::StringMap<std::optional<std::string>> texts;
  const auto hasChanged = [&] {
    bool changed = false;
    for (auto& file : texts) {
      std::optional<std::string> text = contentsOf(file.first());
      changed |= text && text != file.second;
      file.second = std::move(text);
    }
    return changed;
  };
  texts[options.files[0]] = contentsOf(options.files[0]);
  for (bool isFirst = true;; isFirst = false) {
    auto exploration = writeExploration(registry, options);
    if (!exploration && isFirst) {
      return exploration.takeError();
    }
    if (exploration) {
      for (const std::string& file : exploration->files) {
        texts.try_emplace(file, contentsOf(file));
      }
      llvm::errs() << "ceuc: wrote " << options.value("explore") << "; watching for changes\n";
    } else {
      report(exploration.takeError());
    }
    while (!hasChanged()) {
      std::this_thread::sleep_for(watchInterval);
    }
  }
}

llvm::Expected<int> runExplorer(const Registry& registry, const Options& options) {
  if (options.value("explore").empty()) {
    return failure(BadUsage, "name the page to write, as in --explore=OUT.html");
  }
  if (options.has("o") || options.has("run")) {
    return failure(BadUsage, "--explore writes only its page, so it goes with neither -o nor --run");
  }
  if (options.has("watch") && options.files.size() == 1) {
    return options.files[0] == "-" ? failure(BadUsage, "--watch needs a file, and not stdin")
                                   : watch(registry, options);
  }
  auto exploration = writeExploration(registry, options);
  if (!exploration) {
    return exploration.takeError();
  }
  return exploration->isRejected ? Rejected : Succeeded;
}

llvm::Expected<std::string> drawMachines(Compilation& compilation, const Program& program, llvm::StringRef afterPass) {
  const RegisteredPass* pass = compilation.registry.findPass(afterPass);
  if (pass == nullptr || !pass->info->to->has(EmitOutput::info) || !pass->info->to->has(AwaitCode::info)) {
    return failure(BadUsage,
                   "--dump-format=dot draws a tree from resolve-names until codes are lowered, and not after `" +
                       afterPass + "`; leave --dump-after out");
  }
  return explorer::writeDot(explorer::machinesOf(program), compilation.sources);
}

} // namespace

void addExplorer(Registry& registry) {
  registry.option({"explore", "OUT.html", "Write a page that follows the program through every pass", "Look inside"});
  registry.option({"watch", "", "With --explore: write the page again whenever the source is saved", "Look inside"});
  registry.action({"explore", runExplorer});
  registry.action({"watch", runExplorer});
  registry.hooks<DumpFormats>().writers["dot"] = drawMachines;
}

} // namespace ceuc
