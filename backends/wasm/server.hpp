// One Node process that runs many modules, as starting Node costs more than most programs do.
#pragma once

#include "ceuc/system.hpp"

#include <memory>
#include <string>

namespace ceuc::wasm {

/// What `--run --inputs=SCRIPT --trace=- --show-result` would give: see `behaviourOf`. Out of time, the status is 124.
struct Outcome {
  int status = 0;
  std::string output;
  std::string errors;
};

class Server {
public:
  static llvm::Expected<std::unique_ptr<Server>> start();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  /// Waits for Node to end.
  ~Server();

  /// Fails only if Node has gone; start another server then.
  llvm::Expected<Outcome> run(llvm::StringRef moduleBytes, llvm::StringRef script, unsigned seconds = 10);

private:
  explicit Server(TemporaryFolder scripts) : folder(std::move(scripts)) {}

  bool send(llvm::StringRef part) const;
  bool receive(std::string& part) const;

  TemporaryFolder folder;
  int channel = -1;
  int process = 0;
};

} // namespace ceuc::wasm
