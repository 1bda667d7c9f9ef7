// Compares two dumps by patience: lines that occur once on each side are matched first, and then the gaps between them.
#include "ceuc/printer.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

#include <utility>

namespace ceuc {
namespace {

/// Lines `[before, beforeEnd)` of the old text, against `[after, afterEnd)` of the new.
struct Gap {
  int before;
  int beforeEnd;
  int after;
  int afterEnd;
};

class Differ {
public:
  Differ(llvm::ArrayRef<PrintedLine> before, llvm::ArrayRef<PrintedLine> after)
      : old(number(before)), now(number(after)) {}

  std::vector<DiffLine> run() {
    compare({0, static_cast<int>(old.size()), 0, static_cast<int>(now.size())});
    return std::move(result);
  }

private:
  /// A gap with no unique line gets the best match only if its table is this small.
  static constexpr size_t largestTable = size_t{1} << 22U;

  std::vector<int> number(llvm::ArrayRef<PrintedLine> lines) {
    std::vector<int> numbered;
    for (const PrintedLine& line : lines) {
      numbered.push_back(numbers.try_emplace(llvm::StringRef(line.text).ltrim(), numbers.size()).first->second);
    }
    return numbered;
  }

  void compare(Gap gap) {
    while (gap.before < gap.beforeEnd && gap.after < gap.afterEnd && old[gap.before] == now[gap.after]) {
      result.push_back({gap.before++, gap.after++});
    }
    int tail = 0;
    for (; gap.before < gap.beforeEnd && gap.after < gap.afterEnd && old[gap.beforeEnd - 1] == now[gap.afterEnd - 1];
         ++tail) {
      --gap.beforeEnd;
      --gap.afterEnd;
    }
    const std::vector<DiffLine> anchors = longestRisingRun(uniquePairs(gap));
    if (anchors.empty()) {
      compareByTable(gap);
    } else {
      for (const DiffLine anchor : anchors) {
        compare({gap.before, anchor.before, gap.after, anchor.after});
        result.push_back(anchor);
        gap.before = anchor.before + 1;
        gap.after = anchor.after + 1;
      }
      compare(gap);
    }
    for (int i = 0; i < tail; ++i) {
      result.push_back({gap.beforeEnd + i, gap.afterEnd + i});
    }
  }

  std::vector<DiffLine> uniquePairs(Gap gap) const {
    constexpr int repeated = -2;
    llvm::DenseMap<int, DiffLine> seen;
    for (int i = gap.before; i < gap.beforeEnd; ++i) {
      const auto [entry, isNew] = seen.try_emplace(old[i], DiffLine{i, -1});
      entry->second.before = isNew ? i : repeated;
    }
    for (int i = gap.after; i < gap.afterEnd; ++i) {
      if (const auto entry = seen.find(now[i]); entry != seen.end()) {
        entry->second.after = entry->second.after == -1 ? i : repeated;
      }
    }
    std::vector<DiffLine> pairs;
    for (int i = gap.before; i < gap.beforeEnd; ++i) {
      if (const DiffLine pair = seen.lookup(old[i]); pair.before >= 0 && pair.after >= 0) {
        pairs.push_back(pair);
      }
    }
    return pairs;
  }

  static std::vector<DiffLine> longestRisingRun(const std::vector<DiffLine>& pairs) {
    std::vector<int> ends;
    std::vector<int> previous(pairs.size(), -1);
    for (int i = 0; i < static_cast<int>(pairs.size()); ++i) {
      const auto place = llvm::partition_point(ends, [&](int end) { return pairs[end].after < pairs[i].after; });
      previous[i] = place == ends.begin() ? -1 : *std::prev(place);
      if (place == ends.end()) {
        ends.push_back(i);
      } else {
        *place = i;
      }
    }
    std::vector<DiffLine> run;
    for (int i = ends.empty() ? -1 : ends.back(); i >= 0; i = previous[i]) {
      run.push_back(pairs[i]);
    }
    std::reverse(run.begin(), run.end());
    return run;
  }

  void compareByTable(Gap gap) {
    const size_t width = gap.afterEnd - gap.after + 1;
    const size_t cells = (gap.beforeEnd - gap.before + 1) * width;
    std::vector<uint16_t> table(cells <= largestTable ? cells : 0);
    const auto common = [&, origin = gap](int i, int j) -> uint16_t& {
      return table[(i - origin.before) * width + (j - origin.after)];
    };
    for (int i = gap.beforeEnd - 1; !table.empty() && i >= gap.before; --i) {
      for (int j = gap.afterEnd - 1; j >= gap.after; --j) {
        common(i, j) = old[i] == now[j] ? common(i + 1, j + 1) + 1 : std::max(common(i + 1, j), common(i, j + 1));
      }
    }
    while (!table.empty() && gap.before < gap.beforeEnd && gap.after < gap.afterEnd) {
      if (old[gap.before] == now[gap.after]) {
        result.push_back({gap.before++, gap.after++});
      } else if (common(gap.before + 1, gap.after) >= common(gap.before, gap.after + 1)) {
        result.push_back({gap.before++, -1});
      } else {
        result.push_back({-1, gap.after++});
      }
    }
    while (gap.before < gap.beforeEnd) {
      result.push_back({gap.before++, -1});
    }
    while (gap.after < gap.afterEnd) {
      result.push_back({-1, gap.after++});
    }
  }

  llvm::StringMap<int> numbers;
  std::vector<int> old;
  std::vector<int> now;
  std::vector<DiffLine> result;
};

} // namespace

std::vector<DiffLine> diffLines(llvm::ArrayRef<PrintedLine> before, llvm::ArrayRef<PrintedLine> after) {
  return Differ(before, after).run();
}

std::string printDiff(llvm::ArrayRef<PrintedLine> before, llvm::ArrayRef<PrintedLine> after) {
  constexpr size_t context = 3;
  const std::vector<DiffLine> lines = diffLines(before, after);
  std::string text;
  bool skipping = false;
  for (size_t i = 0; i < lines.size(); ++i) {
    const size_t first = i - std::min(i, context);
    const auto around = llvm::makeArrayRef(lines).slice(first).take_front(i - first + context + 1);
    if (llvm::none_of(around, [](DiffLine line) { return line.before < 0 || line.after < 0; })) {
      skipping = true;
      continue;
    }
    text += std::exchange(skipping, false) && !text.empty() ? "...\n" : "";
    if (lines[i].after < 0) {
      text += "- " + before[lines[i].before].text + "\n";
    } else {
      text += (lines[i].before < 0 ? "+ " : "  ") + after[lines[i].after].text + "\n";
    }
  }
  return text;
}

} // namespace ceuc
