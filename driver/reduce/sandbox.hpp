// Judges programs in a child process, so that a pass which crashes or hangs gets a verdict too.
#pragma once

#include "ceuc/registry.hpp"
#include "ceuc/system.hpp"
#include "driver/reduce/verdict.hpp"

#include <memory>

namespace ceuc::testing {

/// The child lives from one request to the next, and a new one follows a crash.
class Sandbox {
public:
  static llvm::Expected<std::unique_ptr<Sandbox>> create(const Registry& registry, const Options& options);
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  /// Each `submit` is followed by one `collect`; other sandboxes can work in between.
  void submit(const Request& request);
  Verdict collect();
  Verdict judge(const Request& request);

  /// Waits until one of the sandboxes, which all have a request, has its verdict, and gives its index.
  static size_t awaitAny(llvm::ArrayRef<Sandbox*> busy);

private:
  Sandbox(const Registry& known, const Options& chosen, TemporaryFolder scratch)
      : registry(known), options(chosen), folder(std::move(scratch)) {}

  void start();
  void stop();
  [[noreturn]] void serve();
  Verdict autopsy();

  const Registry& registry;
  const Options& options;
  TemporaryFolder folder;
  int child = 0;
  int channel = -1;
};

} // namespace ceuc::testing
