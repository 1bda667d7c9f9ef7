// The comparison of dumps.
#include "ceuc/printer.hpp"

#include <gtest/gtest.h>

#include <random>

namespace ceuc {
namespace {

std::vector<PrintedLine> linesOf(llvm::StringRef letters) {
  std::vector<PrintedLine> lines;
  for (const char letter : letters) {
    lines.push_back({std::string(1, letter), {}});
  }
  return lines;
}

TEST(Diff, ShowsThreeLinesAroundAChange) {
  EXPECT_EQ(printDiff(linesOf("abcdefghi"), linesOf("abcdXfghi")), "  b\n  c\n  d\n- e\n+ X\n  f\n  g\n  h\n");
  EXPECT_EQ(printDiff(linesOf("abc"), linesOf("abc")), "");
}

TEST(Diff, VisitsEachLineOfBothTextsOnceAndInOrder) {
  std::mt19937 random(1);
  const auto someLines = [&] {
    std::string letters(random() % 30, ' ');
    for (char& letter : letters) {
      letter = static_cast<char>('a' + random() % 12);
    }
    return linesOf(letters);
  };
  for (int round = 0; round < 300; ++round) {
    const std::vector<PrintedLine> before = someLines();
    const std::vector<PrintedLine> after = someLines();
    DiffLine next{0, 0};
    for (const DiffLine line : diffLines(before, after)) {
      ASSERT_TRUE(line.before < 0 || line.before == next.before++);
      ASSERT_TRUE(line.after < 0 || line.after == next.after++);
      ASSERT_TRUE(line.before < 0 || line.after < 0 || before[line.before].text == after[line.after].text);
    }
    ASSERT_EQ(next.before, static_cast<int>(before.size()));
    ASSERT_EQ(next.after, static_cast<int>(after.size()));
  }
}

} // namespace
} // namespace ceuc
