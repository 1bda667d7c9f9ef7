// The statements about events, time and trails.
#include "frontend/grammar.hpp"

namespace ceuc {
inline namespace frontend {

const Exp* Grammar::event() {
  const Extent extent(*this);
  if (atDuration()) {
    return duration();
  }
  if (at(TokenKind::External)) {
    const Token name = take();
    return make<Identifier>(name.text);
  }
  if (at(TokenKind::Name) || at("outer") || at("(") || at("*") || at("{") || at(TokenKind::Native)) {
    return prefixed(Place::BeforeGroup);
  }
  return missing("an event or a time");
}

const Stmt* Grammar::await(List<Exp> targets) {
  take();
  if (at("async")) {
    return async(targets);
  }
  if (at("FOREVER") && !targets.empty()) {
    complain(position(current), "syntax", "`await FOREVER` never ends, so it has no value to assign");
  }
  if (accept("FOREVER")) {
    return make<AwaitForever>();
  }
  const Stmt* waiting = wait(targets);
  if (!at("until")) {
    return waiting;
  }
  if (!is<Await>(waiting) || is<Duration>(the<Await>(waiting).event)) {
    complain(position(current), "syntax", "`until` may follow only the await of an input or an internal event");
  }
  take();
  const Exp* test = expression();
  return make<Until>(waiting, test);
}

// What follows `await`, or is listed by `watching`.
const Stmt* Grammar::wait(List<Exp> targets) {
  if (at("pause") || at("resume")) {
    const Exp* change = make<PauseChange>(take().is("pause"));
    return make<Await>(targets, change);
  }
  const bool modified = at("/");
  Invocation invoked = modifiers();
  if (!modified && !at(TokenKind::Abstraction)) {
    invoked.receiver = event();
    if (!atCode()) {
      return make<Await>(targets, invoked.receiver);
    }
  }
  invocation(invoked);
  return make<AwaitCode>(targets, invoked.code, invoked.arguments, invoked.dispatch, invoked.receiver);
}

const Stmt* Grammar::async(List<Exp> targets) {
  take();
  const bool threaded = acceptModifier("thread");
  if (!threaded && !targets.empty()) {
    complain(position(previous), "syntax",
             "an `async` has no value; list the variable, as in `async (x)`, and assign it inside");
  }
  Symbol* label = freshLabel("async");
  const llvm::SmallVector<Symbol*> visible = nameList();
  const Stmt* inner = body();
  if (threaded) {
    return make<Thread>(targets, visible, label, inner);
  }
  return make<Async>(targets, visible, label, inner);
}

const Stmt* Grammar::emit(List<Exp> targets) {
  take();
  const bool external = at(TokenKind::External);
  if (!external && !targets.empty()) {
    expected("an output, as no other emit has a value");
  }
  const Exp* emitted = event();
  if (is<Duration>(emitted)) {
    return make<EmitTime>(emitted);
  }
  const Exps payload = at("(") ? arguments() : Exps();
  if (external) {
    return make<EmitExternal>(targets, emitted, payload);
  }
  return make<Emit>(emitted, payload);
}

const Stmt* Grammar::watching(List<Exp> targets) {
  take();
  Stmts waits;
  commaList("do", [&] {
    const Extent extent(*this);
    waits.push_back(wait(waits.empty() ? targets : List<Exp>()));
  });
  const Stmt* inner = body();
  return make<Watching>(waits, inner);
}

const Stmt* Grammar::spawn(List<Exp> targets) {
  take();
  const bool sealed = at("(") && afterGroup().is("do");
  if (targets.empty() && at("async")) {
    return interrupt();
  }
  if (targets.empty() && (sealed || at("do"))) {
    const llvm::SmallVector<Symbol*> visible = nameList();
    const Stmt* inner = body();
    return make<SpawnBlock>(inner, sealed, visible);
  }
  Invocation invoked = modifiers();
  invocation(invoked);
  const Exp* pool = accept("in") ? location() : nullptr;
  return make<Spawn>(targets, invoked.code, invoked.arguments, invoked.dispatch, invoked.receiver, pool);
}

const Stmt* Grammar::interrupt() {
  take();
  if (!acceptModifier("isr")) {
    expected("`/isr`; any other `async` follows `await`");
  }
  Exps vector;
  expect("[");
  commaList("]", [&] { vector.push_back(expression()); });
  expect("]");
  Symbol* label = freshLabel("isr");
  const llvm::SmallVector<Symbol*> visible = nameList();
  const Stmt* inner = body();
  return make<Interrupt>(vector, visible, label, inner);
}

const Stmt* Grammar::every() {
  Symbol* label = freshLabel("every");
  take();
  Exps targets;
  const Exp* awaited = nullptr;
  if (at("(") && afterGroup().is("in")) {
    targets = targetTuple();
  } else if (const Exp* first = at("_") ? value() : event(); at("in") || is<Wildcard>(first)) {
    targets.push_back(first);
    if (!is<Wildcard>(first)) {
      requireLocation(first);
    }
  } else {
    awaited = first;
  }
  if (awaited == nullptr) {
    expect("in");
    awaited = event();
  }
  const Stmt* inner = body();
  return make<Every>(label, targets, awaited, inner);
}

const Stmt* Grammar::parallel() {
  take();
  const bool all = acceptModifier("and");
  const bool any = !all && acceptModifier("or");
  if (!all && !any && accept("/")) {
    expected("`and` or `or`");
  }
  expect("do");
  open("with");
  Stmts branches;
  do {
    branches.push_back(innerBlock());
  } while (accept("with"));
  if (branches.size() == 1 && at("end")) {
    complain(position(current), "syntax", "a `par` needs at least two branches: expected `with`, found `end`");
  }
  close();
  if (all) {
    return make<ParAnd>(branches);
  }
  if (any) {
    return make<ParOr>(branches);
  }
  return make<Par>(branches);
}

const Stmt* Grammar::pauseIf() {
  take();
  if (!acceptModifier("if")) {
    expected("`/if`");
  }
  const Exp* toggle = event();
  const Stmt* inner = body();
  return make<PauseIf>(toggle, inner);
}

const Stmt* Grammar::lock() {
  take();
  const Exp* held = location();
  const Stmt* inner = body();
  return make<Lock>(held, inner);
}

const Stmt* Grammar::atomic() {
  take();
  const Stmt* inner = body();
  return make<Atomic>(inner);
}

const Stmt* Grammar::kill() {
  take();
  const Exp* handle = prefixed(Place::BeforeGroup);
  requireLocation(handle);
  const Exp* result = nullptr;
  if (accept("(")) {
    result = at(")") ? nullptr : expression();
    expect(")");
  }
  return make<Kill>(handle, result);
}

} // namespace frontend
} // namespace ceuc
