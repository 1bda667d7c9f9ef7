#include "frontend/foreign-text.hpp"

#include "frontend/lexer.hpp"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace ceuc {
inline namespace frontend {
namespace {

using llvm::StringRef;

std::size_t lineEnd(StringRef text, std::size_t offset) { return std::min(text.find('\n', offset), text.size()); }

/// The offset after the quoted text at `offset`; `offset` itself if there is none that closes on its line.
std::size_t quotedEnd(StringRef text, std::size_t offset) {
  const char quote = text[offset];
  if (quote != '"' && quote != '\'') {
    return offset;
  }
  for (std::size_t at = offset + 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == quote) {
      return at + 1;
    }
    if (text[at] == '\\') {
      ++at;
    }
  }
  return offset;
}

/// The offset after the C comment, string or character at `offset`; `offset` itself if there is none.
std::size_t cOpaqueEnd(StringRef text, std::size_t offset) {
  if (text.substr(offset).startswith("//")) {
    return lineEnd(text, offset);
  }
  if (text.substr(offset).startswith("/*")) {
    return std::min(text.find("*/", offset + 2), text.size() - 2) + 2;
  }
  return quotedEnd(text, offset);
}

/// The offset of an `end` or `end;` that is the last word of the line at `offset`; `npos` if there is none.
std::size_t trailingEnd(StringRef text, std::size_t offset) {
  StringRef line = text.slice(offset, lineEnd(text, offset)).rtrim("; \t");
  const bool found = line.consume_back("end") && (line.empty() || llvm::isSpace(line.back()));
  return found ? offset + line.size() : StringRef::npos;
}

} // namespace

std::size_t directiveEnd(StringRef text, std::size_t offset) {
  std::size_t end = lineEnd(text, offset);
  while (end < text.size() && text[end - 1] == '\\') {
    end = lineEnd(text, end + 1);
  }
  return end;
}

// The block ends at the word `end` where a C declaration could begin, or at one on its first line that is
// not being declared. If `#if` leaves brackets unbalanced there is
// no such place, and the first `end` that is alone on its line serves.
std::size_t nativeBlockEnd(StringRef text, std::size_t offset) {
  std::size_t alone = StringRef::npos;
  int depth = 0;
  bool firstLine = true;
  char last = ';';
  for (std::size_t at = offset; at < text.size();) {
    const char c = text[at];
    if (const std::size_t end = cOpaqueEnd(text, at); end != at) {
      at = end;
    } else if (c == '#') {
      if (const std::size_t closing = trailingEnd(text, at); firstLine && closing != StringRef::npos) {
        return closing;
      }
      at = directiveEnd(text, at);
    } else if (isWordCharacter(c)) {
      const StringRef word = text.substr(at).take_while(isWordCharacter);
      const bool isDeclarator =
          StringRef(";=,([").contains(text.substr(at + word.size()).ltrim(' ').take_front()) && last != ';';
      if (word == "end" && depth <= 0 && (StringRef(";})\n").contains(last) || (firstLine && !isDeclarator))) {
        return at;
      }
      if (word == "end" && last == '\n' && alone == StringRef::npos && trailingEnd(text, at) == at) {
        alone = at;
      }
      if (word == "native" && alone != StringRef::npos && text.substr(at).startswith("native/p")) {
        break;
      }
      at += word.size();
      last = 'a';
    } else {
      depth += static_cast<int>(c == '{' || c == '(') - static_cast<int>(c == '}' || c == ')');
      firstLine &= c != '\n';
      if (c == '\n' || !llvm::isSpace(c)) {
        last = c;
      }
      ++at;
    }
  }
  return alone;
}

std::optional<ForeignText> ForeignText::openedAt(StringRef text, std::size_t offset) {
  StringRef rest = text.substr(offset);
  if (rest.startswith("{")) {
    return ForeignText(text, offset + 1, "}");
  }
  if (!rest.consume_front("[")) {
    return std::nullopt;
  }
  const StringRef level = rest.take_while([](char c) { return c == '='; });
  if (!rest.substr(level.size()).startswith("[")) {
    return std::nullopt;
  }
  return ForeignText(text, offset + level.size() + 2, "]" + level.str() + "]");
}

// Strings and comments hide braces and `@`. Nothing hides the end of Lua, as in Lua's own long brackets.
std::size_t ForeignText::opaqueEnd() const {
  if (closer == "}") {
    return cOpaqueEnd(text, offset);
  }
  const std::size_t end = text.substr(offset).startswith("--") ? lineEnd(text, offset) : quotedEnd(text, offset);
  return std::min(text.take_front(end).find(closer, offset), end);
}

ForeignText::Stop ForeignText::read(std::string& piece) {
  std::size_t opaqueUntil = offset;
  for (; offset < text.size(); piece += text[offset++]) {
    if (offset >= opaqueUntil) {
      opaqueUntil = opaqueEnd();
    }
    const StringRef rest = text.substr(offset);
    if (rest.startswith("@@")) {
      ++offset;
    } else if (offset < opaqueUntil) {
      continue;
    } else if (rest[0] == '@') {
      ++offset;
      return Stop::Splice;
    } else if (rest.startswith(closer)) {
      if (depth == 0) {
        offset += closer.size();
        return Stop::Closed;
      }
      --depth;
    } else if (rest[0] == '{' && closer == "}") {
      ++depth;
    }
  }
  return Stop::Unclosed;
}

std::size_t ForeignText::skip() {
  std::string ignored;
  while (read(ignored) == Stop::Splice) {
    ignored.clear();
  }
  return offset;
}

} // namespace frontend
} // namespace ceuc
