// Shrinks a failure that a sandbox has judged.
#pragma once

#include "driver/reduce/sandbox.hpp"

namespace ceuc::testing {

struct Reduction {
  TestCase test;
  Verdict verdict;
};

/// Keeps the kind of failure and its culprit.
Reduction reduceFailure(Sandbox& sandbox, const TestCase& test, const Verdict& verdict, uint64_t maxSteps);

/// The lines of its detail, indented.
std::string describe(const Verdict& verdict);
/// Such as "12 lines and 2 input steps".
std::string describeSize(const TestCase& test);

} // namespace ceuc::testing
