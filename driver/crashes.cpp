#include "driver/crashes.hpp"

#include "ceuc/pipeline.hpp"
#include "ceuc/system.hpp"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <new>
#include <unistd.h>

namespace ceuc {
namespace {

/// A signal handler has no argument to find it by, so this is the driver's one global.
struct Reproducer {
  std::string path;
  std::string contents;
  std::string advice;
};
Reproducer* armed = nullptr;

void put(int file, llvm::StringRef text) {
  while (!text.empty()) {
    const ssize_t written = write(file, text.data(), text.size());
    text = written > 0 ? text.substr(written) : "";
  }
}

[[noreturn]] void die(const char* why) {
  put(STDERR_FILENO, "ceuc: internal error: ");
  if (const char* pass = runningPass()) {
    for (const char* piece : {"pass '", pass, "' failed: "}) {
      put(STDERR_FILENO, piece);
    }
  }
  put(STDERR_FILENO, why);
  put(STDERR_FILENO, "\n");
  leaveReproducer();
  _exit(InternalFault);
}

void onSignal(int number) { die(number == SIGABRT ? "an assertion does not hold" : "a crash"); }

[[noreturn]] void onNoMemory() {
  put(STDERR_FILENO, "ceuc: error: there is not enough memory to compile this program\n");
  _exit(Rejected);
}

} // namespace

void catchCrashes() {
  // The handler needs a stack of its own, for when the fault is that the stack has run out.
  static char spare[size_t{1} << 16U];
  const stack_t stack{spare, 0, sizeof spare};
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = onSignal;
  action.sa_flags = SA_ONSTACK | SA_RESETHAND;
  for (const int number : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT}) {
    sigaction(number, &action, nullptr);
  }
  std::set_new_handler(onNoMemory);
  llvm::remove_bad_alloc_error_handler();
  llvm::install_bad_alloc_error_handler([](void*, const char*, bool) { onNoMemory(); });
  llvm::remove_fatal_error_handler();
  llvm::install_fatal_error_handler([](void*, const char* why, bool) { die(why); });
}

void armReproducer(const Compilation& compilation) {
  static Reproducer reproducer;
  llvm::SmallString<128> path;
  llvm::sys::fs::createUniquePath("ceuc-crash-%%%%%%.ceu", path, /*MakeAbsolute=*/true);
  std::string flags;
  for (const std::string& argument : compilation.options.arguments) {
    if (!llvm::is_contained(compilation.options.files, argument) && !llvm::StringRef(argument).contains('\n')) {
      flags += " " + argument;
    }
  }
  reproducer.path = path.str().str();
  reproducer.contents =
      compilation.sources.files().front().text + "\n// ceuc failed on this with the flags:" + flags + "\n";
  reproducer.advice = "ceuc: note: this is a fault in ceuc or in a plugin. The program and the flags are in " +
                      reproducer.path + ", which `ceuc reduce` can shrink\n";
  armed = &reproducer;
}

void leaveReproducer() {
  const int file = armed != nullptr ? open(armed->path.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0600) : -1;
  if (file >= 0) {
    put(file, armed->contents);
    close(file);
    put(STDERR_FILENO, armed->advice);
  }
}

} // namespace ceuc
