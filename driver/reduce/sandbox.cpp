#include "driver/reduce/sandbox.hpp"

#include "driver/reduce/judge.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Errno.h>
#include <llvm/Support/raw_ostream.h>

#include <array>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ceuc::testing {
namespace {

/// In processor time, so that a busy machine does not look like a hang.
constexpr time_t secondsForOneProgram = 20;
constexpr llvm::StringLiteral stepMark = "step: ";
constexpr llvm::StringLiteral hangMark = "it does not end\n";

/// Writes values as bytes, or reads them back. Both ends are the same executable.
struct Message {
  std::string bytes{};
  bool reads = false;
  size_t next = 0;

  void raw(void* value, size_t size) {
    if (reads) {
      std::memcpy(value, bytes.data() + std::exchange(next, next + size), size);
    } else {
      bytes.append(static_cast<const char*>(value), size);
    }
  }
  template <class... T> void fields(T&... values) { (field(values), ...); }
  template <class T> void field(T& value) {
    static_assert(std::is_scalar_v<T>);
    raw(&value, sizeof value);
  }
  template <class Container> void length(Container& items) {
    size_t size = items.size();
    field(size);
    items.resize(size);
  }
  void field(std::string& text) {
    length(text);
    raw(text.data(), text.size());
  }
  template <class T> void field(std::vector<T>& items) {
    length(items);
    for (T& item : items) {
      field(item);
    }
  }
  void field(Trial& trial) { fields(trial.backend, trial.tuned); }
  void field(Request& it) {
    fields(it.test.program, it.test.inputs, it.trials, it.lastPass, it.maxSteps, it.everyPass);
  }
  void field(Verdict& it) {
    fields(it.kind, it.culprit, it.detail, it.trial, it.transcript, it.status, it.steps, it.forms, it.passes);
  }
};

/// A dead peer shows in the next `receive`.
template <class T> void transmit(int channel, T value) {
  Message payload;
  payload.field(value);
  Message framed;
  framed.field(payload.bytes);
  for (llvm::StringRef rest = framed.bytes; !rest.empty();) {
    const ssize_t sent = llvm::sys::RetryAfterSignal(-1, send, channel, rest.data(), rest.size(), MSG_NOSIGNAL);
    rest = sent < 0 ? "" : rest.substr(sent);
  }
}

bool receiveBytes(int channel, void* target, size_t size) {
  for (auto* at = static_cast<char*>(target); size > 0;) {
    const ssize_t got = llvm::sys::RetryAfterSignal(-1, read, channel, at, size);
    if (got <= 0) {
      return false;
    }
    at += got;
    size -= got;
  }
  return true;
}

template <class T> bool receive(int channel, T& value) {
  size_t size = 0;
  if (!receiveBytes(channel, &size, sizeof size)) {
    return false;
  }
  Message message{std::string(size, '\0'), true};
  if (!receiveBytes(channel, message.bytes.data(), size)) {
    return false;
  }
  message.field(value);
  return true;
}

void logStep(llvm::StringRef step, const Trial& trial) {
  llvm::errs() << (stepMark + step + " " + trial.backend + (trial.tuned ? "\n" : " -O0\n")).str();
}

/// The driver's handler of crashes then names the pass.
void onHang(int /*signal*/) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, hangMark.data(), hangMark.size());
  std::abort();
}

} // namespace

llvm::Expected<std::unique_ptr<Sandbox>> Sandbox::create(const Registry& registry, const Options& options) {
  llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
  if (!folder) {
    return folder.takeError();
  }
  return std::unique_ptr<Sandbox>(new Sandbox(registry, options, std::move(*folder)));
}

Sandbox::~Sandbox() { stop(); }

void Sandbox::start() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    return;
  }
  llvm::outs().flush();
  const int forked = fork();
  channel = forked == 0 ? ends[0] : ends[1];
  close(forked == 0 ? ends[1] : ends[0]);
  if (forked == 0) {
    serve();
  }
  child = std::max(forked, 0);
}

void Sandbox::stop() {
  // Younger workers hold copies of the channel, so closing it would not be enough.
  shutdown(channel, SHUT_RDWR);
  close(std::exchange(channel, -1));
  if (child != 0) {
    llvm::sys::RetryAfterSignal(-1, waitpid, std::exchange(child, 0), nullptr, 0);
  }
}

void Sandbox::serve() {
  // What a crash leaves behind goes with the folder.
  setenv("TMPDIR", folder.path().c_str(), 1);
  dup2(open(folder.file("log").c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600), STDERR_FILENO);
  std::signal(SIGPROF, onHang);
  {
    Judge judge(registry, options, folder.path(), logStep);
    for (Request request; receive(channel, request);) {
      const itimerval limit{{0, 0}, {secondsForOneProgram, 0}};
      if (ftruncate(STDERR_FILENO, 0) != 0 || setitimer(ITIMER_PROF, &limit, nullptr) != 0) {
        break;
      }
      transmit(channel, judge.judge(request));
    }
  }
  _exit(0);
}

void Sandbox::submit(const Request& request) {
  if (child == 0) {
    start();
  }
  if (child != 0) {
    transmit(channel, request);
  }
}

Verdict Sandbox::collect() {
  Verdict verdict;
  return child != 0 && receive(channel, verdict) ? verdict : autopsy();
}

Verdict Sandbox::judge(const Request& request) {
  submit(request);
  return collect();
}

Verdict Sandbox::autopsy() {
  const bool started = child != 0;
  stop();
  const std::string log = llvm::expectedToOptional(readFile(folder.file("log"))).getValueOr("");
  const auto [step, said] = llvm::StringRef(log).rsplit(stepMark).second.split('\n');
  if (!started || step.empty()) {
    return {Verdict::Kind::Unable, "", "cannot start a process to run the passes in"};
  }
  const llvm::StringRef pass = said.split("internal error: pass '").second.split('\'').first;
  const auto [name, trial] = step.split(' ');
  Verdict verdict{Verdict::Kind::Crashes, (pass.empty() ? name : pass).str(), said.rtrim().str()};
  if (said.contains(hangMark)) {
    verdict.detail = "it has not ended after " + std::to_string(secondsForOneProgram) + " seconds";
  }
  verdict.trial = {trial.split(' ').first.str(), !trial.endswith("-O0")};
  return verdict;
}

size_t Sandbox::awaitAny(llvm::ArrayRef<Sandbox*> busy) {
  llvm::SmallVector<pollfd> channels;
  for (const Sandbox* sandbox : busy) {
    if (sandbox->child == 0) {
      return channels.size();
    }
    channels.push_back({sandbox->channel, POLLIN, 0});
  }
  llvm::sys::RetryAfterSignal(-1, poll, channels.data(), channels.size(), -1);
  const auto* ready = llvm::find_if(channels, [](const pollfd& each) { return each.revents != 0; });
  return ready != channels.end() ? ready - channels.begin() : 0;
}

} // namespace ceuc::testing
