#include "ir/pipeline/order.hpp"

#include "ceuc/suggest.hpp"
#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

bool isCore(const RegisteredPass* pass) { return !pass->placement.stage.empty(); }

class Orderer {
public:
  Orderer(const Compilation& compilation, const CoreLanguages& languages)
      : registry(compilation.registry), options(compilation.options), core(languages) {}

  llvm::Expected<PassList> run() {
    PassList plugged;
    for (const RegisteredPass& pass : registry.allPasses()) {
      if (pass.placement.role != Role::OnRequest && !isRequested(pass.info->name)) {
        (isCore(&pass) ? list : plugged).push_back(&pass);
      }
    }
    for (const RegisteredPass* pass : plugged) {
      if (auto error = place(*pass)) {
        return error;
      }
    }
    for (const auto& [option, edit] : {std::pair{"insert-pass", &Orderer::insert},
                                       {"replace-pass", &Orderer::replace},
                                       {"disable-pass", &Orderer::disable}}) {
      for (const llvm::StringRef value : options.list(option)) {
        if (auto error = (this->*edit)(value)) {
          return error;
        }
      }
    }
    return list;
  }

private:
  /// The command line says where it goes, so it does not go to its usual place too.
  bool isRequested(llvm::StringRef name) const {
    return llvm::any_of(options.list("insert-pass"), [&](auto value) { return value.split(':').first == name; }) ||
           llvm::any_of(options.list("replace-pass"),
                        [&](auto value) { return value.split('=').second == name && value.split('=').first != name; });
  }

  llvm::Expected<PassList::iterator> find(llvm::StringRef name) {
    auto pass = lookUpPass(registry, name);
    if (!pass) {
      return pass.takeError();
    }
    const auto place = llvm::find(list, *pass);
    if (place == list.end()) {
      return failure(BadUsage, "the pass `" + name + "` is not in the pipeline");
    }
    return place;
  }

  llvm::Error putBeside(const RegisteredPass& pass, llvm::StringRef other, bool after) {
    if (after && other == "parse") {
      list.insert(list.begin(), &pass);
      return llvm::Error::success();
    }
    auto place = find(other);
    if (!place) {
      return place.takeError();
    }
    list.insert(std::next(*place, after ? 1 : 0), &pass);
    return llvm::Error::success();
  }

  /// A pass that removes syntax goes as early as its output allows, so that no core pass but name resolution and
  /// typing meets its forms. Any other goes after the last pass that gives its input.
  llvm::Error place(const RegisteredPass& pass) {
    const Placement& wish = pass.placement;
    if (!wish.after.empty() || !wish.before.empty()) {
      return putBeside(pass, wish.after.empty() ? wish.before : wish.after, !wish.after.empty());
    }
    const Language* input = pass.info->from;
    const Language* base = core.baseOf(input);
    const auto gives = [](const Language* language) {
      return [language](const RegisteredPass* other) { return other->info->to == language; };
    };
    auto place = llvm::find_if(llvm::reverse(list), gives(input)).base();
    if (place == list.begin() && base != core.first()) {
      place = llvm::find_if(list, gives(base));
      if (place == list.end()) {
        return failure(BadUsage,
                       "no pass gives " + llvm::Twine(input->name) + ", which `" + pass.info->name + "` takes");
      }
      place = std::find_if(std::next(place), list.end(), isCore);
    } else if (place == list.begin()) {
      place = llvm::find_if(list, isCore);
    }
    list.insert(place, &pass);
    return llvm::Error::success();
  }

  llvm::Error insert(llvm::StringRef value) {
    const auto [name, where] = value.split(':');
    const auto [side, other] = where.split('=');
    if ((side != "after" && side != "before") || other.empty()) {
      return failure(BadUsage, "--insert-pass takes NEW:after=OLD or NEW:before=OLD, and not '" + value + "'");
    }
    auto pass = lookUpPass(registry, name);
    return pass ? putBeside(**pass, other, side == "after") : pass.takeError();
  }

  llvm::Error replace(llvm::StringRef value) {
    const auto [old, name] = value.split('=');
    if (name.empty()) {
      return failure(BadUsage, "--replace-pass takes OLD=NEW, and not '" + value + "'");
    }
    auto pass = lookUpPass(registry, name);
    if (!pass) {
      return pass.takeError();
    }
    auto place = find(old);
    if (!place) {
      return place.takeError();
    }
    **place = *pass;
    return llvm::Error::success();
  }

  llvm::Error disable(llvm::StringRef name) {
    auto pass = lookUpPass(registry, name);
    if (!pass) {
      return pass.takeError();
    }
    llvm::erase_value(list, *pass);
    return llvm::Error::success();
  }

  const Registry& registry;
  const Options& options;
  const CoreLanguages& core;
  PassList list;
};

} // namespace

CoreLanguages::CoreLanguages(const Registry& registry) : surface(registry.allLanguages().front()) {
  core.insert(surface);
  for (const RegisteredPass& pass : registry.allPasses()) {
    if (isCore(&pass)) {
      core.insert(pass.info->from);
      core.insert(pass.info->to);
    }
  }
}

const Language* CoreLanguages::baseOf(const Language* language) const {
  while (!core.contains(language) && language->parent != nullptr) {
    language = language->parent;
  }
  return language;
}

llvm::Expected<PassList> orderPasses(const Compilation& compilation, const CoreLanguages& core) {
  return Orderer(compilation, core).run();
}

llvm::Expected<const RegisteredPass*> lookUpPass(const Registry& registry, llvm::StringRef name) {
  if (const RegisteredPass* pass = registry.findPass(name)) {
    return pass;
  }
  Suggestion suggestion(name);
  for (const RegisteredPass& pass : registry.allPasses()) {
    suggestion.consider(pass.info->name);
  }
  return failure(BadUsage, "there is no pass `" + name + "`" + suggestion.orElse("; --list-passes names them"));
}

} // namespace ceuc
