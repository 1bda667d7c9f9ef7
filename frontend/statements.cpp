// Which rule a statement begins, and the sequential statements: assignments, blocks, conditionals, loops and jumps.
#include "frontend/grammar.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
inline namespace frontend {
namespace {

/// Whether it begins what may follow `=`, but is no expression.
bool beginsSource(const Token& token) {
  return isOneOf(token, {"await", "watching", "do", "emit", "spawn", "val", "new", "[", "_"});
}

} // namespace

Grammar::Rule Grammar::ruleAt(const Token& token) {
  static const llvm::StringMap<Rule> rules{
      {"atomic", &Grammar::atomic},     {"await", &Grammar::plainAwait},
      {"break", &Grammar::jump},        {"catch", &Grammar::catchBlock},
      {"code", &Grammar::code},         {"continue", &Grammar::jump},
      {"data", &Grammar::data},         {"deterministic", &Grammar::deterministic},
      {"do", &Grammar::plainDo},        {"emit", &Grammar::plainEmit},
      {"escape", &Grammar::jump},       {"event", &Grammar::declarations},
      {"every", &Grammar::every},       {"if", &Grammar::conditional},
      {"input", &Grammar::input},       {"kill", &Grammar::kill},
      {"lock", &Grammar::lock},         {"loop", &Grammar::loop},
      {"lua", &Grammar::luaBlock},      {"native", &Grammar::native},
      {"nothing", &Grammar::nothing},   {"output", &Grammar::output},
      {"par", &Grammar::parallel},      {"pause", &Grammar::pauseIf},
      {"pool", &Grammar::declarations}, {"pre", &Grammar::preBlock},
      {"spawn", &Grammar::plainSpawn},  {"throw", &Grammar::throwStatement},
      {"var", &Grammar::declarations},  {"watching", &Grammar::plainWatching},
  };
  return token.kind == TokenKind::Keyword ? rules.lookup(token.text) : nullptr;
}

const Stmt* Grammar::statement() {
  const Level level(*this);
  const Stmt* result = tryHooks(hooks.statements);
  if (result == nullptr) {
    result = coreStatement();
  }
  while (const Stmt* longer = tryHooks(hooks.suffixes, result)) {
    result = longer;
    deepen();
  }
  return result;
}

const Stmt* Grammar::coreStatement() {
  if (const Rule rule = ruleAt(current)) {
    return (this->*rule)();
  }
  if (atDeclaration()) {
    return declarations();
  }
  if (atLua()) {
    const Exps pieces = foreignPieces();
    return make<LuaStatement>(pieces);
  }
  if (at("{")) {
    const Mark start = mark();
    const Exps pieces = foreignPieces();
    const bool goesOn = at("=") || at(".") || at(":") || (!current.startsLine && (at("(") || (at("[") && !atLua())));
    if (!goesOn) {
      return make<NativeStatement>(pieces);
    }
    rewind(start);
  }
  return assignmentOrCall();
}

const Stmt* Grammar::assignmentOrCall() {
  Exps targets;
  if (at("(") && afterGroup().is("=")) {
    targets = targetTuple();
  } else if (at(TokenKind::Name) || at(TokenKind::Native) || isOneOf(current, {"(", "{", "*", "$", "call", "outer"})) {
    const Exp* first = expression();
    if (is<NativeCall, CallCode>(first) && !at("=")) {
      return make<Evaluate>(first);
    }
    if (at("=")) {
      requireLocation(first);
    }
    targets.push_back(first);
  } else {
    expected("a statement");
  }
  expect("=");
  return source(targets);
}

Exps Grammar::targetTuple() {
  Exps targets;
  expect("(");
  commaList(")", [&] { targets.push_back(at("_") ? value() : location()); });
  expect(")");
  return targets;
}

const Stmt* Grammar::source(List<Exp> targets) {
  if (const Stmt* hooked = tryHooks(hooks.sources, targets)) {
    return hooked;
  }
  if (at("(") && beginsSource(peek(1))) {
    take();
    const Stmt* inner = source(targets);
    expect(")");
    return inner;
  }
  if (at("await")) {
    return await(targets);
  }
  if (at("watching")) {
    return watching(targets);
  }
  if (targets.size() != 1) {
    expected("`await` or `watching`, which alone give several values");
    return splice({});
  }
  if (at("do")) {
    return doBlock(targets);
  }
  if (at("emit")) {
    return emit(targets);
  }
  if (at("spawn")) {
    return spawn(targets);
  }
  const Exp* given = wholeValue();
  return make<Assign>(targets.front(), given);
}

const Stmt* Grammar::nothing() {
  take();
  return splice({});
}

const Stmt* Grammar::deterministic() {
  llvm::SmallVector<Symbol*> names;
  const auto name = [&] {
    if (!current.isWord() || at(TokenKind::Keyword)) {
      expected("a name");
    }
    const At place(*this, position(current));
    names.push_back(symbol(llvm::StringRef(take().text), SymbolKind::Unresolved));
  };
  take();
  name();
  if (accept("with")) {
    commaList(";", name);
  }
  return make<Deterministic>(names.front(), Uses(names).drop_front());
}

const Stmt* Grammar::conditional() {
  struct Arm {
    Loc start;
    const Exp* test;
    const Stmt* then;
  };
  llvm::SmallVector<Arm> arms;
  for (Loc start = position(take());;) {
    const Exp* test = expression();
    expect("then");
    if (arms.empty()) {
      open("else");
    }
    arms.push_back({start, test, innerBlock()});
    if (!at("else") || !peek(1).is("/")) {
      break;
    }
    start = position(take());
    take();
    expect("if");
  }
  if (at("else") && peek(1).is("if") && !peek(1).startsLine) {
    elseThenIf = current;
  }
  const Stmt* rest = accept("else") ? innerBlock() : nullptr;
  if (at("else")) {
    slip(position(current), "syntax", "this `if` has had its last `else` already; write the earlier one as `else/if`");
  }
  close();
  for (const Arm& arm : llvm::reverse(arms)) {
    const At position(*this, arm.start.through(here));
    rest = make<If>(arm.test, arm.then, is<If>(rest) ? make<Block>(rest) : rest);
    deepen();
  }
  return rest;
}

// `do (a, b)` lists what the block sees, unless the brackets begin its first statement.
bool Grammar::atNameList() const {
  if (!at("(")) {
    return false;
  }
  Token token = tokenAfter(current);
  while (token.kind == TokenKind::Name || token.is(",")) {
    token = tokenAfter(token);
  }
  const Token next = tokenAfter(token);
  return token.is(")") && !next.is("=") && !next.is(".") && !next.is(":") && !next.is("!");
}

llvm::SmallVector<Symbol*> Grammar::nameList() {
  llvm::SmallVector<Symbol*> names;
  if (at("(")) {
    bracketedList([&] { names.push_back(identifier(SymbolKind::Unresolved)); });
  }
  return names;
}

const Stmt* Grammar::doBlock(List<Exp> targets) {
  Symbol* label = symbol("", SymbolKind::Label);
  take();
  open("finalize");
  const bool labelled = accept("/");
  if (labelled) {
    label = at("_") ? named(TokenKind::Symbol, SymbolKind::Label, "") : identifier(SymbolKind::Label);
  }
  const bool sealed = atNameList();
  const llvm::SmallVector<Symbol*> visible = sealed ? nameList() : llvm::SmallVector<Symbol*>();
  const Token first = current;
  const Stmt* inner = innerBlock();
  if (!at("finalize")) {
    close();
    return make<Do>(targets, label, inner, sealed, visible);
  }
  const List<Stmt> action = the<Block>(inner).statements;
  if (labelled || sealed || !targets.empty()) {
    complain(position(current), "syntax", "a `do` with `finalize` takes no label, no list of names and no target");
  } else if (!first.is("finalize") && (action.size() != 1 || action.front()->form->has(Declares | Scoped | Jumps) ||
                                       is<Initialized, Declarations, Emit>(action.front()))) {
    complain(position(first), "invalid-finalize",
             "only one assignment, call or emit of an output may stand between `do` and `finalize`")
        .note(position(statementStart).through(position(current)), "or write a bare `do finalize with ... end`");
  }
  return finalizer(action);
}

const Stmt* Grammar::finalizer(List<Stmt> action) {
  opened.back().separator = "with";
  take();
  Exps resources;
  if (accept("(")) {
    commaList(")", [&] { resources.push_back(location()); });
    expect(")");
  }
  const auto handler = [this](std::string_view word) -> const Stmt* {
    if (!accept(word)) {
      return nullptr;
    }
    expect("with");
    return innerBlock();
  };
  const Stmt* atEnd = accept("with") ? innerBlock() : nullptr;
  const Stmt* onPause = handler("pause");
  const Stmt* onResume = handler("resume");
  close();
  return make<Finalize>(atEnd, action, resources, onPause, onResume);
}

const Stmt* Grammar::preBlock() {
  take();
  const Stmt* inner = body();
  return make<PreBlock>(inner);
}

const Stmt* Grammar::jump() {
  const Token word = take();
  Symbol* label = accept("/") ? identifier(SymbolKind::Unresolved) : nullptr;
  if (word.is("break")) {
    return make<Break>(label);
  }
  if (word.is("continue")) {
    return make<Continue>(label);
  }
  const Exp* result = at(";") || atBlockEnd() ? nullptr : expression();
  return make<Escape>(label, result);
}

const Stmt* Grammar::throwStatement() {
  take();
  const Exp* exception = expression();
  return make<Throw>(exception);
}

const Stmt* Grammar::catchBlock() {
  take();
  Exps targets;
  commaList("do", [&] { targets.push_back(location()); });
  const Stmt* inner = body();
  return make<Catch>(targets, inner);
}

const Stmt* Grammar::loop() {
  Symbol* label = freshLabel("loop");
  take();
  const Exp* limit = accept("/") ? bound() : nullptr;
  const Stmt* result = nullptr;
  if (!at(TokenKind::Name) && !at("_")) {
    if (!at("do")) {
      expected("`do`, or the loop's variable");
    }
    const Stmt* inner = body();
    result = make<Loop>(label, inner);
  } else if (const Exp* variable = at("_") ? value() : primary(); at("in") && !peek(1).is("[") && !peek(1).is("]")) {
    take();
    const Exp* pool = location();
    const Stmt* inner = body();
    result = make<PoolLoop>(label, variable, pool, inner);
  } else {
    result = numericLoop(label, variable);
  }
  return limit != nullptr ? make<LoopBound>(limit, result) : result;
}

const Stmt* Grammar::numericLoop(Symbol* label, const Exp* variable) {
  if (!accept("in")) {
    const Exp* zero = make<IntLiteral>(0);
    const Stmt* inner = body();
    return make<NumericLoop>(label, variable, zero, false, Direction::Up, nullptr, true, nullptr, inner);
  }
  const bool leftOpen = take().is("]");
  const Exp* left = accept("_") ? nullptr : expression(Place::BeforeArrow);
  const Direction direction = at("<-") ? Direction::Down : Direction::Up;
  if (!accept("<-") && !accept("->")) {
    expected("`->` or `<-`");
  }
  const Exp* right = accept("_") ? nullptr : expression();
  if ((direction == Direction::Up ? left : right) == nullptr) {
    complain(position(previous), "syntax", "a loop cannot start from `_`, which may only be the end that it runs to");
  }
  const bool rightOpen = at("[");
  if (!accept("[") && !accept("]")) {
    expected("`]`, or `[` to leave the end out");
  }
  const Exp* step = accept(",") ? expression() : nullptr;
  const Stmt* inner = body();
  return make<NumericLoop>(label, variable, left, leftOpen, direction, right, rightOpen, step, inner);
}

} // namespace frontend
} // namespace ceuc
