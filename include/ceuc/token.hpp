// The tokens that the parser and its hooks see.
#pragma once

#include <cstdint>
#include <string_view>

namespace ceuc {

enum class TokenKind : std::uint8_t {
  End,         ///< The end of the text.
  Keyword,     ///< A reserved word.
  Name,        ///< `count`: begins in lower case.
  External,    ///< `KEY`: all in upper case.
  Abstraction, ///< `Point`: begins in upper case and has a lower-case letter.
  Native,      ///< `_printf`
  Number,      ///< `10`, `0x1F`, `1.5e3`
  Time,        ///< `1s500ms`
  String,      ///< With its quotes, and its escapes as written.
  Symbol,      ///< Punctuation, an operator, or a lone `_`.
  Invalid,     ///< Text that is no token.
};

struct Token {
  TokenKind kind = TokenKind::End;
  bool startsLine = false;
  std::uint32_t offset = 0; ///< In the preprocessed text; `Parser::position` maps it to the user's file.
  std::string_view text;

  std::uint32_t end() const { return offset + static_cast<std::uint32_t>(text.size()); }
  bool isWord() const { return kind >= TokenKind::Keyword && kind <= TokenKind::Native; }
  bool is(std::string_view spelling) const { return text == spelling; }
};

} // namespace ceuc
