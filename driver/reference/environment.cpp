#include "driver/reference/environment.hpp"

#include "backends/c/unit.hpp"
#include "ceuc/system.hpp"

#include <llvm/Support/Regex.h>

namespace ceuc::reference {
namespace {

struct HostFiles {
  std::string types;
  std::string threads;
  std::string main;
};

llvm::Expected<HostFiles> readHostFiles(const Options& flags) {
  HostFiles files{embedded("env/types.h").str(), "", ""};
  for (const auto& [flag, text] : {std::pair{"env-types", &files.types}, std::pair{"env-threads", &files.threads},
                                   std::pair{"env-main", &files.main}}) {
    if (!flags.has(flag)) {
      continue;
    }
    llvm::Expected<std::string> read = readFile(flags.value(flag));
    if (!read) {
      return read.takeError();
    }
    const bool marked = flags.value("ceu-line-directives") != "false";
    llvm::StringRef contents = *read;
    contents.consume_front("\xEF\xBB\xBF");
    *text = (marked ? "#line 1 " + c::quoted(flags.value(flag)) + "\n" : "") + contents.str() + "\n" +
            (marked ? "#line 1 \"<ceuc>\"\n" : "");
  }
  return files;
}

/// Whether the host speaks v0.30's interface, a chain of handlers, and not master's macros.
bool wantsHandlers(const Options& flags, const HostFiles& files, llvm::StringRef program) {
  if (flags.has("env-api")) {
    return flags.value("env-api") == "v0.30";
  }
  const llvm::StringRef main = files.main;
  const bool mainHasHandlers = main.contains("tceu_callback");
  const bool mainHasMacros = llvm::Regex("#[ \t]*define[ \t]+ceu_callback_").match(main);
  if (mainHasHandlers != mainHasMacros) {
    return mainHasHandlers;
  }
  if (program.contains("tceu_callback") || flags.value("ceu-features-isr") == "true") {
    return true;
  }
  // A sketch includes the output, so all that we see of it is its types, among which `none` came after v0.30.
  const llvm::StringRef types = files.types;
  return main.empty() && types.contains("typedef") && !types.contains("none");
}

} // namespace

llvm::Expected<std::string> joinEnvironment(const Options& flags, llvm::StringRef program) {
  llvm::Expected<HostFiles> files = readHostFiles(flags);
  if (!files) {
    return files.takeError();
  }
  const auto [opening, rest] = program.split(c::handlersMarker);
  const auto [natives, closing] = rest.split(c::mainMarker);
  if (closing.empty()) {
    return failure(BadUsage, "'" + flags.value("env-ceu") + "' is not what the --ceu phase of this compiler writes");
  }
  const std::string first = files->types + files->threads;
  if (!wantsHandlers(flags, *files, program)) {
    return (first + opening + natives + files->main + closing).str();
  }
  // The chain settles every callback, so assertions work in `native/pre` too.
  const std::string chain =
      (embedded("c/handlers.h") + embedded("c/handler-callbacks.h") + embedded("c/assert.h")).str();
  return (first + embedded("c/handler-features.h") + opening + chain + natives + closing +
          embedded("c/handler-entries.h") + files->main)
      .str();
}

} // namespace ceuc::reference
