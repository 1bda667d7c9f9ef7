// The syntax of `--ext=pascalscript-loops`.
#include "ceuc/parser.hpp"
#include "ceuc/registry.hpp"
#include "extensions/pascalscript/forms.hpp"

namespace ceuc::pascalscript {
namespace {

struct Header {
  Stmts declarations;
  const Exp* test = nullptr;
  Stmts steps;
  Stmts variables;
  Exps sources;
};

bool atDeclaration(Parser& parser) {
  const Token next = parser.peek();
  const bool isVector =
      next.is("vector") &&
      (parser.peek(1).is("&") || (parser.peek(1).is("[") && parser.afterGroup(1).kind != TokenKind::Symbol));
  return next.is("var") || next.is("event") || next.is("pool") || isVector;
}

/// A list of declarations, or of variables that each have a source.
void parseDeclarations(Parser& parser, Header& header) {
  const bool needsSources = !header.declarations.empty();
  do {
    const Stmt* declaration = parser.declaration();
    if (needsSources || !header.sources.empty() || (header.declarations.empty() && parser.peek().is("in"))) {
      if (!is<Var>(declaration)) {
        parser.expected("a variable with no value, and then `in`");
      }
      parser.expect("in");
      header.variables.push_back(declaration);
      header.sources.push_back(parser.value());
    } else {
      header.declarations.push_back(declaration);
    }
  } while (parser.accept(",") && !parser.peek().is(";") && !parser.peek().is(")"));
}

void parseSteps(Parser& parser, Header& header) {
  while (!parser.peek().is(")") && !parser.failed()) {
    const Stmt* step = parser.statement();
    if (!is<Assign, Evaluate>(step) && !parser.failed()) {
      parser.error(step->loc, "syntax", "a step is an assignment or a call");
    }
    header.steps.push_back(step);
    if (!parser.accept(",")) {
      break;
    }
  }
}

Header parseHeader(Parser& parser) {
  Header header;
  const Loc start = parser.position(parser.peek());
  parser.expect("(");
  if (parser.peek().is(")")) {
    header.test = Builder(parser.compilation, start.through(parser.position(parser.take()))).make<BoolLiteral>(true);
    return header;
  }
  if (atDeclaration(parser)) {
    parseDeclarations(parser, header);
    if (header.sources.empty()) {
      parser.expect(";");
    }
    if (header.sources.empty() && atDeclaration(parser)) {
      parseDeclarations(parser, header);
    }
  }
  if (header.sources.empty()) {
    header.test = parser.expression();
    if (parser.accept(";")) {
      parseSteps(parser, header);
    }
  }
  parser.expect(")");
  return header;
}

const Stmt* parseRest(Parser& parser, bool testsLast, bool infinite) {
  const Header header = parseHeader(parser);
  if (testsLast && header.test == nullptr) {
    parser.error(parser.here, "syntax", "`do/loop` takes a condition; write `loop` to visit the elements of a source");
  }
  Symbol* index = parser.freshVariable(indexName, parser.intType());
  const Stmt* body = parser.body();
  if (header.test == nullptr) {
    return parser.make<SourceLoop>(nullptr, header.declarations, header.sources, header.variables, {}, index, body,
                                   infinite);
  }
  return parser.make<HeaderLoop>(nullptr, header.declarations, header.test, header.steps, index, body, testsLast,
                                 infinite ? Turns::Endless : Turns::Unknown);
}

/// Of two groups in brackets, the first is the number of threads.
const Stmt* parseParallel(Parser& parser) {
  const Exp* threads = nullptr;
  if (parser.afterGroup().is("(")) {
    parser.expect("(");
    threads = parser.peek().is(")") ? nullptr : parser.expression();
    parser.expect(")");
  }
  const Stmt* loop = parseRest(parser, false, false);
  return parser.make<Parallel>(threads, loop);
}

const Stmt* parseLoop(Parser& parser) {
  parser.expect("loop");
  if (!parser.accept("/")) {
    return parser.peek().is("(") ? parseRest(parser, false, false) : nullptr;
  }
  if (parser.peek(1).is("(") && parser.accept("infinite")) {
    return parseRest(parser, false, true);
  }
  if (parser.peek(1).is("(") && parser.accept("parallel")) {
    return parseParallel(parser);
  }
  const Exp* bound = parser.bound();
  if (!parser.peek().is("(")) {
    return nullptr;
  }
  const Stmt* loop = parseRest(parser, false, false);
  return parser.make<LoopBound>(bound, loop);
}

const Stmt* parseDoLoop(Parser& parser) {
  parser.expect("do");
  return parser.accept("/") && parser.accept("loop") ? parseRest(parser, true, false) : nullptr;
}

const Exp* parseIndex(Parser& parser) {
  parser.expect("loop");
  if (!parser.accept(".")) {
    return nullptr;
  }
  parser.expect("index");
  return parser.make<LoopIndex>(parser.symbol(indexName, SymbolKind::Unresolved));
}

const Exp* parseRange(Parser& parser) {
  const Exp* first = nullptr;
  parser.expect("[");
  if (!parser.attempt([&] { return (first = parser.expression()) != nullptr && parser.accept("..."); })) {
    return nullptr;
  }
  const Exp* last = parser.expression();
  parser.expect("]");
  return parser.make<InclusiveRange>(first, last);
}

} // namespace

void addSyntax(Registry& registry) {
  auto& syntax = registry.hooks<SyntaxHooks>();
  syntax.statement("loop", parseLoop).statement("do", parseDoLoop).operand("loop", parseIndex);
  syntax.token("...").operand("[", parseRange);
}

} // namespace ceuc::pascalscript
