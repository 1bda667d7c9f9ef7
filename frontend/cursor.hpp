// The parser's place in the text: tokens, positions, slips and the limit on depth. It knows no grammar.
#pragma once

#include "ceuc/parser.hpp"
#include "frontend/lexer.hpp"
#include "frontend/program-text.hpp"

#include <deque>

namespace ceuc {
inline namespace frontend {

/// How deep a tree may be. Passes recurse, so this bounds the stack that they need.
constexpr unsigned maxDepth = 10'000;

class Cursor : public Parser {
public:
  Cursor(Compilation& owner, ProgramText& input);

  Token peek(unsigned ahead = 0) const final;
  Token afterGroup(unsigned ahead = 0) const final;
  Token take() final;
  bool accept(std::string_view spelling) final;
  void expect(std::string_view spelling) final;
  void expected(const llvm::Twine& what) final;
  bool failed() const final { return slipped; }
  bool attempt(llvm::function_ref<bool()> read) final;
  Loc position(const Token& token) final { return programText.position(token.offset, token.end()); }

protected:
  /// One construct, from the next token on. While it lasts, `here` runs from that token to the last one taken.
  class Extent {
  public:
    explicit Extent(Cursor& owner);
    Extent(const Extent&) = delete;
    Extent& operator=(const Extent&) = delete;
    ~Extent();

  protected:
    Cursor& cursor;

  private:
    Loc outer;
  };
  /// A construct that counts as a level of nesting. Every recursion of the grammar passes through one.
  class Level : Extent {
  public:
    explicit Level(Cursor& owner);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level();

  private:
    unsigned outerDeepest;
  };
  /// Counts a node that takes all of the current level so far as its child, as each `+` of a sum does.
  void deepen();

  /// A place to come back to, from which nothing had slipped.
  struct Mark {
    Token current;
    Token previous;
    Loc currentLoc;
    Loc previousLoc;
    Loc here;
    std::uint32_t quietUntil;
    std::size_t errorCount;
  };
  Mark mark() const { return {current, previous, currentLoc, previousLoc, here, quietUntil, errors.size()}; }
  void rewind(const Mark& to);

  bool at(std::string_view spelling) const { return current.text == spelling; }
  bool at(TokenKind kind) const { return current.kind == kind; }
  /// Takes `/` and the word, as in `par/or`.
  bool acceptModifier(std::string_view word);
  /// Takes a token of the kind, or slips.
  Token expect(TokenKind kind, const llvm::Twine& what);
  /// Goes on after text that the lexer did not read, and that ended with `last`.
  void resumeAfter(const Token& last);
  Token tokenAfter(const Token& token) const { return lexer.tokenAt(token.end()); }
  Token afterGroup(Token open) const;

  /// Reports an error, unless it may follow from the last one. The parser goes on as if there were none.
  Diagnostic& complain(Loc loc, llvm::StringRef name, const llvm::Twine& message);
  /// The same, and then the text seems to end until `recover`.
  Diagnostic& slip(Loc loc, llvm::StringRef name, const llvm::Twine& message);
  /// Goes on at the token of the slip. False if the parser has given up.
  bool recover();
  /// Hands the errors over to the compilation.
  void report();

  const SyntaxHooks& hooks;
  Lexer lexer;
  Token current;
  Token previous;
  /// The first token of the innermost statement.
  Token statementStart;

private:
  void giveUp(const llvm::Twine& message);
  void checkDepth();

  ProgramText& programText;
  Loc currentLoc;
  Loc previousLoc;
  std::deque<Diagnostic> errors;
  Diagnostic discarded;
  bool slipped = false;
  bool givenUp = false;
  Token slippedAt;
  /// Errors are reported again once a token at or past this offset has been taken.
  std::uint32_t quietUntil = 0;
  unsigned depth = 0;
  unsigned deepest = 0;
};

/// How a message names a token.
std::string describe(const Token& token);

} // namespace frontend
} // namespace ceuc
