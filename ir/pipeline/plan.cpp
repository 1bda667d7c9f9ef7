// Turns the ordered passes into the steps of one compilation, and checks that their languages fit.
#include "ceuc/pipeline.hpp"
#include "ceuc/suggest.hpp"
#include "ceuc/system.hpp"
#include "ir/pipeline/order.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

/// The forms of plugins that a tree may hold, beside those of its language.
using Guests = std::vector<const Form*>;

class Planner {
public:
  explicit Planner(const Compilation& owner) : compilation(owner), options(owner.options), core(owner.registry) {}

  llvm::Expected<std::vector<Step>> run(llvm::StringRef after) {
    auto ordered = orderPasses(compilation, core);
    if (!ordered) {
      return ordered.takeError();
    }
    PassList list = std::move(*ordered);
    if (after != "parse" &&
        llvm::none_of(list, [&](const RegisteredPass* pass) { return pass->info->name == after; })) {
      return failure(BadUsage, "the dump was written after `" + after +
                                   "`, which is not in this pipeline; give the flags that it was written with");
    }
    llvm::erase_if(list, [&](const RegisteredPass* pass) { return pass->info->name != after && !isWanted(*pass); });
    const auto found = llvm::find_if(list, [&](const RegisteredPass* pass) { return pass->info->name == after; });
    const size_t done = found == list.end() ? 0 : found - list.begin() + 1;
    if (auto error = options.has("passes") ? useNamedPasses(list, done) : cutAtGoal(list, done)) {
      return error;
    }
    auto steps = stepsOf(list);
    if (steps) {
      steps->erase(steps->begin(), steps->begin() + static_cast<ptrdiff_t>(done));
    }
    return steps;
  }

private:
  bool isWanted(const RegisteredPass& pass) const {
    const Placement& placement = pass.placement;
    return (placement.role != Role::Tune || options.tunes()) && (!placement.when || placement.when(compilation));
  }

  bool isDumped(llvm::StringRef pass) const {
    return llvm::is_contained(options.list("dump-after"), pass) ||
           llvm::is_contained(options.list("dump-before"), pass);
  }

  llvm::Error useNamedPasses(PassList& list, size_t done) const {
    list.resize(done);
    for (const llvm::StringRef name : options.list("passes")) {
      auto pass = lookUpPass(compilation.registry, name);
      if (!pass) {
        return pass.takeError();
      }
      list.push_back(*pass);
    }
    return llvm::Error::success();
  }

  /// Drops what follows the last check, or the last pass that gives the backend's language.
  llvm::Error cutAtGoal(PassList& list, size_t done) const {
    const Registry& registry = compilation.registry;
    const Backend* backend = registry.findBackend(compilation.backendName());
    if (backend == nullptr) {
      Suggestion suggestion(compilation.backendName());
      std::string known;
      for (const auto& each : registry.allBackends()) {
        suggestion.consider(each->name());
        known += (known.empty() ? "; there are " : ", ") + each->name().str();
      }
      return failure(BadUsage, "there is no backend `" + compilation.backendName() + "`" + suggestion.orElse(known));
    }
    const bool onlyChecks = options.has("check");
    // For such a backend the pipeline goes as far as a dump asks.
    const bool takesAny = backend->takesAnyLanguage();
    const auto last = llvm::find_if(llvm::reverse(list), [&](const RegisteredPass* pass) {
      if (onlyChecks) {
        return pass->placement.role == Role::Check || core.baseOf(pass->info->to)->name == typedName;
      }
      return pass->info->to->name == backend->language() || (takesAny && isDumped(pass->info->name));
    });
    const size_t end = list.rend() - last;
    if (end == 0 && !onlyChecks && backend->language() != core.first()->name) {
      return failure(BadUsage,
                     "the backend `" + backend->name() + "` takes " + backend->language() + ", which no pass gives");
    }
    if (end < done && !onlyChecks && !takesAny) {
      return failure(BadUsage, "the backend `" + backend->name() + "` takes " + backend->language() +
                                   ", and this dump is in the later language " + list[done - 1]->info->to->name);
    }
    list.resize(std::max(end, done));
    return llvm::Error::success();
  }

  /// The forms that a plugin's language adds to the core's.
  Guests guestsOf(const Language* language) const {
    Guests guests;
    for (const Language* base = core.baseOf(language); language != base; language = language->parent) {
      llvm::append_range(guests, language->added);
    }
    return guests;
  }

  /// Forms that a pass takes and that no earlier pass gives can only come from the parser.
  Guests parsedGuests(const PassList& list) const {
    Guests guests;
    Guests made;
    for (const RegisteredPass* pass : list) {
      llvm::copy_if(guestsOf(pass->info->from), std::back_inserter(guests),
                    [&](const Form* form) { return !llvm::is_contained(made, form); });
      llvm::append_range(made, guestsOf(pass->info->to));
    }
    return guests;
  }

  static llvm::Error misfit(const PassInfo& before, const PassInfo& pass) {
    const Language& given = *before.to;
    const auto* extra = llvm::find_if(given.members, [&](const Form* form) { return !pass.from->has(*form); });
    return failure(BadUsage,
                   "`" + llvm::Twine(pass.name) + "` takes " + pass.from->name + ", but `" + before.name +
                       "` before it gives " + given.name +
                       (extra != given.members.end() ? ", which has the form " + std::string((*extra)->name)
                                                     : ": " + std::string(pass.from->meaning) + " must hold"));
  }

  llvm::Expected<std::vector<Step>> stepsOf(const PassList& list) const {
    // The parser is the first step, so that every tree has one.
    static constexpr const char* parserSummary = "Reads the program's text.";
    static const PassInfo parser{"parse", parserSummary, core.first(), core.first(), nullptr};
    Guests guests = parsedGuests(list);
    std::vector<Step> steps{{&parser, Role::Check, "Parse", core.first()->forms(), false}};
    llvm::append_range(steps.back().forms, guests);
    for (const RegisteredPass* registered : list) {
      const PassInfo& pass = *registered->info;
      const Step& previous = steps.back();
      if (core.baseOf(previous.pass->to) != core.baseOf(pass.from)) {
        return misfit(*previous.pass, pass);
      }
      llvm::erase_if(guests, [&](const Form* form) { return pass.from->has(*form); });
      Step step{&pass, registered->placement.role, registered->placement.stage, pass.to->forms(),
                previous.typed || core.baseOf(pass.to)->name == typedName};
      step.stage = step.stage.empty() ? previous.stage : step.stage;
      llvm::copy_if(guestsOf(pass.to), std::back_inserter(guests),
                    [&](const Form* form) { return pass.to->has(*form); });
      llvm::append_range(step.forms, guests);
      steps.push_back(std::move(step));
    }
    return steps;
  }

  static constexpr llvm::StringLiteral typedName = "Typed";

  const Compilation& compilation;
  const Options& options;
  CoreLanguages core;
};

} // namespace

llvm::Expected<std::vector<Step>> planPipelineAfter(const Compilation& compilation, llvm::StringRef after) {
  return Planner(compilation).run(after);
}

llvm::Expected<std::vector<Step>> planPipeline(const Compilation& compilation) {
  auto steps = planPipelineAfter(compilation, "parse");
  if (steps) {
    steps->erase(steps->begin());
  }
  return steps;
}

} // namespace ceuc
