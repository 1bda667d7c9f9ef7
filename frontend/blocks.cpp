// Blocks, the ends of statements, and how the parser finds its feet after a slip.
#include "frontend/foreign-text.hpp"
#include "frontend/grammar.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
inline namespace frontend {

const Program* Grammar::program() {
  const Extent extent(*this);
  statementStart = current;
  if (const SourceFile* file = compilation.sources.fileOf(here); at(TokenKind::End) && !file->internal) {
    complain({}, "syntax", "'" + file->name + "' is empty; the shortest program is `escape 0;`");
  }
  if (at(";")) {
    complain(here, "syntax", "expected a statement, found `;`");
  }
  Symbol* label = freshLabel("program");
  const Stmt* all = innerBlock();
  report();
  return make<Program>(label, all);
}

const Stmt* Grammar::innerBlock() {
  const Extent extent(*this);
  const Stmts all = statements();
  return make<Block>(all);
}

const Stmt* Grammar::body() {
  expect("do");
  open();
  const Stmt* inner = innerBlock();
  close();
  return inner;
}

bool Grammar::atBlockEnd() const {
  return at(TokenKind::End) || (at(TokenKind::Keyword) && (at("end") || at("with") || at("else") || at("finalize") ||
                                                           ((at("pause") || at("resume")) && peek(1).is("with"))));
}

Stmts Grammar::statements() {
  Stmts all;
  const Token outer = statementStart;
  const std::size_t level = opened.size();
  const Stmt* jump = nullptr; // Only codes and C, which do not run where they stand, may follow one.
  while (!failed() && (!atBlockEnd() || skipStrayCloser())) {
    if (atBlockEnd() || accept(";")) {
      continue;
    }
    if (jump != nullptr && !at("code") && !at("native") && !at(TokenKind::Invalid)) {
      complain(position(current), "unreachable", "this statement can never run")
          .note(jump->loc, is<Par>(jump) ? "a plain `par` never ends; `par/and` and `par/or` do"
                                         : "this must be the last statement of its block");
      jump = nullptr;
    }
    statementStart = current;
    const Stmt* next = statement();
    endStatement();
    all.push_back(next);
    if (failed()) {
      skipStatement(level);
    } else if (next->form->has(Jumps)) {
      jump = next;
    }
  }
  statementStart = outer;
  return all;
}

// A word that ends a block is stray if no open statement has a use for it.
bool Grammar::skipStrayCloser() {
  const std::string_view word = at("pause") || at("resume") ? "with" : current.text;
  const auto wants = [&](const Opened& open) { return at("end") || open.separator == word || open.separator == "*"; };
  if (at(TokenKind::End) || llvm::any_of(llvm::reverse(opened), wants)) {
    return false;
  }
  const llvm::StringRef owner = at("end")    ? "no open block"
                                : at("else") ? "no `if`"
                                : at("with") ? "no `par`"
                                             : "no `do`";
  Diagnostic& error = complain(position(current), "syntax", "this " + describe(current) + " belongs to " + owner);
  if (indented && at("end")) {
    error.note(position(*indented), "by its indentation, this `end` may be the one too many");
  }
  if (take().is("finalize")) {
    skipBlocks();
  }
  return true;
}

void Grammar::endStatement() {
  const bool optional =
      previous.is("end") || previous.is("}") || previous.text.ends_with("]]") || previous.text.ends_with("=]");
  if (accept(";") || optional || failed()) {
    return;
  }
  const bool lone = previous.offset == statementStart.offset && previous.kind == TokenKind::Name;
  const bool lineEnded = current.startsLine && current.isWord() && !lone;
  expected("`;`");
  if (lineEnded) {
    recover();
  }
}

// Skips to where a statement may begin. The blocks of the broken one are still read, for their own slips.
void Grammar::skipStatement(std::size_t level) {
  bool inside = opened.size() > level;
  const bool hasFields = statementStart.is("data");
  const bool isHeader = isOneOf(statementStart, {"if", "loop", "every", "watching", "par", "catch", "lock", "pause"});
  opened.resize(level);
  if (!recover()) {
    return;
  }
  const std::uint32_t start = statementStart.offset;
  while (!at(TokenKind::End) && !(inside ? atBlockEnd() : accept(";"))) {
    const bool begins = current.startsLine && current.offset > start && !at("do") &&
                        (ruleAt(current) != nullptr || (isHeader && !isHeaderAhead()));
    if (at("do") || at("then") || at("finalize") || (hasFields && at("with"))) {
      take();
      inside = !isOneOf(statementStart, {"elseif", "elsif", "elif"});
      break;
    }
    if (atBlockEnd() || begins) {
      // An `if` or a loop that lacks its `then` or `do` shows by the indentation of its body.
      inside |= begins && indentationAt(current) > indentationAt(statementStart) && !statementStart.is("var");
      break;
    }
    if (std::optional<ForeignText> foreign = ForeignText::openedAt(lexer.text(), current.offset)) {
      const std::size_t end = foreign->skip();
      resumeAfter({TokenKind::Symbol, false, static_cast<std::uint32_t>(end - 1), lexer.text().substr(end - 1, 1)});
    } else {
      take();
    }
  }
  if (inside) {
    skipBlocks();
  }
}

// Whether a `do` or a `then` comes before the next `;`.
bool Grammar::isHeaderAhead() const {
  constexpr unsigned reach = 50;
  Token token = current;
  for (unsigned count = 0; count < reach && !isOneOf(token, {";", "do", "then", "end"}); ++count) {
    token = tokenAfter(token);
  }
  return token.is("do") || token.is("then");
}

// Reads the rest of a broken statement, up to its `end`. Any separator will do.
void Grammar::skipBlocks() {
  const Level level(*this);
  open("*");
  for (innerBlock(); atBlockEnd() && !at("end") && !at(TokenKind::End); innerBlock()) {
    if (take().is("else") && acceptModifier("if")) {
      attempt([&] { return expression() != nullptr && accept("then"); });
    }
  }
  if (!failed()) {
    accept("end");
    opened.pop_back();
  }
}

void Grammar::open(std::string_view separator) {
  if (!failed()) {
    opened.push_back({statementStart, separator});
  }
}

void Grammar::close() {
  if (failed()) {
    return;
  }
  if (!at("end") && !atBlockEnd()) {
    expected("`end`");
    return;
  }
  if (!at("end")) {
    reportUnclosed();
  } else if (const Token end = take(); end.startsLine) {
    const std::size_t wanted = indentationAt(opened.back().first);
    const std::size_t actual = indentationAt(end);
    if (actual < wanted && (!outdented || outdented->first.offset < opened.back().first.offset)) {
      outdented = {opened.back().first, end};
    } else if (actual > wanted) {
      indented = end;
    }
  }
  opened.pop_back();
}

// Each `end` closes the nearest statement, so it is the outermost that is left open. The one to blame is an inner
// statement that took an `end` which stands further left than itself.
void Grammar::reportUnclosed() {
  const Token innermost = opened.back().first;
  const bool inner = outdented && outdented->first.offset > innermost.offset;
  const Token culprit = inner ? outdented->first : innermost;
  const unsigned line = compilation.sources.position(position(culprit)).line;
  Diagnostic& error = complain(position(culprit), "unclosed",
                               "this " + describe(culprit) + " at line " + llvm::Twine(line) + " has no `end`");
  if (inner) {
    error.note(position(outdented->second), "by its indentation, this `end` closes an outer block");
  }
  if (elseThenIf && elseThenIf->offset > culprit.offset && culprit.is("if")) {
    error.note(position(*elseThenIf), "`else if` needs two `end`s, and `else/if` only one");
  }
  error.note(at(TokenKind::End) ? position(previous) : position(current),
             at(TokenKind::End) ? "the file ends here" : "the `end` should come before this " + describe(current));
  outdented.reset();
}

// Looks back only so far, as a program may be one long line.
std::size_t Grammar::indentationAt(const Token& token) const {
  constexpr std::size_t reach = 200;
  const llvm::StringRef before = llvm::StringRef(lexer.text()).take_front(token.offset).take_back(reach);
  std::size_t width = 0;
  for (const char c : before.substr(before.rfind('\n') + 1).take_while([](char c) { return c == ' ' || c == '\t'; })) {
    width += c == '\t' ? 4 : 1;
  }
  return width;
}

void Grammar::commaList(std::string_view closer, llvm::function_ref<void()> item) {
  do {
    item();
  } while (accept(",") && !at(closer));
}

void Grammar::bracketedList(llvm::function_ref<void()> item) {
  expect("(");
  if (!at(")")) {
    commaList(")", item);
  }
  if (!accept(")")) {
    expected("`,` or `)`");
  }
}

} // namespace frontend
} // namespace ceuc
