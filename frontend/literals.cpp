// Numbers, strings and times.
#include "frontend/grammar.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/CheckedArithmetic.h>
#include <llvm/Support/ConvertUTF.h>

#include <cmath>

namespace ceuc {
inline namespace frontend {
namespace {

using llvm::StringRef;

bool isUnit(const Token& token) { return token.kind == TokenKind::Name && microsecondsIn(token.text) != 0; }

/// Takes at most `limit` digits from the front of `rest`. False if there are none.
bool takeDigits(StringRef& rest, unsigned radix, std::size_t limit, unsigned& value) {
  const StringRef digits = rest.take_front(limit).take_while([&](char c) { return llvm::hexDigitValue(c) < radix; });
  rest = rest.drop_front(digits.size());
  return !digits.getAsInteger(radix, value);
}

/// Decodes the escape whose backslash has been taken from `rest`, as C does. False if it is malformed.
bool takeEscape(StringRef& rest, std::string& bytes) {
  constexpr llvm::StringLiteral letters = "abefnrtv";
  constexpr llvm::StringLiteral meanings = "\a\b\033\f\n\r\t\v";
  constexpr unsigned largestByte = 0xFF;
  unsigned value = 0;
  if (takeDigits(rest, 8, 3, value)) {
    bytes += static_cast<char>(value);
    return value <= largestByte;
  }
  const char letter = rest.front();
  rest = rest.drop_front();
  if (letter == 'x') {
    const bool read = takeDigits(rest, 16, 2, value);
    bytes += static_cast<char>(value);
    return read;
  }
  if (letter == 'u' || letter == 'U') {
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> encoded{};
    char* end = encoded.data();
    const bool read = takeDigits(rest, 16, letter == 'u' ? 4 : 8, value) && llvm::ConvertCodePointToUTF8(value, end);
    bytes.append(encoded.data(), end);
    return read;
  }
  if (letter != '\n') {
    bytes += letters.contains(letter) ? meanings[letters.find(letter)] : letter;
  }
  return true;
}

/// The microseconds in `amount` units; none if they do not fit.
llvm::Optional<int64_t> microseconds(StringRef amount, int64_t unit) {
  if (int64_t whole = 0; !amount.getAsInteger(10, whole)) {
    return llvm::checkedMul(whole, unit);
  }
  double real = 0;
  const bool fits = llvm::to_float(amount, real) && real * static_cast<double>(unit) < 0x1p63;
  return fits ? llvm::Optional<int64_t>(std::llround(real * static_cast<double>(unit))) : llvm::None;
}

/// The microseconds in `1h30min`; none if they do not fit.
llvm::Optional<int64_t> microseconds(StringRef time, bool& ordered) {
  llvm::Optional<int64_t> total = 0;
  for (int64_t larger = INT64_MAX; total && !time.empty();) {
    const StringRef amount = time.take_front(time.find_first_of("hmsu"));
    const StringRef word = time.drop_front(amount.size()).take_while(llvm::isAlpha);
    const int64_t unit = microsecondsIn(word);
    ordered &= unit < std::exchange(larger, unit);
    const llvm::Optional<int64_t> part = microseconds(amount, unit);
    total = part ? llvm::checkedAdd(*total, *part) : llvm::None;
    time = time.drop_front(amount.size() + word.size());
  }
  return total;
}

} // namespace

const Exp* Grammar::number() {
  StringRef digits = take().text;
  const unsigned radix = digits.consume_front_insensitive("0x") ? 16 : 10;
  if (radix == 10 && digits.find_first_of(".eE") != StringRef::npos) {
    double real = 0;
    if (!llvm::to_float(digits, real) || std::isinf(real)) {
      complain(here, "literal-range", "this number is too large for `r64`");
    }
    return make<RealLiteral>(real);
  }
  uint64_t bits = 0;
  if (digits.getAsInteger(radix, bits)) {
    complain(here, "literal-range", "this integer does not fit 64 bits");
  }
  return make<IntLiteral>(static_cast<int64_t>(bits));
}

// Strings that stand side by side are joined, as the preprocessor's `#` needs.
const Exp* Grammar::string() {
  std::string bytes;
  while (at(TokenKind::String)) {
    for (StringRef rest = StringRef(take().text).drop_front().drop_back(); !rest.empty();) {
      const char c = rest.front();
      rest = rest.drop_front();
      if (c != '\\') {
        bytes += c;
      } else if (!takeEscape(rest, bytes)) {
        complain(position(previous), "invalid-token",
                 "this string has a malformed escape; write `\\\\` for a backslash");
      }
    }
  }
  return make<StringLiteral>(bytes);
}

bool Grammar::atDuration() const {
  return at(TokenKind::Time) || at(TokenKind::Number) || (at("(") && isUnit(afterGroup()));
}

const Exp* Grammar::duration() {
  if (at("(")) {
    const Exp* amount = primary();
    const auto* unit = llvm::find(spellingsOf(TimeUnit{}), isUnit(current) ? take().text : "us");
    acceptModifier("_");
    return make<Duration>(amount, static_cast<TimeUnit>(unit - spellingsOf(TimeUnit{}).begin()));
  }
  std::string time;
  while (at(TokenKind::Time) || at(TokenKind::Number)) {
    const Token amount = take();
    time += amount.text;
    if (amount.kind == TokenKind::Number && !isUnit(current)) {
      return missing("a unit of time: `h`, `min`, `s`, `ms` or `us`");
    }
    time += amount.kind == TokenKind::Number ? take().text : "";
  }
  bool ordered = true;
  const llvm::Optional<int64_t> total = microseconds(time, ordered);
  if (!ordered) {
    complain(here, "syntax", "a time has each unit once, the largest first, as in `1min30s`");
  } else if (!total || *total <= 0) {
    complain(here, "literal-range",
             total ? "a time must be at least `1us`" : "this time does not fit 64 bits of microseconds");
  }
  acceptModifier("_");
  return make<Duration>(make<IntLiteral>(total.getValueOr(1)), TimeUnit::Microseconds);
}

} // namespace frontend
} // namespace ceuc
