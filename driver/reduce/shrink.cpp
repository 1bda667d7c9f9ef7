// Greedy reduction to a fixed point. Every edit that is kept makes the case simpler, so it ends.
#include "driver/reduce/shrink.hpp"

#include "driver/reduce/edits.hpp"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>
#include <utility>

namespace ceuc::testing {
namespace {

std::vector<std::string> linesOf(llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> lines;
  text.split(lines, '\n', -1, false);
  return {lines.begin(), lines.end()};
}

std::string joinLines(const std::vector<std::string>& lines) {
  return lines.empty() ? "" : llvm::join(lines, "\n") + "\n";
}

/// `items` with `count` of them, from `at`, replaced.
template <class T> std::vector<T> spliced(std::vector<T> items, size_t at, size_t count, std::vector<T> with = {}) {
  const auto first = items.begin() + static_cast<ptrdiff_t>(at);
  items.insert(items.erase(first, first + static_cast<ptrdiff_t>(count)), with.begin(), with.end());
  return items;
}

class Shrinker {
public:
  Shrinker(TestCase start, const std::function<bool(const TestCase&)>& fails,
           const std::function<void(const TestCase&)>& improved)
      : best(std::move(start)), fails(fails), improved(improved) {}

  TestCase run() {
    for (TestCase before; before != best;) {
      before = best;
      program = outlineOf(best.program);
      if (keepProgram()) {
        shrinkBlock(program);
        shrinkScript();
        editNames();
        if (const std::string output = shortestOutput(program); !output.empty()) {
          replaceByOutput(program, output);
        }
        simplifyTexts(program);
      } else { // The failure depends on the layout, or on a comment.
        auto lines = linesOf(best.program);
        dropChunks(lines, [&] { return keep({joinLines(lines), best.inputs}); });
        shrinkScript();
      }
    }
    return best;
  }

private:
  bool keep(TestCase candidate) {
    if (candidate == best) {
      return true;
    }
    if (!tried.insert(candidate.program + '\0' + candidate.inputs).second || !fails(candidate)) {
      return false;
    }
    best = std::move(candidate);
    if (improved) {
      improved(best);
    }
    return true;
  }

  bool keepProgram() { return keep({textOf(program), best.inputs}); }

  template <class T, class Test> bool tryValue(T& place, T value, const Test& holds) {
    std::swap(place, value);
    if (holds()) {
      return true;
    }
    place = std::move(value);
    return false;
  }

  template <class T> bool tryEdit(T& place, T value) {
    return tryValue(place, std::move(value), [&] { return keepProgram(); });
  }

  /// Drops ever shorter runs of items, last first, so that uses go before their declarations.
  template <class T, class Test> void dropChunks(std::vector<T>& items, const Test& holds) {
    for (size_t size = items.size(); size > 0; size = size > 2 ? (size + 1) / 2 : size - 1) {
      for (size_t end = items.size(); end >= size;) {
        end -= tryValue(items, spliced(items, end - size, size), holds) || size > 2 ? size : 1;
      }
    }
  }

  void shrinkScript() {
    auto steps = linesOf(best.inputs);
    dropChunks(steps, [&] { return keep({best.program, joinLines(steps)}); });
  }

  void shrinkBlock(Outline& block) {
    dropChunks(block, [&] { return keepProgram(); });
    for (size_t at = block.size(); at-- > 0;) {
      if (block[at].size() == 1 || unwrap(block, at)) {
        continue;
      }
      for (size_t part = block[at].size() - 2; part > 0; --part) {
        tryEdit(block[at], spliced(block[at], part, 1));
      }
      for (Clause& part : block[at]) {
        shrinkBlock(part.block);
      }
    }
  }

  /// Replaces a compound statement by one of its blocks, or drops its first block.
  bool unwrap(Outline& block, size_t at) {
    const Statement compound = block[at];
    for (size_t part = 0; part + 1 < compound.size(); ++part) {
      Outline inner = compound[part].block;
      if (!inner.empty() && tryEdit(block, spliced(block, at, 1, inner))) {
        return true;
      }
      // A jump at the end of the block may have nowhere to go any more.
      if (inner.size() > 1 && tryEdit(block, spliced(block, at, 1, spliced(inner, inner.size() - 1, 1)))) {
        return true;
      }
    }
    if (compound.size() > 3) {
      Statement rest = spliced(compound, 0, 1);
      rest.front().text = compound.front().text;
      tryEdit(block[at], rest);
    }
    return false;
  }

  void simplifyTexts(Outline& block) {
    for (Statement& statement : block) {
      for (Clause& part : statement) {
        while (simplify(part.text)) {
        }
        simplifyTexts(part.block);
      }
    }
  }

  bool simplify(std::string& text) {
    for (std::string& simpler : simplerTexts(text)) {
      if (tryEdit(text, std::move(simpler))) {
        return true;
      }
    }
    return false;
  }

  void editNames() {
    for (bool changed = true; changed;) {
      changed = anyEditOfNames(program, [&](Outline edited) { return tryEdit(program, std::move(edited)); });
    }
  }

  /// What a statement does often matters only because it shows, and then the program's shortest output will do.
  void replaceByOutput(Outline& block, const std::string& output) {
    for (Statement& statement : block) {
      if (statement.size() > 1 || statement.front().text.size() > output.size()) {
        tryEdit(statement, Statement{{output, {}}});
      }
      for (Clause& clause : statement) {
        replaceByOutput(clause.block, output);
      }
    }
  }

  TestCase best;
  Outline program;
  llvm::StringSet<> tried;
  const std::function<bool(const TestCase&)>& fails;
  const std::function<void(const TestCase&)>& improved;
};

} // namespace

TestCase shrink(TestCase start, const std::function<bool(const TestCase&)>& fails,
                const std::function<void(const TestCase&)>& improved) {
  return Shrinker(std::move(start), fails, improved).run();
}

} // namespace ceuc::testing
