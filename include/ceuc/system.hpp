// Files, other programs, and the failures that end a command.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/ADT/Twine.h>
#include <llvm/Support/Error.h>

#include <optional>
#include <string>
#include <vector>

namespace ceuc {

/// The exit statuses of `ceuc`.
enum Status : int { Succeeded = 0, Rejected = 1, BadUsage = 2, InternalFault = 70, RuntimeError = 134 };

/// Ends a command with one line, `ceuc: error: MESSAGE`, and a status. An empty message has been reported already.
struct Failure : llvm::ErrorInfo<Failure> {
  Failure(int exitStatus, std::string text) : status(exitStatus), message(std::move(text)) {}
  void log(llvm::raw_ostream& out) const override;
  std::error_code convertToErrorCode() const override;

  int status;
  std::string message;
  static char ID; // NOLINT(readability-identifier-naming): llvm::ErrorInfo looks for this name
};

llvm::Error failure(int status, const llvm::Twine& message);
/// Prints the error's line on stderr, and gives its status.
int report(llvm::Error error);

/// A file under `runtime/`, such as `c/host.c`, which must exist. `rules/PASS` is the comment that heads a pass.
llvm::StringRef embedded(llvm::StringRef path);
std::optional<llvm::StringRef> findEmbedded(llvm::StringRef path);
/// The paths that start with `prefix`, in order.
std::vector<llvm::StringRef> embeddedUnder(llvm::StringRef prefix);

/// `-` is stdin.
llvm::Expected<std::string> readFile(llvm::StringRef path);
/// Writes all of the file, or leaves it as it was. `-` is stdout, and a device or a pipe is written in place.
llvm::Error writeFile(llvm::StringRef path, llvm::StringRef contents, bool executable = false);

/// A new folder, which is removed with all that it holds.
class TemporaryFolder {
public:
  static llvm::Expected<TemporaryFolder> create();
  TemporaryFolder(TemporaryFolder&& other) noexcept : folder(std::move(other.folder)) { other.folder.clear(); }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(TemporaryFolder&&) = delete;
  ~TemporaryFolder();

  const std::string& path() const { return folder; }
  std::string file(const llvm::Twine& name) const { return (folder + "/" + name).str(); }

private:
  explicit TemporaryFolder(std::string path) : folder(std::move(path)) {}
  std::string folder;
};

/// Files to use in place of our own streams, and how long to wait.
struct Launch {
  std::optional<std::string> input{};
  std::optional<std::string> output{};
  std::optional<std::string> errors{};
  /// 0 is for ever. A program that takes longer is killed, and its status is 124.
  unsigned seconds = 0;
};

/// Runs a program from the PATH, with no shell, and gives its exit status: 128 + N if signal N ended it.
llvm::Expected<int> runProgram(llvm::ArrayRef<std::string> command, const Launch& launch = {});
/// Splits text into words and removes quotes as `sh` does, and expands nothing.
std::vector<std::string> splitWords(llvm::StringRef text);

/// The folder that holds `bin/`, `lib/` and `share/ceuc/`, in a build or an installation.
std::string installationFolder();
/// The `ceuc` of that folder.
std::string ceucExecutable();

/// Runs `work` on a thread whose stack is deep enough for the deepest tree that the parser accepts.
void onLargeStack(llvm::function_ref<void()> work);

} // namespace ceuc
