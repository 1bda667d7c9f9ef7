// Runs modules under Node: once, for `--run`, or many in one process.
#include "backends/wasm/backend.hpp"
#include "backends/wasm/bundle.hpp"
#include "backends/wasm/server.hpp"

#include <llvm/Support/Endian.h>
#include <llvm/Support/Errno.h>

#include <array>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ceuc::wasm {
namespace {

/// Writes an embedded module as one script, which Node starts sooner than it does modules, and gives the command.
llvm::Expected<std::vector<std::string>> nodeCommand(const TemporaryFolder& folder, llvm::StringRef script) {
  const std::string path = folder.file("host.cjs");
  if (llvm::Error error = writeFile(path, bundleScript(script))) {
    return error;
  }
  std::vector<std::string> command{"node", "--no-warnings"};
  // Otherwise each memory reserves 10 GiB of addresses.
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    command.emplace_back("--disable-wasm-trap-handler");
  }
  // Recursion and nested emits may go about as deep as in a C program.
  constexpr rlim_t usualStack = 8U << 20U;
  if (rlimit limit{}; getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur >= usualStack) {
    command.emplace_back("--stack-size=7000");
  }
  command.push_back(path);
  return command;
}

} // namespace

llvm::Expected<int> runModule(llvm::StringRef bytes, const Options& options) {
  llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
  if (!folder) {
    return folder.takeError();
  }
  auto command = nodeCommand(*folder, options.value("target") == "wasi" ? "wasm/node/wasi.js" : "wasm/node/run.js");
  if (!command) {
    return command.takeError();
  }
  command->push_back(folder->file("program.wasm"));
  if (llvm::Error error = writeFile(command->back(), bytes)) {
    return error;
  }
  command->push_back(Json::object({{"isManual", options.has("inputs") || options.value("clock") == "manual"},
                                   {"inputs", options.value("inputs")},
                                   {"trace", options.value("trace")},
                                   {"showResult", options.has("show-result")}})
                         .text());
  return runProgram(*command);
}

llvm::Expected<std::unique_ptr<Server>> Server::start() {
  llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
  if (!folder) {
    return folder.takeError();
  }
  auto command = nodeCommand(*folder, "wasm/node/serve.js");
  if (!command) {
    return command.takeError();
  }
  std::vector<char*> arguments;
  for (std::string& argument : *command) {
    arguments.push_back(argument.data());
  }
  arguments.push_back(nullptr);

  // Unlike a pipe, a socket can be written with no signal if Node has gone.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    return failure(BadUsage, "cannot connect to node: " + llvm::sys::StrError());
  }
  std::unique_ptr<Server> server(new Server(std::move(*folder)));
  server->channel = ends[0];
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  const int problem = posix_spawnp(&server->process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (problem != 0) {
    server->process = 0;
    return failure(BadUsage, "cannot run node: " + llvm::sys::StrError(problem));
  }
  return server;
}

Server::~Server() {
  close(channel);
  if (process != 0) {
    llvm::sys::RetryAfterSignal(-1, waitpid, process, nullptr, 0);
  }
}

/// Each part of a request or an answer is its length, in four bytes, and then its bytes.
bool Server::send(llvm::StringRef part) const {
  std::string framed(4, '\0');
  llvm::support::endian::write32le(framed.data(), part.size());
  framed += part;
  for (llvm::StringRef rest = framed; !rest.empty();) {
    const ssize_t sent = llvm::sys::RetryAfterSignal(-1, ::send, channel, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent <= 0) {
      return false;
    }
    rest = rest.drop_front(sent);
  }
  return true;
}

bool Server::receive(std::string& part) const {
  const auto fill = [&](size_t size) {
    part.resize(size);
    for (size_t done = 0; done < size;) {
      const ssize_t got = llvm::sys::RetryAfterSignal(-1, ::read, channel, part.data() + done, size - done);
      if (got <= 0) {
        return false;
      }
      done += got;
    }
    return true;
  };
  return fill(4) && fill(llvm::support::endian::read32le(part.data()));
}

llvm::Expected<Outcome> Server::run(llvm::StringRef moduleBytes, llvm::StringRef script, unsigned seconds) {
  Outcome outcome;
  std::string status;
  if (!send(moduleBytes) || !send(script) || !send(std::to_string(seconds)) || !receive(status) ||
      !receive(outcome.output) || !receive(outcome.errors) ||
      llvm::StringRef(status).getAsInteger(10, outcome.status)) {
    return failure(InternalFault, "node ended while it ran a module");
  }
  return outcome;
}

} // namespace ceuc::wasm
