// Greedy reduction to a fixed point. Every edit that is kept makes the case simpler, so it ends.
#include "driver/reduce/shrink.hpp"

#include "driver/reduce/outline.hpp"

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

/// Texts with one operand made a constant, one group made its operand, or a clause left out.
std::vector<std::string> simplerTexts(const std::string& text) {
  const std::vector<std::string_view> tokens = tokensOf(text);
  std::vector<std::string> simpler;
  const auto replace = [&](size_t first, size_t last, std::string_view with) {
    simpler.push_back(std::string(text.data(), tokens[first].data()).append(with) +
                      std::string(tokens[last].end(), text.data() + text.size()));
  };
  const auto constants = [&](size_t first, size_t last) {
    for (const char* constant : {"0", "1", "true"})
      replace(first, last, constant);
  };
  std::vector<size_t> open;
  for (size_t at = 1; at < tokens.size(); ++at) {
    const std::string_view token = tokens[at];
    if (token == "=" && tokens.back() == ";" && at + 3 < tokens.size()) {
      constants(at + 1, tokens.size() - 2);
      if (tokens[at + 1] == "spawn" || tokens[at + 1] == "await")
        simpler.emplace_back(tokens[at + 1].data());
    } else if (token == "(") {
      open.push_back(at);
    } else if (token == ")" && !open.empty()) {
      if (at > open.back() + 2) {
        constants(open.back(), at);
        constants(open.back() + 1, at - 1);
        replace(open.back(), at, tokens[open.back() + 1]);
      }
      open.pop_back();
    } else if (token == "," && at + 1 < tokens.size()) {
      replace(at, at + 1, "");
      replace(at - 1, at, "");
    } else if (token == "until" || token == "throws") {
      replace(at, tokens.size() - 2, "");
    } else if (llvm::isAlpha(token.front()) && llvm::isDigit(token.back())) {
      constants(tokens[at - 1] == "." && at > 1 ? at - 2 : at, at);
    }
  }
  return simpler;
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
    if (candidate == best)
      return true;
    if (!tried.insert(candidate.program + '\0' + candidate.inputs).second || !fails(candidate))
      return false;
    best = std::move(candidate);
    if (improved)
      improved(best);
    return true;
  }

  bool keepProgram() { return keep({textOf(program), best.inputs}); }

  template <class T, class Test> bool tryValue(T& place, T value, const Test& holds) {
    std::swap(place, value);
    if (holds())
      return true;
    place = std::move(value);
    return false;
  }

  template <class T> bool tryEdit(T& place, T value) {
    return tryValue(place, std::move(value), [&] { return keepProgram(); });
  }

  /// Drops ever shorter runs of items, last first, so that uses go before their declarations.
  template <class T, class Test> void dropChunks(std::vector<T>& items, const Test& holds) {
    for (size_t size = items.size(); size > 0; size = size > 2 ? (size + 1) / 2 : size - 1)
      for (size_t end = items.size(); end >= size;)
        end -= tryValue(items, spliced(items, end - size, size), holds) || size > 2 ? size : 1;
  }

  void shrinkScript() {
    auto steps = linesOf(best.inputs);
    dropChunks(steps, [&] { return keep({best.program, joinLines(steps)}); });
  }

  void shrinkBlock(Outline& block) {
    dropChunks(block, [&] { return keepProgram(); });
    for (size_t at = block.size(); at-- > 0;) {
      if (block[at].size() == 1 || unwrap(block, at))
        continue;
      for (size_t part = block[at].size() - 2; part > 0; --part)
        tryEdit(block[at], spliced(block[at], part, 1));
      for (Clause& part : block[at])
        shrinkBlock(part.block);
    }
  }

  /// Replaces a compound statement by one of its blocks, or drops its first block.
  bool unwrap(Outline& block, size_t at) {
    const Statement compound = block[at];
    for (size_t part = 0; part + 1 < compound.size(); ++part) {
      Outline inner = compound[part].block;
      if (!inner.empty() && tryEdit(block, spliced(block, at, 1, inner)))
        return true;
      // A jump at the end of the block may have nowhere to go any more.
      if (inner.size() > 1 && tryEdit(block, spliced(block, at, 1, spliced(inner, inner.size() - 1, 1))))
        return true;
    }
    if (compound.size() > 3) {
      Statement rest = spliced(compound, 0, 1);
      rest.front().text = compound.front().text;
      tryEdit(block[at], rest);
    }
    return false;
  }

  void simplifyTexts(Outline& block) {
    for (Statement& statement : block)
      for (Clause& part : statement) {
        while (simplify(part.text)) {
        }
        simplifyTexts(part.block);
      }
  }

  bool simplify(std::string& text) {
    for (std::string& simpler : simplerTexts(text))
      if (tryEdit(text, std::move(simpler)))
        return true;
    // Fewer kinds of input leave fewer declarations.
    for (const char* word : {"await ", "watching ", "every "})
      if (text.starts_with(word))
        return tryFirstInput(text, word);
    return false;
  }

  bool tryFirstInput(std::string& text, const std::string& word) {
    for (const Statement& statement : program) {
      const auto tokens = tokensOf(statement.front().text);
      if (tokens.size() != 4 || tokens.front() != "input")
        continue;
      const std::string simpler = word + std::string(tokens[2]) + (text.back() == ';' ? ";" : " do");
      return simpler != text && tryEdit(text, simpler);
    }
    return false;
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
