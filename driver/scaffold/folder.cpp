#include "driver/scaffold/folder.hpp"

#include "ceuc/system.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace ceuc {

std::string fillTemplate(llvm::StringRef path, const Texts& values) {
  std::string filled;
  for (llvm::StringRef rest = embedded(path); !rest.empty();) {
    filled += rest.take_front(rest.find('@'));
    rest = rest.substr(rest.find('@'));
    const llvm::StringRef key = rest.substr(1).split('@').first;
    const auto value = values.find(key.str());
    filled += value != values.end() ? llvm::StringRef(value->second) : rest.take_front();
    rest = rest.substr(value != values.end() ? key.size() + 2 : 1);
  }
  return filled;
}

std::string pluginCMakeLists(llvm::StringRef name) {
  std::string prefix;
  for (const char c : installationFolder()) {
    prefix += llvm::StringRef("\\\"$;").contains(c) ? std::string{'\\', c} : std::string{c};
  }
  return fillTemplate("scaffold/CMakeLists.txt.in", {{"NAME", name.str()}, {"PREFIX", prefix}});
}

std::string classNameOf(llvm::StringRef name) {
  std::string snake = name.str();
  std::replace(snake.begin(), snake.end(), '-', '_');
  return llvm::convertToCamelFromSnakeCase(snake, /*capitalizeFirst=*/true);
}

std::string headerOf(const Registry& registry, const Language& language) {
  for (const RegisteredPass& pass : registry.allPasses()) {
    if (pass.info->to == &language && !pass.placement.stage.empty()) {
      return "ceuc/languages/" + llvm::StringRef(pass.placement.stage).lower() + ".hpp";
    }
  }
  return "ceuc/languages/understand.hpp";
}

llvm::Error writeFolder(llvm::StringRef path, const Texts& files) {
  namespace fs = llvm::sys::fs;
  std::error_code problem;
  const bool existed = fs::exists(path);
  if (existed && (fs::directory_iterator(path, problem) != fs::directory_iterator() || problem)) {
    return failure(BadUsage, "'" + path + "' exists already; choose another name, or remove it");
  }
  for (const auto& [name, text] : files) {
    const std::string file = (path + "/" + name).str();
    problem = fs::create_directories(llvm::sys::path::parent_path(file), true, fs::all_all);
    if (auto error = problem ? failure(BadUsage, "cannot make the folder '" + path + "': " + problem.message())
                             : writeFile(file, text, llvm::StringRef(text).startswith("#!"))) {
      if (!existed) {
        fs::remove_directories(path);
      }
      return error;
    }
  }
  return llvm::Error::success();
}

} // namespace ceuc
