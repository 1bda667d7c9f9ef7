// The options that describe the compiler and read no program.
#include "ceuc/pipeline.hpp"
#include "ceuc/suggest.hpp"
#include "ceuc/system.hpp"
#include "ir/pipeline/order.hpp"

#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

std::string signatureOf(const PassInfo& pass) { return std::string(pass.from->name) + " -> " + pass.to->name; }

llvm::Expected<int> listPasses(const Registry& registry, const Options& options) {
  auto steps = planPipeline(Compilation(registry, options));
  if (!steps) {
    return steps.takeError();
  }
  size_t nameWidth = 0;
  size_t signatureWidth = 0;
  for (const Step& step : *steps) {
    nameWidth = std::max(nameWidth, std::strlen(step.pass->name));
    signatureWidth = std::max(signatureWidth, signatureOf(*step.pass).size());
  }
  for (const Step& step : *steps) {
    llvm::outs() << llvm::left_justify(step.pass->name, nameWidth + 2)
                 << llvm::left_justify(signatureOf(*step.pass), signatureWidth + 2) << step.pass->summary << '\n';
  }
  return Succeeded;
}

llvm::Expected<int> showLanguage(const Registry& registry, const Options& options) {
  const llvm::StringRef name = options.value("describe-language");
  if (const Language* language = registry.findLanguage(name)) {
    llvm::outs() << describeLanguage(*language);
    return Succeeded;
  }
  Suggestion suggestion(name);
  for (const Language* language : registry.allLanguages()) {
    suggestion.consider(language->name);
  }
  return failure(BadUsage, "there is no language `" + name + "`" + suggestion.orElse("; --list-passes names them"));
}

/// Every pass, whichever backend or option needs it, as a Markdown table for each stage.
void showAllPasses(const Registry& registry) {
  llvm::StringRef stage = "none yet";
  for (const auto& [pass, placement] : registry.allPasses()) {
    if (placement.stage != stage) {
      stage = placement.stage;
      llvm::outs() << "\n### " << (stage.empty() ? "Plugins" : stage)
                   << "\n\n| Pass | Gives | What it does |\n|---|---|---|\n";
    }
    llvm::outs() << "| `" << pass->name << "` | " << (pass->from != pass->to ? pass->to->name : "") << " | "
                 << pass->summary << (placement.role == Role::Tune ? " Off at `-O0`." : "")
                 << (placement.when ? " Only where needed." : "") << " |\n";
  }
}

llvm::Expected<int> showPass(const Registry& registry, const Options& options) {
  if (options.value("describe-pass") == "all") {
    showAllPasses(registry);
    return Succeeded;
  }
  auto found = lookUpPass(registry, options.value("describe-pass"));
  if (!found) {
    return found.takeError();
  }
  const PassInfo& pass = *(*found)->info;
  if (ruleOf(pass) == pass.summary) {
    llvm::outs() << "// " << pass.name << ": " << signatureOf(pass) << "\n//\n// " << pass.summary << '\n';
  } else {
    llvm::outs() << ruleOf(pass);
  }
  if (pass.to->parent == pass.from) {
    llvm::outs() << '\n' << describeLanguage(*pass.to, /*whole=*/false);
  }
  return Succeeded;
}

} // namespace

void addListings(Registry& registry) {
  registry.action({"list-passes", listPasses});
  registry.action({"describe-language", showLanguage});
  registry.action({"describe-pass", showPass});
}

} // namespace ceuc
