#include "frontend/advice.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSwitch.h>

namespace ceuc {
inline namespace frontend {
namespace {

using llvm::StringRef;

constexpr llvm::StringLiteral muse = "muse-loops";
constexpr llvm::StringLiteral pascalScript = "pascalscript-loops";
constexpr llvm::StringLiteral adAstra = "adastra-loops";

/// Whether the token comes, from `token` on, before the statement's header ends.
bool headerHas(const Lexer& lexer, Token token, std::string_view spelling) {
  while (token.kind != TokenKind::End && !isOneOf(token, {spelling, ";", "do", "then", "end"})) {
    token = lexer.tokenAt(token.end());
  }
  return token.is(spelling);
}

struct Use {
  Token token;
  StringRef what;
  StringRef extension;
};

/// The extension whose loop begins at `first`.
std::optional<Use> loopAt(const Lexer& lexer, const Token& first) {
  const Token second = lexer.tokenAt(first.end());
  const Token third = lexer.tokenAt(second.end());
  if (first.is("while") && headerHas(lexer, second, "do")) {
    return Use{first, "a `while` loop", muse};
  }
  if (first.is("for") && headerHas(lexer, second, "in")) {
    return Use{first, "a `for` loop", headerHas(lexer, second, "..") ? adAstra : muse};
  }
  if (first.is("do") && second.is("/") && third.is("loop")) {
    return Use{first, "`do/loop`", pascalScript};
  }
  if (first.is("loop") && second.is(".")) {
    return Use{first, "`loop.index`", pascalScript};
  }
  if (first.is("loop") && (second.is("(") || (second.is("/") && lexer.tokenAt(third.end()).is("(")))) {
    return Use{first, "a `loop` with a header in brackets", pascalScript};
  }
  return std::nullopt;
}

std::optional<Use> extensionUsed(const Slip& slip) {
  const bool assigned = slip.previous.is("=") && slip.found.is("loop");
  for (const Token& token : {slip.first, slip.found, slip.previous}) {
    if (std::optional<Use> use = loopAt(slip.lexer, token)) {
      return use;
    }
  }
  if (assigned) {
    return Use{slip.found, "a loop with a value", muse};
  }
  if (slip.first.is("while") && slip.previous.is("while")) {
    return Use{slip.first, "a loop that ends with `while`", muse};
  }
  if (slip.first.is("break") && !slip.found.startsLine && !slip.previous.is("/") &&
      (slip.found.kind != TokenKind::Keyword || isOneOf(slip.found, {"true", "false"})) &&
      slip.found.kind != TokenKind::End) {
    return Use{slip.first, "`break` with a value", muse};
  }
  if (slip.found.is("...")) {
    return Use{slip.found, "the range `[a ... b]`", pascalScript};
  }
  if (slip.found.is("..") && slip.previous.kind == TokenKind::Number) {
    return Use{slip.found, "the range `a .. b`", adAstra};
  }
  return std::nullopt;
}

} // namespace

std::optional<Need> extensionNeeded(const Slip& slip, const Options& options) {
  const std::optional<Use> use = extensionUsed(slip);
  if (!use || llvm::is_contained(options.list("ext"), use->extension)) {
    return std::nullopt;
  }
  return Need{use->token, (use->what + " needs `--ext=" + use->extension + "`").str()};
}

StringRef adviceFor(const Slip& slip) {
  const auto pair = [&](std::string_view a, std::string_view b) {
    return slip.previous.is(a) && slip.found.is(b) && slip.previous.end() == slip.found.offset;
  };
  if (pair("|", "|")) {
    return "write `or` to join two conditions";
  }
  if (pair("+", "=") || pair("-", "=") || pair("*", "=") || pair("/", "=") ||
      (slip.found.is(";") && slip.lexer.text().substr(0, slip.found.offset).ends_with("++"))) {
    return "write the assignment out, as in `x = x + 1`";
  }
  if (slip.found.is("=") && (slip.first.is("if") || slip.first.is("escape"))) {
    return "write `==` to compare two values";
  }
  if (slip.found.is("*") && isOneOf(slip.first, {"var", "code", "input", "output"})) {
    return "a pointer type is written `T&&`";
  }
  if (slip.found.is("[") && slip.first.is("var")) {
    return "a vector is declared as `var[N] T name`";
  }
  if (slip.found.is("{") && isOneOf(slip.first, {"if", "loop", "every", "code", "par", "watching"})) {
    return "braces hold C; a block of Céu runs from `do` or `then` to `end`";
  }
  if (slip.found.offset == slip.first.offset && slip.found.kind == TokenKind::External) {
    return "a name in upper case is an input or an output: `await` or `emit` it";
  }
  if (slip.found.offset == slip.first.offset && slip.found.kind == TokenKind::Abstraction) {
    return "a code is run by `call`, `await` or `spawn`, and a variable is declared by `var`";
  }
  if (slip.found.offset == slip.first.offset && isOneOf(slip.found, {"int", "bool", "byte", "real", "uint"})) {
    return "a declaration begins with `var`";
  }
  return llvm::StringSwitch<StringRef>(slip.found.text)
      .Case("&&", "write `and` to join two conditions; `&&x` is the address of `x`")
      .Case("!", "write `not` to negate a condition")
      .Case("->", "write `p:field` to reach a field through a pointer")
      .Cases("as", "is", "`as` and `is` take one operand, so use brackets: `(a + b) as int`, `a + (b as int)`")
      .Cases("await", "emit", "spawn", slip.found.startsLine ? "" : "this is a statement: assign its value first")
      .Case("async", "write `await async`, or `spawn async/isr`")
      .Case("FOREVER", slip.first.is("code") ? "a code that never ends has the result `NEVER`" : "")
      .Default("");
}

StringRef keywordMeant(const Slip& slip) {
  if (slip.first.kind != TokenKind::Name || slip.previous.offset != slip.first.offset) {
    return "";
  }
  const StringRef word = slip.first.text;
  const StringRef foreign = llvm::StringSwitch<StringRef>(word)
                                .Case("return", "escape")
                                .Cases("elseif", "elif", "elsif", "else/if")
                                .Cases("function", "def", "code/call")
                                .Cases("local", "let", "var")
                                .Case("struct", "data")
                                .Default("");
  if (!foreign.empty()) {
    return foreign;
  }
  for (const StringRef keyword : {"await", "break", "catch", "code", "continue", "data", "emit", "escape", "event",
                                  "every", "input", "loop", "native", "output", "pool", "spawn", "var", "watching"}) {
    const bool swapped =
        word.size() == keyword.size() && std::is_permutation(word.begin(), word.end(), keyword.begin());
    if (word != keyword && word.size() > 2 && (swapped || word.edit_distance(keyword, true, 1) <= 1)) {
      return keyword;
    }
  }
  return "";
}

} // namespace frontend
} // namespace ceuc
