// Cuts text into tokens on demand. The parser drives it, since only the parser knows where C or Lua begins.
#pragma once

#include "ceuc/token.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/ADT/StringSet.h>

#include <string>
#include <vector>

namespace ceuc {
inline namespace frontend {

class Lexer {
public:
  explicit Lexer(std::string_view text);

  /// Makes `spelling` one token: a reserved word if it begins with a letter, else a symbol.
  void addToken(std::string_view spelling);
  /// The first token at or after `offset`.
  Token tokenAt(std::size_t offset) const;
  std::string_view text() const { return source; }

  /// Whether a preprocessor directive stands outside comments, C and Lua.
  bool hasDirective() const;

private:
  std::size_t skipTrivia(std::size_t offset, bool& startsLine, bool* sawDirective) const;
  std::size_t commentEnd(std::size_t offset) const;
  Token scan(std::size_t offset, bool* sawDirective) const;
  std::pair<TokenKind, std::size_t> classify(llvm::StringRef rest) const;
  TokenKind wordKind(llvm::StringRef word) const;
  std::pair<TokenKind, std::size_t> number(llvm::StringRef rest) const;

  llvm::StringRef source;
  llvm::StringSet<> keywords;
  std::vector<std::string> symbols;    ///< Those of several characters, longest first.
  std::vector<std::size_t> lastCloser; ///< By number of stars: one past the last comment end with that many.
};

/// What is wrong with an `Invalid` token, and what to write instead.
std::string explainInvalid(const Token& token);

/// The microseconds in one `unit` (h, min, s, ms or us); 0 for any other word.
std::int64_t microsecondsIn(std::string_view unit);

inline bool isOneOf(const Token& token, std::initializer_list<std::string_view> spellings) {
  return llvm::is_contained(spellings, token.text);
}

inline bool isWordCharacter(char c) {
  return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

} // namespace frontend
} // namespace ceuc
