#include "driver/plugins.hpp"

#include "ceuc/abi.hpp"
#include "ceuc/suggest.hpp"
#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallPtrSet.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <dlfcn.h>

extern "C" const int CEUC_ABI_SYMBOL = 1;

namespace ceuc {
namespace {

using Install = void (*)(Registry&);

llvm::Expected<Install> findExtension(const Registry& registry, llvm::StringRef name) {
  Suggestion suggestion(name);
  std::string known;
  for (const Extension& extension : registry.allExtensions()) {
    if (extension.name == name) {
      return extension.install;
    }
    suggestion.consider(extension.name);
    known += (known.empty() ? "; there are " : ", ") + extension.name;
  }
  return failure(BadUsage, "there is no extension `" + name + "`" + suggestion.orElse(known));
}

/// `llvm::sys::DynamicLibrary` binds lazily, and a stale plugin must be refused before any of its code runs.
llvm::Expected<Install> openPlugin(llvm::StringRef path) {
  const auto refuse = [&](const llvm::Twine& why) { return failure(BadUsage, "the plugin '" + path + "' " + why); };
  llvm::SmallString<128> absolute;
  if (llvm::sys::fs::real_path(path, absolute) || !llvm::sys::fs::is_regular_file(absolute)) {
    return refuse(llvm::sys::fs::exists(path) ? "is not a file" : "does not exist; build it first");
  }
  void* library = dlopen(absolute.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    llvm::StringRef why = dlerror(); // NOLINT(concurrency-mt-unsafe): glibc keeps it for each thread
    if (why.contains("undefined symbol") && why.split("undefined symbol").second.contains("ceuc")) {
      return refuse("was built for another version of ceuc; rebuild it against this one");
    }
    why.consume_front((absolute + ": ").str());
    return refuse("cannot be loaded: " + why);
  }
  const auto install = reinterpret_cast<Install>(dlsym(library, "ceucPlugin"));
  if (install == nullptr) {
    return refuse("has no CEU_PLUGIN entry point");
  }
  return install;
}

/// The values of the option, in either spelling.
std::vector<llvm::StringRef> valuesOf(llvm::StringRef flag, llvm::ArrayRef<std::string> arguments) {
  std::vector<llvm::StringRef> values;
  for (size_t i = 0; i < arguments.size() && arguments[i] != "--"; ++i) {
    const auto [name, value] = llvm::StringRef(arguments[i]).split('=');
    if (arguments[i] == flag && i + 1 < arguments.size()) {
      values.emplace_back(arguments[++i]);
    } else if (name == flag && arguments[i] != flag) {
      values.push_back(value);
    }
  }
  return values;
}

} // namespace

llvm::Error loadPlugins(Registry& registry, llvm::ArrayRef<std::string> arguments) {
  llvm::SmallPtrSet<void*, 4> installed;
  const auto install = [&](llvm::StringRef name, llvm::Expected<Install> entry) -> llvm::Error {
    if (!entry) {
      return entry.takeError();
    }
    if (installed.insert(reinterpret_cast<void*>(*entry)).second) {
      (*entry)(registry);
    }
    if (!registry.clashes().empty()) {
      return failure(BadUsage, "cannot load '" + name + "': " + registry.clashes().front());
    }
    return llvm::Error::success();
  };
  for (const llvm::StringRef list : valuesOf("--ext", arguments)) {
    for (const llvm::StringRef name : llvm::split(list, ',')) {
      if (auto error = install(name, findExtension(registry, name))) {
        return error;
      }
    }
  }
  for (const llvm::StringRef path : valuesOf("--load-plugin", arguments)) {
    if (auto error = install(path, openPlugin(path))) {
      return error;
    }
  }
  return llvm::Error::success();
}

} // namespace ceuc
