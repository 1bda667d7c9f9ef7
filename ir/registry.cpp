#include "ceuc/registry.hpp"

#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

void Registry::claim(llvm::StringRef kind, const llvm::Twine& name) {
  const std::string key = (kind + " `" + name + "`").str();
  if (!claimed.try_emplace(key, true).second) {
    clashing.push_back("there is already a " + key);
  }
}

void Registry::language(const Language& described) {
  if (llvm::is_contained(knownLanguages, &described)) {
    return;
  }
  claim("language", described.name);
  knownLanguages.push_back(&described);
  for (const Form* form : described.added) {
    const auto [entry, isNew] = formsByName.try_emplace(form->name, form);
    if (!isNew && entry->second != form) {
      clashing.push_back("there is already a form `" + std::string(form->name) + "`");
    }
  }
}

void Registry::pass(const PassInfo& info, Placement placement) {
  claim("pass", info.name);
  for (const Language* language : {info.from, info.to}) {
    if (!language->described) {
      clashing.push_back(
          ("pass `" + llvm::Twine(info.name) + "` is registered before its language `" + language->name + "`").str());
    }
  }
  passes.push_back({&info, std::move(placement)});
}

void Registry::backend(std::unique_ptr<Backend> backend) {
  claim("backend", backend->name());
  backends.push_back(std::move(backend));
}

void Registry::option(OptionInfo option) {
  claim(option.command.empty() ? "flag" : "flag of `" + option.command + "` named", option.name);
  options.push_back(std::move(option));
}

void Registry::command(Command command) {
  claim("command", command.name);
  commands.push_back(std::move(command));
}

void Registry::action(Action action) { actions.push_back(std::move(action)); }

void Registry::extension(Extension extension) {
  claim("built-in extension", extension.name);
  extensions.push_back(std::move(extension));
}

void Registry::diagnostic(llvm::StringRef name, llvm::StringRef explanation) {
  // Plugins may share a diagnostic, as they may a keyword, if they say the same of it.
  const llvm::StringRef known = this->explanation(name);
  if (!known.empty() && known != explanation) {
    clashing.push_back(("there is already a diagnostic `" + name + "`").str());
  }
  explanations[name] = explanation.str();
}

const Language* Registry::findLanguage(llvm::StringRef name) const {
  const auto found = llvm::find_if(knownLanguages, [&](const Language* language) { return language->name == name; });
  return found == knownLanguages.end() ? nullptr : *found;
}

const RegisteredPass* Registry::findPass(llvm::StringRef name) const {
  const auto found = llvm::find_if(passes, [&](const RegisteredPass& pass) { return pass.info->name == name; });
  return found == passes.end() ? nullptr : &*found;
}

const Backend* Registry::findBackend(llvm::StringRef name) const {
  const auto found = llvm::find_if(backends, [&](const auto& backend) { return backend->name() == name; });
  return found == backends.end() ? nullptr : found->get();
}

const Backend* Registry::findBackendFor(llvm::StringRef format) const {
  const auto found =
      llvm::find_if(backends, [&](const auto& backend) { return llvm::is_contained(backend->formats(), format); });
  return found == backends.end() ? nullptr : found->get();
}

llvm::StringRef Registry::explanation(llvm::StringRef name) const {
  const auto found = explanations.find(name);
  if (found != explanations.end()) {
    return found->second;
  }
  return findEmbedded(("diagnostics/" + name + ".md").str()).value_or("");
}

llvm::StringRef ruleOf(const PassInfo& pass) {
  return findEmbedded(std::string("rules/") + pass.name).value_or(pass.summary);
}

} // namespace ceuc
