#include "backends/interp/real-clock.hpp"

#include <llvm/Support/raw_ostream.h>

#include <array>
#include <chrono>

#include <poll.h>
#include <unistd.h>

namespace ceuc::interp {
namespace {

constexpr int64_t longestSleep = 1'000'000;

class RealClock {
public:
  explicit RealClock(Host& driven) : host(driven), inputs(driven.inputs()) {}

  void play() {
    host.boot();
    while (!host.hasEnded() && (open || !unread.empty() || host.wantsRound() || host.timeToDeadline())) {
      host.renewSteps();
      sleep();
      const int64_t now = elapsed();
      host.advance(now - std::exchange(told, now));
      if (hasLine()) {
        takeLine();
      }
      if (host.wantsRound()) {
        host.runRound();
      }
    }
  }

private:
  int64_t elapsed() const {
    return std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now() - start).count();
  }
  bool hasLine() const { return told >= deafUntil && unread.find('\n') != std::string::npos; }

  /// Until a timer is due or stdin has something to say.
  void sleep() {
    const int64_t now = elapsed();
    int64_t wait = std::min(longestSleep, host.timeToDeadline().value_or(longestSleep) - (now - told));
    wait = told < deafUntil ? std::min(wait, deafUntil - now) : wait;
    wait = host.wantsRound() || hasLine() ? 0 : std::max<int64_t>(wait, 0);
    if (wait > 0) {
      host.streams.printed->flush();
      if (host.streams.trace != nullptr) {
        host.streams.trace->flush();
      }
    }
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const bool reading = open && unread.find('\n') == std::string::npos;
    if (poll(&input, reading ? 1 : 0, static_cast<int>((wait + 999) / 1000)) <= 0) {
      return;
    }
    std::array<char, 4096> buffer{};
    const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
    open = count > 0;
    unread += open ? std::string(buffer.data(), static_cast<size_t>(count)) : "\n";
  }

  void takeLine() {
    const size_t length = unread.find('\n') + 1;
    const host::Script line = host::parseScript(unread.substr(0, length), "", inputs);
    unread.erase(0, length);
    ++lineNumber;
    if (!line.error.empty()) {
      // The message cites line 1 of a file with no name.
      llvm::errs() << "<stdin>:" << lineNumber << ':' << llvm::StringRef(line.error).split(":1:").second.rtrim()
                   << '\n';
      return;
    }
    for (const host::Step& step : line.steps) {
      if (step.input) {
        host.send(step);
      } else {
        deafUntil = told + std::min(step.microseconds, INT64_MAX - told);
      }
    }
  }

  Host& host;
  const std::vector<host::EventType> inputs;
  const std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  /// How much time the program knows to have passed.
  int64_t told = 0;
  int64_t deafUntil = 0;
  bool open = !inputs.empty();
  std::string unread;
  unsigned lineNumber = 0;
};

} // namespace

void playInRealTime(Host& host) { RealClock(host).play(); }

} // namespace ceuc::interp
