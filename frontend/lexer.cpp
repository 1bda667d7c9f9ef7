#include "frontend/lexer.hpp"

#include "frontend/foreign-text.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSwitch.h>
#include <llvm/Support/Locale.h>

#include <algorithm>

namespace ceuc {
inline namespace frontend {
namespace {

using llvm::StringRef;

constexpr llvm::StringLiteral reservedWords =
    "and as async atomic await bool break byte call catch code const continue data deterministic do dynamic else "
    "emit end escape event every false finalize FOREVER high hold if in input int integer is isr kill lock loop low "
    "lua native NEVER new no nohold none not nothing null off on or outer output par pause plain pool pos pre pure "
    "r32 r64 real recursive request resume s16 s32 s64 s8 sizeof spawn ssize static then thread throw throws "
    "traverse true u16 u32 u64 u8 uint until usize val var watching with yes";

constexpr llvm::StringLiteral punctuation = "()[]{}<>=+-*/%&|^~!?$.,:;@";

/// The length of a space that editors and web pages leave in text: no-break, thin, zero-width, or a stray BOM.
std::size_t unusualSpace(StringRef rest) {
  for (StringRef space :
       {"\xC2\xA0", "\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x8B", "\xE3\x80\x80", "\xEF\xBB\xBF"}) {
    if (rest.startswith(space)) {
      return space.size();
    }
  }
  return 0;
}

/// The length of a typographic quote, in UTF-8 or Windows-1252.
std::size_t curlyQuote(StringRef rest) {
  for (StringRef quote : {"\xE2\x80\x9C", "\xE2\x80\x9D", "\xE2\x80\x98", "\xE2\x80\x99", "\xE2\x80\x9E", "\x91",
                          "\x92", "\x93", "\x94"}) {
    if (rest.startswith(quote)) {
      return quote.size();
    }
  }
  return 0;
}

bool isLongDash(StringRef text) {
  return text.startswith("\xE2\x80\x93") || text.startswith("\xE2\x80\x94") || text.startswith("\xE2\x88\x92");
}

std::size_t wordLength(StringRef rest) { return rest.take_while(isWordCharacter).size(); }

std::size_t digitsFrom(StringRef text, std::size_t at) { return at + text.substr(at).take_while(llvm::isDigit).size(); }

/// The length of the decimal number that begins `rest`. It ends before `..`.
std::size_t decimalLength(StringRef rest) {
  std::size_t length = digitsFrom(rest, 0);
  if (rest.substr(length).startswith(".") && !rest.substr(length).startswith("..")) {
    length = digitsFrom(rest, length + 1);
  }
  if (rest.substr(length).startswith_insensitive("e")) {
    StringRef after = rest.substr(length + 1);
    const std::size_t digits = length + (after.startswith("+") || after.startswith("-") ? 2 : 1);
    if (digitsFrom(rest, digits) > digits) {
      length = digitsFrom(rest, digits);
    }
  }
  return length;
}

/// The length of `1h30min` at the start of `rest`, or 0.
std::size_t timeLength(StringRef rest) {
  std::size_t length = 0;
  while (length < rest.size() && llvm::isDigit(rest[length])) {
    length += decimalLength(rest.substr(length));
    const StringRef unit = rest.substr(length).take_while(llvm::isAlpha);
    if (microsecondsIn(unit) == 0) {
      return 0;
    }
    length += unit.size();
  }
  return wordLength(rest.substr(length)) == 0 ? length : 0;
}

/// Text that is no token: a quoted piece, or a run of letters that are not ASCII.
std::size_t invalidLength(StringRef rest) {
  if (const std::size_t open = rest[0] == '\'' ? 1 : curlyQuote(rest)) {
    for (std::size_t at = open; at < rest.size() && rest[at] != '\n'; ++at) {
      if (const std::size_t close = rest[at] == '\'' || rest[at] == '"' ? 1 : curlyQuote(rest.substr(at))) {
        return at + close;
      }
    }
    return open;
  }
  if (llvm::isASCII(rest[0]) && !isWordCharacter(rest[0])) {
    return 1;
  }
  return rest.take_while([](char c) { return !llvm::isASCII(c) || isWordCharacter(c); }).size();
}

std::pair<TokenKind, std::size_t> string(StringRef rest) {
  std::size_t at = 1;
  for (; at < rest.size() && rest[at] != '\n'; ++at) {
    if (rest[at] == '"') {
      return {TokenKind::String, at + 1};
    }
    if (rest[at] == '\\' && at + 1 < rest.size()) {
      ++at;
    }
  }
  return {TokenKind::Invalid, at};
}

} // namespace

Lexer::Lexer(std::string_view text)
    : source(text), symbols{"...", "..", "->", "<-", "==", "!=", "<=", ">=", "<<", ">>", "&&", "$$"} {
  for (StringRef word : llvm::split(reservedWords, ' ')) {
    keywords.insert(word);
  }
  for (std::size_t at = source.find("*/"); at != StringRef::npos; at = source.find("*/", at + 2)) {
    const std::size_t stars = at + 1 - source.take_front(at).rtrim('*').size();
    lastCloser.resize(std::max(lastCloser.size(), stars + 1));
    std::fill_n(lastCloser.begin(), stars + 1, at + 2);
  }
}

void Lexer::addToken(std::string_view spelling) {
  if (isWordCharacter(spelling.front())) {
    keywords.insert(spelling);
    return;
  }
  symbols.emplace_back(spelling);
  llvm::stable_sort(symbols, [](const std::string& a, const std::string& b) { return a.size() > b.size(); });
}

// A comment ends with as many stars as it began with, so that it can hold others. Where no such end follows, as
// after `/** text */`, it ends as in C.
std::size_t Lexer::commentEnd(std::size_t offset) const {
  const std::size_t body = std::min(source.find_first_not_of('*', offset + 1), source.size());
  std::size_t stars = body - offset - 1;
  if (stars > 1 && source.substr(body).startswith("/")) {
    return body + 1;
  }
  if (stars >= lastCloser.size() || lastCloser[stars] <= body) {
    stars = 1;
  }
  if (lastCloser.empty() || lastCloser[stars] <= body + 1) {
    return StringRef::npos;
  }
  const std::size_t at = source.find(std::string(stars, '*') + "/", body);
  return at == StringRef::npos ? at : at + stars + 1;
}

std::size_t Lexer::skipTrivia(std::size_t offset, bool& startsLine, bool* sawDirective) const {
  while (offset < source.size()) {
    const char c = source[offset];
    const char next = offset + 1 < source.size() ? source[offset + 1] : '\0';
    if (llvm::isSpace(c) || c == '\x1A') {
      startsLine |= c == '\n';
      ++offset;
    } else if (c == '/' && next == '/') {
      offset = std::min(source.find('\n', offset), source.size());
    } else if (c == '/' && next == '*') {
      const std::size_t end = commentEnd(offset);
      if (end == StringRef::npos) {
        break;
      }
      offset = end;
    } else if (c == '#' && next != '#' && startsLine) { // The preprocessor leaves its `#define` lines in.
      if (sawDirective != nullptr && !(offset == 0 && next == '!')) {
        *sawDirective = true;
      }
      offset = directiveEnd(source, offset);
    } else if (const std::size_t space = llvm::isASCII(c) ? 0 : unusualSpace(source.substr(offset))) {
      offset += space;
    } else {
      break;
    }
  }
  return offset;
}

TokenKind Lexer::wordKind(StringRef word) const {
  if (word[0] == '_') {
    return word.size() == 1 ? TokenKind::Symbol : TokenKind::Native;
  }
  if (keywords.contains(word)) {
    return TokenKind::Keyword;
  }
  const auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
  if (isLower(word[0])) {
    return TokenKind::Name;
  }
  return llvm::any_of(word, isLower) ? TokenKind::Abstraction : TokenKind::External;
}

std::pair<TokenKind, std::size_t> Lexer::number(StringRef rest) const {
  std::size_t length = decimalLength(rest);
  if (rest.startswith_insensitive("0x") && rest.size() > 2 && llvm::isHexDigit(rest[2])) {
    length = 2 + rest.drop_front(2).take_while(llvm::isHexDigit).size();
  }
  const StringRef suffix = rest.substr(length).take_while(isWordCharacter);
  if (suffix.empty() || keywords.contains(suffix)) {
    return {TokenKind::Number, length};
  }
  if (const std::size_t time = timeLength(rest)) {
    return {TokenKind::Time, time};
  }
  return {TokenKind::Invalid, length + suffix.size()};
}

std::pair<TokenKind, std::size_t> Lexer::classify(StringRef rest) const {
  const char c = rest[0];
  if (llvm::isDigit(c)) {
    return number(rest);
  }
  if (isWordCharacter(c)) {
    const StringRef after = rest.substr(wordLength(rest));
    if (!after.empty() && !llvm::isASCII(after[0]) && unusualSpace(after) + curlyQuote(after) == 0) {
      return {TokenKind::Invalid, invalidLength(rest)};
    }
    const StringRef word = rest.drop_back(after.size());
    return {wordKind(word), word.size()};
  }
  if (c == '"') {
    return string(rest);
  }
  if (c == '/' && rest.startswith("/*")) {
    return {TokenKind::Invalid, rest.size()};
  }
  for (const std::string& symbol : symbols) {
    if (symbol[0] == c && rest.startswith(symbol)) {
      return {TokenKind::Symbol, symbol.size()};
    }
  }
  if (punctuation.contains(c)) {
    return {TokenKind::Symbol, 1};
  }
  return {TokenKind::Invalid, invalidLength(rest)};
}

Token Lexer::scan(std::size_t offset, bool* sawDirective) const {
  Token token;
  token.startsLine = offset == 0;
  offset = std::min(skipTrivia(offset, token.startsLine, sawDirective), source.size());
  token.offset = static_cast<std::uint32_t>(offset);
  if (offset < source.size()) {
    const auto [kind, length] = classify(source.substr(offset));
    token.kind = kind;
    token.text = source.substr(offset, length);
  }
  return token;
}

Token Lexer::tokenAt(std::size_t offset) const { return scan(offset, nullptr); }

bool Lexer::hasDirective() const {
  if (!source.contains('#')) {
    return false;
  }
  bool found = false;
  Token previous;
  Token beforeThat;
  for (Token token = scan(0, &found); !found && token.kind != TokenKind::End;) {
    std::size_t end = token.end();
    if (token.is("do") && beforeThat.is("/") && (previous.is("pre") || previous.is("pos"))) {
      end = nativeBlockEnd(source, end);
    } else if (auto foreign = ForeignText::openedAt(source, token.offset)) {
      end = foreign->skip();
    }
    beforeThat = previous;
    previous = token;
    token = scan(end, &found);
  }
  return found;
}

std::string explainInvalid(const Token& token) {
  const StringRef text = token.text;
  const StringRef start = text.take_front(40);
  const std::string shown = llvm::sys::locale::columnWidth(start) < 0 ? "this" : "`" + start.str() + "`";
  if (text.startswith("/*")) {
    return "this comment has no closing `*/`";
  }
  if (text[0] == '"') {
    return "this string has no closing `\"` on its line";
  }
  if (text[0] == '\'') {
    return "Céu has no single quotes: write a string as \"text\", and a character as {'c'}";
  }
  if (text[0] == '\033') {
    return "this is a colour code of a terminal: copy the text without its colours";
  }
  if (text[0] == '#') {
    return "`#` begins a directive, first on its line, and `##` one in C; the length of a vector is `$v`";
  }
  if (curlyQuote(text) != 0) {
    return "this is a curly quote, as word processors write it: use the straight `\"`";
  }
  if (isLongDash(text)) {
    return "this is a long dash, as word processors write it: use the plain `-`";
  }
  if (llvm::isDigit(text[0])) {
    return shown + " is neither a number nor a time; the units of time are h, min, s, ms and us";
  }
  if (!llvm::isASCII(text)) {
    return shown + " has a character that is not ASCII; only strings and comments may";
  }
  if (!llvm::isPrint(text[0])) {
    return "stray control character 0x" + llvm::toHex(text) + "; is this a text file?";
  }
  return "stray " + shown;
}

std::int64_t microsecondsIn(std::string_view unit) {
  return llvm::StringSwitch<std::int64_t>(unit)
      .Case("h", 3'600'000'000)
      .Case("min", 60'000'000)
      .Case("s", 1'000'000)
      .Case("ms", 1'000)
      .Case("us", 1)
      .Default(0);
}

} // namespace frontend
} // namespace ceuc
