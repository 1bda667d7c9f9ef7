// Tries a program on the passes and the backends, and blames the first that gets it wrong.
#pragma once

#include "ceuc/behaviour.hpp"
#include "driver/reduce/verdict.hpp"

#include <memory>

namespace ceuc::wasm {
class Server;
}

namespace ceuc::testing {

/// The flags of a command line that say how to compile, such as plugins and edits to the pipeline.
std::vector<std::string> compilerFlags(const Registry& registry, const Options& options, bool withPlugins);
/// The options of a command line, as a trial compiles with them.
Options optionsFor(const Options& options, const Trial& trial);

/// It runs the passes in this process, so use it through a `Sandbox`.
class Judge {
public:
  /// Hears of each step outside the passes, which takes the blame if the process dies.
  using Announce = std::function<void(llvm::StringRef step, const Trial&)>;

  /// `folder` is for its own files.
  Judge(const Registry& known, const Options& chosen, std::string folder, Announce listener);
  ~Judge();

  Verdict judge(const Request& request);

private:
  llvm::Error judgePasses(const Request& request, const Trial& trial, Verdict& verdict);
  llvm::Expected<bool> endsWell(const Request& request, const Trial& trial);
  llvm::Expected<Job> prepare(Compilation& compilation, const TestCase& test, const Trial& trial);
  llvm::Expected<Behaviour> runOnWasm(Compilation& compilation, const Program& program, const TestCase& test);
  llvm::Expected<Behaviour> runAsCommand(const TestCase& test, const Trial& trial);

  const Registry& registry;
  const Options& options;
  std::string scratch;
  Announce announce;
  Behaviour reference;
  std::unique_ptr<wasm::Server> node;
};

} // namespace ceuc::testing
