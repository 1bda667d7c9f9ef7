// Runs other programs, and our own work on a deep stack.
#include "ceuc/system.hpp"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Program.h>
#include <llvm/Support/raw_ostream.h>
#include <llvm/Support/thread.h>

#include <chrono>
#include <csignal>
#include <sys/wait.h>
#include <thread>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ceuc {
namespace {

constexpr int timedOut = 124;
constexpr int signalled = 128;
constexpr unsigned largeStack = 512U << 20U;

/// `llvm::sys::Wait` tells neither the signal that ended a program nor 126 and 127 from a failure to start it.
int waitFor(pid_t child, unsigned seconds) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + std::chrono::seconds(seconds);
  int status = 0;
  while (true) {
    const pid_t ended = waitpid(child, &status, seconds == 0 ? 0 : WNOHANG);
    if (ended == child || (ended < 0 && errno != EINTR)) {
      return WIFSIGNALED(status) ? signalled + WTERMSIG(status) : WEXITSTATUS(status);
    }
    if (seconds != 0 && Clock::now() > deadline) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      return timedOut;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

llvm::Optional<llvm::StringRef> redirection(const std::optional<std::string>& path, bool written) {
  if (!path) {
    return {};
  }
  // LLVM opens the file without emptying it.
  if (written && llvm::sys::fs::is_regular_file(*path)) {
    std::error_code ignored;
    const llvm::raw_fd_ostream emptied(*path, ignored);
  }
  return llvm::StringRef(*path);
}

} // namespace

llvm::Expected<int> runProgram(llvm::ArrayRef<std::string> command, const Launch& launch) {
  if (command.empty() || command.front().empty()) {
    return failure(BadUsage, "the command to run is empty");
  }
  const llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(command.front());
  if (!path) {
    return failure(BadUsage, "cannot find `" + command.front() + "`: install it, or put it on the PATH");
  }
  llvm::outs().flush();
  const std::vector<llvm::StringRef> arguments(command.begin(), command.end());
  const llvm::Optional<llvm::StringRef> streams[] = {redirection(launch.input, false), redirection(launch.output, true),
                                                     redirection(launch.errors, true)};
  std::string problem;
  bool failed = false;
  const llvm::sys::ProcessInfo child = llvm::sys::ExecuteNoWait(*path, arguments, {}, streams, 0, &problem, &failed);
  if (failed) {
    return failure(BadUsage, "cannot run `" + command.front() + "`: " + problem);
  }
  return waitFor(child.Pid, launch.seconds);
}

void onLargeStack(llvm::function_ref<void()> work) {
  static thread_local bool onOne = false;
  if (onOne) {
    work();
    return;
  }
#ifdef __GLIBC__
  // A thread's own heap would grow a few pages at a time, by a system call each.
  mallopt(M_ARENA_MAX, 1); // NOLINT(concurrency-mt-unsafe): no other thread runs yet
#endif
  llvm::thread(llvm::Optional<unsigned>(largeStack), [work] {
    onOne = true;
    work();
  }).join();
}

} // namespace ceuc
