#include "driver/reduce/outline.hpp"

#include <algorithm>
#include <llvm/ADT/StringExtras.h>
#include <utility>

namespace ceuc::testing {
namespace {

constexpr size_t shortLine = 64;

bool isWordPart(char c) { return llvm::isAlnum(c) || c == '_'; }

size_t lengthThrough(std::string_view text, std::string_view closer) {
  const size_t at = text.find(closer, 1);
  return at == std::string_view::npos ? text.size() : at + closer.size();
}

size_t tokenLength(std::string_view text) {
  const char first = text.front();
  size_t at = 1;
  if (isWordPart(first)) {
    while (at < text.size() && isWordPart(text[at])) {
      ++at;
    }
  } else if (first == '"' || first == '\'' || first == '#') {
    const char closer = first == '#' ? '\n' : first;
    while (at < text.size() && text[at] != closer) {
      at += text[at] == '\\' ? 2 : 1;
    }
    at += first == '#' ? 0 : 1;
  } else if (first == '{') {
    for (int depth = 1; at < text.size() && depth > 0; ++at) {
      depth += static_cast<int>(text[at] == '{') - static_cast<int>(text[at] == '}');
    }
  } else if (text.starts_with("[[")) {
    return lengthThrough(text, "]]");
  }
  return std::min(at, text.size());
}

class Outliner {
public:
  explicit Outliner(std::string_view text) : tokens(tokensOf(text)) {}

  Outline all() {
    Outline outline = block();
    while (next < tokens.size()) { // A stray `end` or `with` stays, as a statement.
      outline.push_back({{take(next + 1), {}}});
      for (Statement& statement : block()) {
        outline.push_back(std::move(statement));
      }
    }
    return outline;
  }

private:
  std::string_view at(size_t index) const { return index < tokens.size() ? tokens[index] : ""; }

  bool atBlockEnd() const {
    const std::string_view word = at(next);
    return word.empty() || word == "end" || word == "with" || word == "else" || word == "finalize" ||
           ((word == "pause" || word == "resume") && at(next + 1) == "with");
  }

  /// The tokens up to `end`, on one line but for the preprocessor's.
  std::string take(size_t end) {
    std::string text;
    for (end = std::min(end, tokens.size()); next < end; ++next) {
      if (tokens[next].front() == '#' && !text.empty()) {
        text += '\n';
      } else if (!text.empty() && tokens[next - 1].end() != tokens[next].begin()) {
        text += tokens[next - 1].front() == '#' ? '\n' : ' ';
      }
      text += tokens[next];
    }
    return text;
  }

  size_t after(std::initializer_list<std::string_view> stops) const {
    const auto from = tokens.begin() + static_cast<ptrdiff_t>(next);
    return std::find_first_of(from, tokens.end(), stops.begin(), stops.end()) - tokens.begin() + 1;
  }

  Outline block() {
    Outline outline;
    while (!atBlockEnd()) {
      outline.push_back(statement());
    }
    return outline;
  }

  Statement statement() {
    if (at(next).front() == '#') {
      return {{take(next + 1), {}}};
    }
    if (at(next) == "native" && at(next + 3) == "do") {
      return {{take(after({"end"})), {}}};
    }
    size_t end = after({";", "do", "then", "with"});
    if (at(end - 1) == ";" || depth > maxDepth) {
      return {{take(end), {}}};
    }
    if (at(end) == "/" || (at(end) == "finalize" && at(end + 1) == "with")) {
      end += 2;
    }
    ++depth;
    Statement parts;
    while (true) {
      std::string header = take(end);
      parts.push_back({std::move(header), block()});
      if (at(next) == "end" || at(next).empty()) {
        break;
      }
      end = at(next) == "else" && at(next + 1) != "/" ? next + 1 : after({"with", "then"});
    }
    --depth;
    parts.push_back({take(next + (at(next + 1) == ";" ? 2 : 1)), {}});
    return parts;
  }

  static constexpr unsigned maxDepth = 1000;
  std::vector<std::string_view> tokens;
  size_t next = 0;
  unsigned depth = 0;
};

/// A short statement with at most one simple statement inside, on one line; or else nothing.
std::string onOneLine(const Statement& statement) {
  std::string line;
  size_t inner = 0;
  for (const Clause& part : statement) {
    line += (line.empty() ? "" : " ") + part.text;
    inner += part.block.size();
    for (const Statement& child : part.block) {
      if (inner > 1 || child.size() > 1 || child.front().text.starts_with("#")) {
        return "";
      }
      line += " " + child.front().text;
    }
  }
  return line.size() <= shortLine ? line : "";
}

void print(const Outline& outline, size_t indent, std::string& out) {
  for (const Statement& statement : outline) {
    if (const std::string line = onOneLine(statement); !line.empty()) {
      out.append(indent, ' ').append(line).push_back('\n');
      continue;
    }
    for (const Clause& part : statement) {
      out.append(indent, ' ').append(part.text).push_back('\n');
      print(part.block, indent + 4, out);
    }
  }
}

} // namespace

std::vector<std::string_view> tokensOf(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    size_t length = 1;
    if (text.starts_with("//")) {
      length = lengthThrough(text, "\n");
    } else if (text.starts_with("/*")) {
      length = lengthThrough(text, "*/");
    } else if (!llvm::isSpace(text.front())) {
      length = tokens.emplace_back(text.substr(0, tokenLength(text))).size();
    }
    text.remove_prefix(length);
  }
  return tokens;
}

Outline outlineOf(std::string_view text) { return Outliner(text).all(); }

std::string textOf(const Outline& outline) {
  std::string text;
  print(outline, 0, text);
  return text;
}

} // namespace ceuc::testing
