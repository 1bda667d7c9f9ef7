// How a program is tried, and what that shows.
#pragma once

#include "ceuc/generator.hpp"

namespace ceuc::testing {

/// One way to compile and run a program.
struct Trial {
  /// `interp` runs just the trees of the passes that lead to C.
  std::string backend = "interp";
  bool tuned = true;
};

/// The first trial is judged after every pass. The others are judged by their end, and pass by pass only if that is
/// wrong.
struct Request {
  TestCase test;
  std::vector<Trial> trials;
  /// Nothing after this pass matters, if it is one.
  std::string lastPass{};
  uint64_t maxSteps = 0;
  /// If not, the first trial too is judged by its end.
  bool everyPass = true;
};

struct Verdict {
  enum class Kind : uint8_t {
    /// Every pass and backend gives the same behaviour.
    Agrees,
    /// The interpreter cannot run the program to its end.
    Inconclusive,
    /// The program does not compile.
    Rejected,
    /// A tool is missing, or the flags are wrong, so that no program can be tried.
    Unable,
    /// `culprit` changes the program's behaviour.
    Diverges,
    /// `culprit` gives a tree that the verifier refuses.
    Breaks,
    /// `culprit` crashes or hangs.
    Crashes,
  };

  Kind kind = Kind::Agrees;
  /// A pass or a backend.
  std::string culprit{};
  std::string detail{};
  /// The one that failed.
  Trial trial{};
  /// What the program should print under `--trace=-` and exit with; the status is negative if that is not known.
  std::string transcript{};
  int status = -1;
  uint64_t steps = 0;
  /// The forms that the program had, in any language, and the passes that changed it.
  std::vector<std::string> forms{};
  std::vector<std::string> passes{};

  bool isFailure() const { return kind >= Kind::Diverges; }
  bool sameFailure(const Verdict& other) const { return kind == other.kind && culprit == other.culprit; }
  /// Such as "`lower-pools` changes what the program does".
  std::string headline() const;
};

} // namespace ceuc::testing
