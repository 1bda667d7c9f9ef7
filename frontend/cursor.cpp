#include "frontend/cursor.hpp"

#include "ceuc/registry.hpp"
#include "frontend/advice.hpp"
#include "frontend/foreign-text.hpp"

namespace ceuc {
inline namespace frontend {
namespace {

constexpr std::size_t maxErrors = 20;

} // namespace

std::string describe(const Token& token) {
  if (token.kind == TokenKind::End) {
    return "the end of the file";
  }
  return token.kind == TokenKind::String ? "a string" : "`" + std::string(token.text.substr(0, 40)) + "`";
}

Cursor::Cursor(Compilation& owner, ProgramText& input)
    : Parser(owner), hooks(owner.registry.hooks<SyntaxHooks>()), lexer(input.text()), programText(input) {
  for (const std::string& spelling : hooks.tokens) {
    lexer.addToken(spelling);
  }
  current = lexer.tokenAt(0);
  currentLoc = position(current);
  previousLoc = currentLoc;
}

Token Cursor::peek(unsigned ahead) const {
  Token token = current;
  for (; ahead > 0 && token.kind != TokenKind::End; --ahead) {
    token = tokenAfter(token);
  }
  return token;
}

Token Cursor::afterGroup(unsigned ahead) const { return afterGroup(peek(ahead)); }

// No group holds a block, so a lost bracket costs no more than the way to the next `do` or `end`.
Token Cursor::afterGroup(Token open) const {
  int level = 0;
  for (Token token = open; token.kind != TokenKind::End && !token.is("do") && !token.is("end");) {
    level += static_cast<int>(token.is("(") || token.is("[")) - static_cast<int>(token.is(")") || token.is("]"));
    token = lexer.tokenAt(token.is("{") ? ForeignText::openedAt(lexer.text(), token.offset)->skip() : token.end());
    if (level <= 0) {
      return token;
    }
  }
  return {};
}

Token Cursor::take() {
  const Token taken = current;
  if (taken.kind != TokenKind::End) {
    previous = taken;
    previousLoc = currentLoc;
    here = here.through(previousLoc);
    current = tokenAfter(taken);
    currentLoc = position(current);
  }
  return taken;
}

void Cursor::resumeAfter(const Token& last) {
  if (!slipped) {
    current = last;
    currentLoc = position(last);
    take();
  }
}

bool Cursor::accept(std::string_view spelling) {
  if (!at(spelling)) {
    return false;
  }
  take();
  return true;
}

bool Cursor::acceptModifier(std::string_view word) {
  if (!at("/") || !peek(1).is(word)) {
    return false;
  }
  take();
  take();
  return true;
}

void Cursor::expect(std::string_view spelling) {
  if (!accept(spelling)) {
    expected("`" + llvm::StringRef(spelling) + "`");
  }
}

Token Cursor::expect(TokenKind kind, const llvm::Twine& what) {
  if (!at(kind)) {
    expected(what);
  }
  return take();
}

// What is missing at the end of a line is shown there, and not at whatever comes next.
void Cursor::expected(const llvm::Twine& what) {
  if (slipped) {
    return;
  }
  if (at(TokenKind::Invalid)) {
    slip(currentLoc, "invalid-token", explainInvalid(current));
    return;
  }
  const Slip seen{lexer, statementStart, previous, current};
  if (const std::optional<Need> need = extensionNeeded(seen, compilation.options)) {
    slip(position(need->token), "needs-extension", need->message);
    return;
  }
  if (const llvm::StringRef meant = keywordMeant(seen); !meant.empty()) {
    slip(previousLoc, "syntax", "no statement begins like this; did you mean `" + meant + "`?");
    return;
  }
  const bool lineEnded = (current.startsLine || at(TokenKind::End)) && current.offset != statementStart.offset;
  const Loc loc = lineEnded ? Loc{previousLoc.end, previousLoc.end} : currentLoc;
  Diagnostic& error =
      slip(loc, "syntax",
           "expected " + what + (lineEnded ? " after " + describe(previous) : "") + ", found " + describe(current));
  if (const llvm::StringRef advice = adviceFor(seen); !advice.empty()) {
    error.note({}, advice);
  }
}

Diagnostic& Cursor::complain(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
  if (slipped || previous.offset < quietUntil) {
    discarded.notes.clear();
    return discarded;
  }
  errors.push_back({Severity::Error, loc, name.str(), message.str(), {}});
  quietUntil = current.offset;
  Diagnostic& error = errors.back();
  if (errors.size() == maxErrors) {
    giveUp("too many errors; the rest of the file was not read");
  }
  return error;
}

Diagnostic& Cursor::slip(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
  Diagnostic& error = complain(loc, name, message);
  if (!slipped) {
    slipped = true;
    slippedAt = std::exchange(current, Token{});
  }
  return error;
}

void Cursor::giveUp(const llvm::Twine& message) {
  if (!givenUp) {
    errors.push_back({Severity::Error, currentLoc, "limit", message.str(), {}});
  }
  givenUp = true;
  slipped = true;
  current = {};
}

bool Cursor::recover() {
  if (slipped && !givenUp) {
    slipped = false;
    current = slippedAt;
    quietUntil = current.offset;
  }
  return !givenUp;
}

bool Cursor::attempt(llvm::function_ref<bool()> read) {
  if (slipped) {
    return false;
  }
  const Mark start = mark();
  if (read() && !slipped) {
    return true;
  }
  rewind(start);
  return false;
}

void Cursor::rewind(const Mark& to) {
  if (givenUp) {
    return;
  }
  current = to.current;
  previous = to.previous;
  currentLoc = to.currentLoc;
  previousLoc = to.previousLoc;
  here = to.here;
  quietUntil = to.quietUntil;
  errors.resize(to.errorCount);
  slipped = false;
}

void Cursor::report() {
  // Where an `end` is missing, what follows a jump may well belong to another block.
  const bool unclosed = llvm::any_of(errors, [](const Diagnostic& found) { return found.name == "unclosed"; });
  for (Diagnostic& found : errors) {
    if (!unclosed || found.name != "unreachable") {
      error(found.loc, found.name, found.message).notes = std::move(found.notes);
    }
  }
}

void Cursor::checkDepth() {
  if (deepest > maxDepth) {
    giveUp("this is nested more than " + llvm::Twine(maxDepth) +
           " levels deep, counting blocks, brackets and operators; split it up");
  }
}

void Cursor::deepen() {
  ++deepest;
  checkDepth();
}

Cursor::Extent::Extent(Cursor& owner) : cursor(owner), outer(std::exchange(owner.here, owner.currentLoc)) {}

Cursor::Extent::~Extent() { cursor.here = outer.through(cursor.previousLoc); }

Cursor::Level::Level(Cursor& owner) : Extent(owner), outerDeepest(std::exchange(owner.deepest, ++owner.depth)) {
  cursor.checkDepth();
}

Cursor::Level::~Level() {
  cursor.deepest = std::max(cursor.deepest, outerDeepest);
  --cursor.depth;
}

} // namespace frontend
} // namespace ceuc
