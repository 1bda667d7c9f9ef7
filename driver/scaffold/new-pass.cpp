// `ceuc new-pass`: a folder with a working pass, to change into one's own.
#include "ceuc/system.hpp"
#include "driver/scaffold/folder.hpp"
#include "ir/pipeline/order.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

llvm::Error checkName(const Registry& registry, llvm::StringRef name) {
  if (name.empty() || !llvm::isAlpha(name.front()) ||
      !llvm::all_of(name, [](char c) { return llvm::isAlnum(c) || c == '-' || c == '_'; })) {
    return failure(BadUsage,
                   "a pass's name is letters, digits, `-` and `_`, starting with a letter, and not '" + name + "'");
  }
  static constexpr llvm::StringLiteral reserved[] = {"all",  "check",   "check-update", "clean",   "edit_cache",
                                                     "help", "install", "parse",        "package", "rebuild_cache"};
  if (registry.findPass(name) != nullptr || llvm::is_contained(reserved, name)) {
    return failure(BadUsage, "the name `" + name + "` is taken, by ceuc or by CMake; choose another");
  }
  return llvm::Error::success();
}

llvm::Expected<int> newPass(const Registry& registry, const Options& options) {
  if (options.files.size() != 1) {
    return failure(BadUsage, "new-pass takes one name, as in `ceuc new-pass my-pass`");
  }
  const std::string folder = llvm::StringRef(options.files.front()).rtrim('/').str();
  const std::string name = llvm::sys::path::filename(folder).str();
  if (auto error = checkName(registry, name)) {
    return error;
  }
  const llvm::StringRef after = options.value("after");
  const Language* language = after == "parse" ? registry.allLanguages().front() : registry.findLanguage("Typed");
  bool onlyForWasm = false;
  if (options.has("after") && after != "parse") {
    auto pass = lookUpPass(registry, after);
    if (!pass) {
      return pass.takeError();
    }
    if ((*pass)->placement.stage.empty()) {
      return failure(BadUsage, "--after takes one of ceuc's own passes, and `" + after + "` is a plugin's");
    }
    language = (*pass)->info->to;
    onlyForWasm = (*pass)->placement.stage == "Flatten";
  }
  const Texts values{{"NAME", name},
                     {"CLASS", classNameOf(name) + "Pass"},
                     {"LANGUAGE", language->name},
                     {"HEADER", headerOf(registry, *language)},
                     {"PLACEMENT", after.empty() ? "" : (", {.after = \"" + after + "\"}").str()},
                     {"FLAGS", onlyForWasm ? " --backend=wasm" : ""}};
  if (auto error = writeFolder(folder, {{"CMakeLists.txt", pluginCMakeLists(name)},
                                        {".gitignore", "/build/\n"},
                                        {name + ".cpp", fillTemplate("scaffold/pass.cpp.in", values)},
                                        {"test/" + name + ".ceu", fillTemplate("scaffold/test.ceu.in", values)}})) {
    return error;
  }
  llvm::outs() << fillTemplate("scaffold/next-steps.txt.in", {{"NAME", name}, {"FOLDER", folder}});
  return Succeeded;
}

} // namespace

void addNewPass(Registry& registry) {
  registry.command(
      {"new-pass", "NAME [--after=PASS]", "Write a plugin folder with a working pass and its test", newPass});
  registry.option(
      {"after", "PASS", "Run it after PASS, on that pass's language; by default, after the checks", "", "new-pass"});
}

} // namespace ceuc
