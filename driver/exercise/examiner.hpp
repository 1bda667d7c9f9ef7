// Sets the programs that a pass is examined on, and tries an answer on them.
#pragma once

#include "ceuc/behaviour.hpp"
#include "driver/reduce/sandbox.hpp"

#include <optional>

namespace ceuc {

/// A program that ceuc's own pass changes, and what it does.
struct Question {
  std::string name;
  TestCase test;
  std::string transcript;
  int status = 0;
  /// Whether only a backend can run it, after some pass or from the start.
  bool needsBackend = false;
};

class Examiner {
public:
  /// Refuses a pass that rewrites nothing. `answer` takes its place, if it is not empty.
  static llvm::Expected<std::unique_ptr<Examiner>> create(const Registry& registry, const Options& options,
                                                          llvm::StringRef pass, llvm::StringRef answer);

  const RegisteredPass& pass() const { return *original; }
  /// The flags without which the pass does not run, each after a space.
  llvm::StringRef flags() const { return neededFlags; }

  /// Those of the written examples that the pass changes.
  std::vector<Question> examples();
  /// The first `count` of the fuzzer's programs that it changes, or fewer if they are rare.
  std::vector<Question> generated(size_t count);
  /// Nothing if the program cannot be judged, or the pass leaves it alone.
  std::optional<Question> ask(std::string name, const TestCase& test);
  /// What the answer gets wrong, or nothing.
  std::optional<std::string> mark(const Question& question);

private:
  Examiner(const Registry& known, const RegisteredPass& examined) : registry(known), original(&examined) {}

  llvm::Error findFlags();
  testing::Request requestFor(const TestCase& test) const;
  llvm::Expected<Behaviour> runOnBackend(const Options& options, const TestCase& test) const;

  const Registry& registry;
  const RegisteredPass* original;
  std::string answerName;
  std::string neededFlags;
  /// With ceuc's own pass, and with the answer. A sandbox refers to its options.
  Options ours;
  Options theirs;
  std::unique_ptr<testing::Sandbox> ourSandbox;
  std::unique_ptr<testing::Sandbox> theirSandbox;
};

/// Whether a pass of ceuc's own gives another tree than it takes, and so is more than a check.
bool rewrites(const RegisteredPass& pass);
/// The forms that a pass takes and must not give.
std::vector<const Form*> formsRemovedBy(const PassInfo& pass);

} // namespace ceuc
