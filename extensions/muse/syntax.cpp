// The syntax of `--ext=muse-loops`.
#include "ceuc/parser.hpp"
#include "ceuc/registry.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc::muse {
namespace {

const Stmt* parseWhile(Parser& parser) {
  parser.expect("while");
  const Exp* test = parser.expression();
  const Stmt* body = parser.body();
  return parser.make<While>(nullptr, test, body);
}

/// After a simple loop, `while x;` is its test and `while x do` is the next statement.
const Stmt* parseTest(Parser& parser, const Stmt* before) {
  const auto* bounded = as<LoopBound>(before);
  const auto* loop = as<Loop>(bounded != nullptr ? bounded->loop : before);
  if (loop == nullptr) {
    return nullptr;
  }
  parser.expect("while");
  const Exp* test = parser.expression();
  if (parser.peek().is("do")) {
    return nullptr;
  }
  const At whole(parser, before->loc.through(test->loc));
  const Stmt* tested = parser.make<LoopWhile>(loop->label, loop->body, test);
  return bounded != nullptr ? parser.make<LoopBound>(bounded->bound, tested) : tested;
}

const Part* parsePattern(Parser& parser, unsigned depth) {
  constexpr unsigned deepest = 1000;
  const Loc start = parser.position(parser.peek());
  const auto from = [&](Loc last) { return Builder(parser.compilation, start.through(last)); };
  if (parser.accept("_")) {
    return from(start).make<AnyPattern>();
  }
  if (parser.peek().kind == TokenKind::Name) {
    return from(start).make<NamePattern>(parser.identifier(SymbolKind::Variable));
  }
  if (depth == deepest) {
    parser.expected("a pattern that nests less deeply");
  }
  if (!parser.accept("(")) {
    const Exp* value = parser.expression();
    return from(value->loc).make<LiteralPattern>(value);
  }
  llvm::SmallVector<const Part*, 4> parts;
  do {
    parts.push_back(parsePattern(parser, depth + 1));
  } while (parser.accept(",") && !parser.peek().is(")"));
  const Loc end = parser.position(parser.peek());
  parser.expect(")");
  return from(end).make<TuplePattern>(parts);
}

const Stmt* parseFor(Parser& parser) {
  parser.expect("for");
  const Part* pattern = parsePattern(parser, 0);
  const Exp* guard = parser.accept("if") ? parser.expression() : nullptr;
  parser.expect("in");
  const Exp* source = parser.value();
  const Stmt* body = parser.body();
  return parser.make<PatternFor>(nullptr, source, pattern, guard, body);
}

const Stmt* parseBreak(Parser& parser) {
  parser.expect("break");
  Symbol* label = parser.accept("/") ? parser.identifier(SymbolKind::Unresolved) : nullptr;
  const Token next = parser.peek();
  if (next.is(";") || next.is("end") || next.is("else") || next.is("with") || next.kind == TokenKind::End) {
    return nullptr;
  }
  const Exp* value = parser.value();
  return parser.make<BreakWith>(label, value);
}

const Stmt* parseValuedLoop(Parser& parser, List<Exp> targets) {
  const bool isBlock = parser.peek().is("do") && !(parser.peek(1).is("/") && parser.peek(2).is("loop"));
  if (isBlock || parser.peek(1).is(".") || targets.size() != 1) {
    return nullptr;
  }
  const Stmt* loop = parser.statement();
  return parser.failed() ? loop : parser.make<ValuedLoop>(targets.front(), parser.freshLabel("value"), loop);
}

} // namespace

void addSyntax(Registry& registry) {
  auto& syntax = registry.hooks<SyntaxHooks>();
  syntax.token("while").statement("while", parseWhile).suffix("while", parseTest);
  syntax.token("for").statement("for", parseFor);
  syntax.statement("break", parseBreak);
  for (const char* first : {"loop", "while", "for", "every", "do"}) {
    syntax.source(first, parseValuedLoop);
  }
}

} // namespace ceuc::muse
