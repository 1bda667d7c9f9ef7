#include "driver/reduce/edits.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc::testing {
namespace {

/// How many earlier names each name may become, so that the edits grow in proportion to the program.
constexpr size_t mergesTried = 3;

struct Declaration {
  std::string keyword;
  std::string name;
  const Statement* statement;
};

void forEachStatement(const Outline& block, llvm::function_ref<void(const Statement&)> visit) {
  for (const Statement& statement : block) {
    visit(statement);
    for (const Clause& clause : statement) {
      forEachStatement(clause.block, visit);
    }
  }
}

/// A copy in which each statement, inner ones first, is replaced by what `edit` gives for it.
Outline edited(const Outline& block, llvm::function_ref<Outline(Statement)> edit) {
  Outline result;
  for (Statement statement : block) {
    for (Clause& clause : statement) {
      clause.block = edited(clause.block, edit);
    }
    llvm::append_range(result, edit(std::move(statement)));
  }
  return result;
}

bool isName(std::string_view token) { return llvm::isAlpha(token.front()); }
bool mentions(const Statement& statement, std::string_view name) {
  return llvm::is_contained(tokensOf(statement.front().text), name);
}

std::string renamed(const std::string& text, std::string_view from, std::string_view to) {
  std::string result = text;
  const std::vector<std::string_view> tokens = tokensOf(text);
  for (const std::string_view token : llvm::reverse(tokens)) {
    if (token == from) {
      result.replace(token.data() - text.data(), token.size(), to);
    }
  }
  return result;
}

/// Where a code's header lists its public fields, with the arrow before them; or else nothing.
std::string_view publicFields(std::string_view header) {
  const size_t start = header.find("-> (");
  const size_t end = header.find(')', start);
  return end == std::string_view::npos ? std::string_view() : header.substr(start, end + 1 - start);
}

std::vector<Declaration> declarationsIn(const Outline& program) {
  std::vector<Declaration> found;
  forEachStatement(program, [&](const Statement& statement) {
    const std::vector<std::string_view> tokens = tokensOf(statement.front().text);
    const std::string keyword(tokens.empty() ? "" : tokens.front());
    const bool isCode = keyword == "code";
    const auto end =
        llvm::find_if(tokens, [&](auto token) { return isCode ? token == "(" : token == "=" || token == ";"; });
    const bool declares = isCode || llvm::is_contained(llvm::split("var event pool input output", ' '), keyword);
    if (declares && end != tokens.end() && isName(end[-1])) {
      found.push_back({keyword, std::string(end[-1]), &statement});
    }
    if (const auto fields = tokensOf(isCode ? publicFields(statement.front().text) : ""); fields.size() > 4) {
      found.push_back({"field", std::string(fields.end()[-2]), &statement});
    }
  });
  return found;
}

Outline without(const Outline& program, const Declaration& dropped) {
  return edited(program, [&](Statement statement) -> Outline {
    std::string& header = statement.front().text;
    if (dropped.keyword == "field" && header == dropped.statement->front().text) {
      const std::string_view fields = publicFields(header);
      header.erase(fields.data() - header.data(), fields.size() + 1);
    }
    return mentions(statement, dropped.name) ? Outline() : Outline{statement};
  });
}

Outline merged(const Outline& program, const Declaration& dropped, const Declaration& kept) {
  return edited(program, [&](Statement statement) -> Outline {
    if (statement.front().text == dropped.statement->front().text) {
      return {};
    }
    for (Clause& clause : statement) {
      clause.text = renamed(clause.text, dropped.name, kept.name);
    }
    return {statement};
  });
}

/// The body in place of the one statement that invokes the code; nothing if there are more.
Outline inlined(const Outline& program, const Declaration& code) {
  const Outline body = edited(code.statement->front().block, [](Statement statement) -> Outline {
    for (Clause& clause : statement) {
      for (size_t at = 0; (at = clause.text.find("outer.", at)) != std::string::npos;) {
        clause.text.erase(at, std::string_view("outer.").size());
      }
    }
    return statement.front().text.starts_with("escape") ? Outline() : Outline{statement};
  });
  unsigned uses = 0;
  Outline result = edited(program, [&](Statement statement) -> Outline {
    if (!mentions(statement, code.name)) {
      return {statement};
    }
    if (statement.front().text.starts_with("code") || statement.front().text.starts_with("pool")) {
      return {};
    }
    ++uses;
    return mentions(statement, "spawn") ? Outline{{{"spawn do", body}, {"end", {}}}} : body;
  });
  return uses == 1 ? result : Outline();
}

} // namespace

std::vector<std::string> simplerTexts(const std::string& text) {
  const std::vector<std::string_view> tokens = tokensOf(text);
  std::vector<std::string> simpler;
  const auto replace = [&](size_t first, size_t last, std::string_view with) {
    simpler.push_back(std::string(text.data(), tokens[first].data()).append(with) +
                      std::string(tokens[last].end(), text.data() + text.size()));
  };
  const auto constants = [&](size_t first, size_t last) {
    for (const char* constant : {"0", "1", "true"}) {
      replace(first, last, constant);
    }
  };
  std::vector<size_t> open;
  std::string_view lastGroup = std::string_view(text).substr(0, 0);
  for (size_t at = 1; at < tokens.size(); ++at) {
    const std::string_view token = tokens[at];
    if (token == "=" && tokens.back() == ";" && at + 3 < tokens.size()) {
      constants(at + 1, tokens.size() - 2);
      if (tokens[at + 1] == "spawn" || tokens[at + 1] == "await") {
        simpler.emplace_back(tokens[at + 1].data());
      }
    } else if (token == "(") {
      open.push_back(at);
    } else if (token == ")" && !open.empty()) {
      if (at > open.back() + 2) {
        constants(open.back(), at);
        constants(open.back() + 1, at - 1);
        replace(open.back(), at, tokens[open.back() + 1]);
        if (lastGroup.data() > tokens[open.back()].data()) {
          replace(open.back(), at, lastGroup);
        }
      }
      lastGroup = {tokens[open.back()].data(), token.data() + 1};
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

// NOLINTNEXTLINE(performance-unnecessary-value-param): `accept` may change the caller's program
bool anyEditOfNames(Outline program, llvm::function_ref<bool(Outline)> accept) {
  const std::vector<Declaration> declarations = declarationsIn(program);
  for (auto each = declarations.rbegin(); each != declarations.rend(); ++each) {
    if (accept(without(program, *each))) {
      return true;
    }
    if (const Outline flat = each->keyword == "code" ? inlined(program, *each) : Outline();
        !flat.empty() && accept(flat)) {
      return true;
    }
    size_t merges = 0;
    for (auto earlier = each + 1; earlier != declarations.rend() && merges < mergesTried; ++earlier) {
      const bool alike = earlier->keyword == each->keyword && earlier->name != each->name && each->keyword != "field";
      merges += alike ? 1 : 0;
      if (alike && accept(merged(program, *each, *earlier))) {
        return true;
      }
    }
  }
  return false;
}

std::string shortestOutput(const Outline& program) {
  std::string shortest;
  forEachStatement(program, [&](const Statement& statement) {
    const std::string& text = statement.front().text;
    const std::vector<std::string_view> tokens = tokensOf(text);
    const bool emits = tokens.size() > 2 && tokens[0] == "emit" && tokens[1].front() >= 'A' && tokens[1].front() <= 'Z';
    if (emits && (shortest.empty() || text.size() < shortest.size())) {
      shortest = text;
    }
  });
  return shortest;
}

} // namespace ceuc::testing
