// From the arguments to the exit status.
#include "ceuc/abi.hpp"
#include "ceuc/compiler.hpp"
#include "driver/arguments.hpp"
#include "driver/builtins.hpp"
#include "driver/compile.hpp"
#include "driver/crashes.hpp"
#include "driver/help.hpp"
#include "driver/plugins.hpp"
#include "driver/reference/reference.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/raw_ostream.h>

#include <mutex>

namespace ceuc {
namespace {

/// Registering fills in the tables of forms, which all threads share.
llvm::Expected<std::unique_ptr<Registry>> makeRegistry(llvm::ArrayRef<std::string> arguments) {
  static std::mutex tables;
  const std::lock_guard lock(tables);
  auto registry = std::make_unique<Registry>();
  addBuiltins(*registry);
  if (!registry->clashes().empty()) {
    return llvm::createStringError(llvm::inconvertibleErrorCode(), registry->clashes().front());
  }
  if (auto error = loadPlugins(*registry, arguments)) {
    return error;
  }
  return registry;
}

llvm::Expected<int> dispatch(llvm::ArrayRef<std::string> arguments) {
  auto made = makeRegistry(arguments);
  if (!made) {
    return made.takeError();
  }
  const Registry& registry = **made;
  const Command* command = llvm::find_if(registry.allCommands(), [&](const Command& each) {
    return !arguments.empty() && each.name == arguments.front();
  });
  command = command != registry.allCommands().end() ? command : nullptr;
  auto options = command != nullptr ? parseArguments(registry, arguments.drop_front(), command->name)
                                    : parseArguments(registry, arguments, "");
  if (!options) {
    return options.takeError();
  }
  if (options->has("help")) {
    printHelp(registry, command, llvm::outs());
    return Succeeded;
  }
  if (options->has("version")) {
    llvm::outs() << "ceuc " CEUC_VERSION "\n";
    return Succeeded;
  }
  if (command != nullptr) {
    return command->run(registry, *options);
  }
  for (const Action& action : registry.allActions()) {
    if (options->has(action.option)) {
      return action.run(registry, *options);
    }
  }
  return compileFile(registry, *options);
}

} // namespace

llvm::Expected<Invocation> parseCommandLine(llvm::ArrayRef<std::string> arguments, llvm::StringRef command) {
  auto registry = makeRegistry(arguments);
  if (!registry) {
    return registry.takeError();
  }
  auto options = parseArguments(**registry, arguments, command);
  if (!options) {
    return options.takeError();
  }
  return Invocation{std::move(*registry), std::move(*options)};
}

int runMain(llvm::function_ref<llvm::Expected<int>()> work) {
  llvm::errs().enable_colors(llvm::errs().has_colors());
  int status = Succeeded;
  onLargeStack([&] {
    catchCrashes();
    llvm::Expected<int> result = work();
    status = result ? *result : report(result.takeError());
  });
  llvm::outs().flush();
  if (llvm::outs().has_error()) {
    const std::error_code error = llvm::outs().error();
    llvm::outs().clear_error();
    return report(failure(BadUsage, "cannot write to stdout: " + error.message()));
  }
  return status;
}

int runCommandLine(llvm::ArrayRef<std::string> arguments) {
  return runMain(
      [&] { return reference::isReferenceCommand(arguments) ? reference::run(arguments) : dispatch(arguments); });
}

} // namespace ceuc
