// Expressions, by precedence climbing, and the values and invocations that are made of them.
#include "frontend/grammar.hpp"

#include <llvm/ADT/StringSwitch.h>

namespace ceuc {
inline namespace frontend {
namespace {

std::optional<BinaryOp> binaryOp(const Token& token) {
  static const llvm::StringMap<BinaryOp> operators = [] {
    llvm::StringMap<BinaryOp> all;
    for (const auto& each : llvm::enumerate(spellingsOf(BinaryOp{}))) {
      all[each.value()] = static_cast<BinaryOp>(each.index());
    }
    return all;
  }();
  const auto found = operators.find(token.text);
  return found != operators.end() ? std::optional(found->second) : std::nullopt;
}

/// A plugin's form may be one: `infer-types` judges that.
bool isLocation(const Exp* exp) {
  if (is<Member, Index, Deref, Unwrap, Cast, Length>(exp)) {
    return isLocation(valueOf<Ref<Exp>>(*exp, exp->form->fields.front()));
  }
  if (const auto* name = as<Identifier>(exp)) {
    return name->name.empty() || name->name.front() >= '_';
  }
  return is<Outer, NativeExpression>(exp) || !Surface::info.has(*exp->form);
}

} // namespace

const Exp* Grammar::missing(const llvm::Twine& what) {
  expected(what);
  return make<Identifier>("");
}

const Exp* Grammar::expression() { return expression(Place::Anywhere); }
const Exp* Grammar::bound() { return expression(Place::BeforeGroup, precedence::Or); }

const Exp* Grammar::location() {
  const Exp* exp = expression();
  requireLocation(exp);
  return exp;
}

void Grammar::requireLocation(const Exp* exp) {
  if (!isLocation(exp)) {
    complain(exp->loc, "syntax", "expected a location, such as a variable, a field or an element, found a value");
  }
}

// Applies `step` until it gives null. In C or Lua, a step that slips was not meant for us.
const Exp* Grammar::repeat(const Exp* start, Place place, llvm::function_ref<const Exp*(const Exp*)> step) {
  for (const Exp* longer = start; longer != nullptr; deepen()) {
    start = longer;
    if (place != Place::Spliced) {
      longer = step(start);
    } else if (!attempt([&] { return (longer = step(start)) != nullptr; })) {
      longer = nullptr;
    }
    if (longer == nullptr) {
      break;
    }
  }
  return start;
}

const Exp* Grammar::expression(Place place, int loosest) {
  const Level level(*this);
  const Exp* first = prefixed(place);
  if (loosest <= precedence::Cast && (at("as") || at("is"))) {
    first = repeat(first, place, [&](const Exp* operand) { return conversion(operand); });
    if (binaryOp(current) && place != Place::Spliced && !(at("*") && peek(1).is("]"))) {
      slip(position(current), "syntax", "`as` and `is` end an expression, so use brackets: `(x as int) + 1`");
    }
    return repeat(first, place,
                  [&](const Exp* left) { return binaryOp(current) ? nullptr : infix(left, place, loosest); });
  }
  return repeat(first, place, [&](const Exp* left) { return infix(left, place, loosest); });
}

const Exp* Grammar::conversion(const Exp* operand) {
  if (accept("is")) {
    const Type* tested = type();
    return make<Is>(operand, tested);
  }
  if (!accept("as")) {
    return nullptr;
  }
  for (const NativeMode mode : {NativeMode::Plain, NativeMode::Nohold, NativeMode::Pure}) {
    if (acceptModifier(spelling(mode).drop_front())) {
      return make<Cast>(operand, make<TypeName>(spelling(mode)));
    }
  }
  const Type* to = type();
  return make<Cast>(operand, to);
}

const Exp* Grammar::infix(const Exp* left, Place place, int loosest) {
  if (at(";") || at(")") || at(",")) {
    return nullptr;
  }
  if (at("<-") && place == Place::Anywhere) {
    current.text = current.text.substr(0, 1);
  }
  if (const std::optional<BinaryOp> op = binaryOp(current)) {
    const bool marksRing = op == BinaryOp::Multiply && peek(1).is("]");
    const bool luaComment = place == Place::Spliced && lexer.text().substr(current.offset).starts_with("--");
    if (precedenceOf(*op) < loosest || marksRing || luaComment) {
      return nullptr;
    }
    take();
    const Exp* right = expression(place, precedenceOf(*op) + 1);
    return make<Binary>(*op, left, right);
  }
  const auto added = hooks.operators.find(current.text);
  if (added == hooks.operators.end() || added->second.precedence < loosest || place == Place::Spliced) {
    return nullptr;
  }
  take();
  const Exp* right = expression(place, added->second.precedence + 1);
  return added->second.build(*this, left, right);
}

const Exp* Grammar::prefixed(Place place) {
  const bool isOperator = at(TokenKind::Symbol)
                              ? at("-") || at("+") || at("~") || at("*") || at("&") || at("&&") || at("$") || at("$$")
                              : at("not");
  if (!isOperator) {
    return postfixed(place);
  }
  const Level level(*this);
  const Token sign = take();
  const Exp* operand = prefixed(place);
  switch (sign.text.front()) {
  case '*': return make<Deref>(operand);
  case '&': return sign.is("&") ? static_cast<const Exp*>(make<AliasOf>(operand)) : make<AddressOf>(operand);
  case '$': return sign.is("$") ? static_cast<const Exp*>(make<Length>(operand)) : make<Capacity>(operand);
  default:
    return make<Unary>(llvm::StringSwitch<UnaryOp>(sign.text)
                           .Case("-", UnaryOp::Negate)
                           .Case("+", UnaryOp::Plus)
                           .Case("~", UnaryOp::BitNot)
                           .Default(UnaryOp::Not),
                       operand);
  }
}

const Exp* Grammar::postfixed(Place place) {
  const Extent extent(*this);
  return repeat(primary(), place, [&](const Exp* base) { return postfix(base, place); });
}

const Exp* Grammar::postfix(const Exp* base, Place place) {
  if (!at(TokenKind::Symbol) || current.text.size() != 1) {
    return nullptr;
  }
  if (at("[")) {
    // In `loop i in [0 -> n[ do`, the bracket closes the interval.
    if (const Token next = peek(1); next.is("do") || next.is(",") || atLua()) {
      return nullptr;
    }
    take();
    const Exp* index = expression();
    expect("]");
    return make<Index>(base, index);
  }
  if (at("(") && place != Place::BeforeGroup) {
    Exps passed;
    bracketedList([&] { passed.push_back(expression()); });
    return make<NativeCall>(base, passed);
  }
  if (accept("!")) {
    return make<Unwrap>(base);
  }
  if (accept("?")) {
    return make<IsSet>(base);
  }
  return (at(".") && !atCode()) || at(":") ? member(base) : nullptr;
}

const Exp* Grammar::member(const Exp* base) {
  const Exp* whole = take().is(":") ? make<Deref>(base) : base;
  if (!current.isWord() || at(TokenKind::Keyword)) {
    return missing("the name of a field");
  }
  const Token name = take();
  return make<Member>(whole, name.text);
}

const Exp* Grammar::primary() {
  const Extent extent(*this);
  if (const Exp* hooked = tryHooks(hooks.operands)) {
    return hooked;
  }
  if (at(TokenKind::Name) || at(TokenKind::Native)) {
    return make<Identifier>(take().text);
  }
  if (at(TokenKind::Number)) {
    return number();
  }
  if (at(TokenKind::String)) {
    return string();
  }
  if (accept("(")) {
    const Exp* inner = expression();
    expect(")");
    return inner;
  }
  if (at("{")) {
    const Exps pieces = foreignPieces();
    return make<NativeExpression>(pieces);
  }
  if (accept("outer")) {
    expect(".");
    const Exp* name = at(TokenKind::Name) || at(TokenKind::Native) ? primary() : missing("the name of a variable");
    return make<Outer>(name);
  }
  if (accept("true") || accept("on") || accept("yes") || accept("high")) {
    return make<BoolLiteral>(true);
  }
  if (accept("false") || accept("off") || accept("no") || accept("low")) {
    return make<BoolLiteral>(false);
  }
  if (accept("null")) {
    return make<Null>();
  }
  if (at("call")) {
    return call();
  }
  return at("sizeof") ? sizeOf() : missing("an expression");
}

const Exp* Grammar::sizeOf() {
  take();
  expect("(");
  const Type* measured = nullptr;
  if (attempt([&] { return (measured = type()) != nullptr && accept(")"); })) {
    return make<SizeOf>(measured);
  }
  const Exp* exp = expression();
  expect(")");
  return make<SizeOfValue>(exp);
}

const Exp* Grammar::call() {
  const Level level(*this);
  take();
  Invocation invoked = modifiers();
  if (!at(TokenKind::Abstraction) && !(at("outer") && peek(2).kind == TokenKind::Abstraction)) {
    invoked.receiver = postfixed(Place::Anywhere);
    if (is<NativeCall>(invoked.receiver) && !atCode()) {
      return invoked.receiver;
    }
  }
  invocation(invoked);
  return make<CallCode>(invoked.code, invoked.arguments, invoked.dispatch, invoked.receiver, invoked.recursive);
}

Grammar::Invocation Grammar::modifiers() {
  Invocation invoked;
  while (accept("/")) {
    if (accept("recursive")) {
      invoked.recursive = true;
    } else if (at("dynamic") || at("static")) {
      invoked.dispatch = take().is("dynamic") ? Dispatch::Dynamic : Dispatch::Static;
    } else {
      expected("`dynamic`, `static` or `recursive`");
    }
  }
  return invoked;
}

// At the dot of `handle.Code(`.
bool Grammar::atCode() const { return at(".") && peek(1).kind == TokenKind::Abstraction; }

// The receiver may have been read already. `outer.Code` is just `Code`, as codes are seen from inside others.
void Grammar::invocation(Invocation& invoked) {
  if (invoked.receiver == nullptr && at("outer") && peek(2).kind == TokenKind::Abstraction) {
    take();
    expect(".");
  } else if (invoked.receiver == nullptr && (at(TokenKind::Name) || at("outer") || at("("))) {
    invoked.receiver = postfixed(Place::BeforeGroup);
  }
  if (invoked.receiver != nullptr && !accept(".")) {
    slip(invoked.receiver->loc, "syntax", "expected a code and its arguments, like `Blink(1)` or `handle.Blink(1)`");
  }
  invoked.code = abstraction(SymbolKind::Unresolved);
  invoked.arguments = arguments();
}

Exps Grammar::arguments() {
  Exps all;
  bracketedList([&] { all.push_back(value()); });
  return all;
}

// Only as an argument may a constructor go without its `val`.
const Exp* Grammar::wholeValue() {
  if (at(TokenKind::Abstraction)) {
    complain(position(current), "syntax",
             "write `val` before a constructor, and `call`, `await` or `spawn` before a code");
  }
  return value();
}

const Exp* Grammar::value() {
  const Level level(*this);
  if (accept("_")) {
    return make<Wildcard>();
  }
  if (accept("val") || accept("new") || at(TokenKind::Abstraction)) {
    const Symbol* name = abstraction(SymbolKind::Unresolved);
    const Type* built = Builder(compilation, name->loc).make<TypeName>(name->name);
    const Exps fields = arguments();
    return make<Construct>(built, fields);
  }
  Exps pieces{piece()};
  while (accept("..")) {
    pieces.push_back(piece());
  }
  return pieces.size() == 1 ? pieces.front() : make<Concatenation>(pieces);
}

const Exp* Grammar::piece() {
  if (!at("[")) {
    return expression(Place::Anywhere, precedence::Concatenation + 1);
  }
  const Extent extent(*this);
  if (atLua()) {
    const Exps pieces = foreignPieces();
    return make<LuaExpression>(pieces);
  }
  if (const Exp* hooked = tryHooks(hooks.operands)) {
    return hooked;
  }
  take();
  Exps elements;
  if (!at("]")) {
    commaList("]", [&] { elements.push_back(at("_") ? missing("an expression") : wholeValue()); });
  }
  if (!accept("]")) {
    expected("`,` or `]`");
  }
  return make<VectorLiteral>(elements);
}

} // namespace frontend
} // namespace ceuc
