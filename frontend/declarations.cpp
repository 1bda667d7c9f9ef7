// Declarations, and the types in them.
#include "frontend/grammar.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
inline namespace frontend {

Symbol* Grammar::named(TokenKind token, SymbolKind kind, const llvm::Twine& what) {
  const At place(*this, position(current));
  if (at(TokenKind::Keyword) && !current.startsLine) {
    expected(what + ", which cannot be a reserved word");
  }
  const Token name = expect(token, what);
  return symbol(llvm::StringRef(name.text), kind);
}

Symbol* Grammar::identifier(SymbolKind kind) {
  const Extent extent(*this);
  return named(TokenKind::Name, kind, current.isWord() && !at(TokenKind::Keyword) ? "a name in lower case" : "a name");
}

Symbol* Grammar::abstraction(SymbolKind kind) {
  const Extent extent(*this);
  std::string name(expect(TokenKind::Abstraction, "a name with a capital and a lower-case letter, like `Blink`").text);
  while (at(".") && (peek(1).kind == TokenKind::Abstraction || peek(1).kind == TokenKind::External)) {
    name += take().text;
    name += take().text;
  }
  return symbol(name, kind);
}

const Type* Grammar::baseType() {
  if (at(TokenKind::Abstraction)) {
    const Symbol* name = abstraction(SymbolKind::Unresolved);
    return make<TypeName>(name->name);
  }
  if (at(TokenKind::Native)) {
    const Token name = take();
    return make<TypeName>(name.text);
  }
  if (accept("none") || accept("void")) {
    return make<NoneType>();
  }
  if (accept("bool")) {
    return make<BoolType>();
  }
  for (const auto& [yes, no] : {std::pair{"on", "off"}, {"yes", "no"}, {"high", "low"}}) {
    if (accept(yes)) {
      expect("/");
      expect(no);
      return make<BoolType>();
    }
  }
  const llvm::ArrayRef<const char*> numbers = spellingsOf(Number{});
  const auto* found = llvm::find(numbers, at("integer") ? "int" : current.text);
  if (found == numbers.end()) {
    expected("a type");
    return make<NoneType>();
  }
  take();
  return make<NumberType>(static_cast<Number>(found - numbers.begin()));
}

const Type* Grammar::type() {
  const Level level(*this);
  const Type* result = baseType();
  while (accept("&&")) {
    result = make<PointerType>(result);
    deepen();
  }
  return accept("?") ? make<OptionType>(result) : result;
}

// `vector` is an ordinary name too. Only in a declaration does a type follow its brackets.
bool Grammar::atDeclaration() const {
  if (!at("vector")) {
    return at("var") || at("event") || at("pool");
  }
  const Token next = peek(1);
  const Token after = next.is("[") ? afterGroup(1) : Token();
  return next.is("&") || (after.isWord() && !after.is("as")) || after.is("/");
}

const Type* Grammar::eventType() {
  const Extent extent(*this);
  llvm::SmallVector<const Type*> payload;
  if (accept("(")) {
    commaList(")", [&] { payload.push_back(type()); });
    expect(")");
  } else {
    payload.push_back(type());
  }
  if (payload.size() == 1 && is<NoneType>(payload.front())) {
    payload.clear();
  }
  return make<EventType>(payload);
}

const Type* Grammar::sequenceType(bool isPool, bool& dynamic) {
  expect("[");
  const Exp* dimension = at("]") || (at("*") && peek(1).is("]")) ? nullptr : expression();
  const bool ring = !isPool && accept("*");
  expect("]");
  dynamic |= acceptModifier("dynamic");
  acceptModifier("nohold");
  if (isPool) {
    Symbol* pooled = abstraction(SymbolKind::Unresolved);
    return make<PoolType>(pooled, dimension);
  }
  const Type* element = type();
  return make<VectorType>(element, dimension, ring);
}

// All of a declaration that comes before its name.
Grammar::Declarator Grammar::declarator() {
  const Extent extent(*this);
  if (!atDeclaration()) {
    expected("`var`, `event` or `pool`");
  }
  const Token word = take();
  bool dynamic = acceptModifier("dynamic");
  const bool alias = accept("&");
  const bool optional = alias && accept("?");
  const Type* declared = nullptr;
  if (word.is("event")) {
    declared = eventType();
  } else if (!word.is("var") || at("[")) {
    declared = sequenceType(word.is("pool"), dynamic);
  } else {
    dynamic |= acceptModifier("dynamic");
    acceptModifier("nohold");
    declared = type();
  }
  declared = alias ? make<AliasType>(declared) : declared;
  return {optional ? make<OptionType>(declared) : declared, dynamic};
}

const Stmt* Grammar::declare(const Type* declared) {
  Symbol* variable = identifier(SymbolKind::Variable);
  const Stmt* declaration = make<Var>(variable, declared);
  if (!accept("=")) {
    return declaration;
  }
  const Exp* target = Builder(compilation, variable->loc).make<Identifier>(variable->name);
  const Stmt* initializer = source(target);
  if (is<Assign>(initializer) && at("finalize") && is<AliasOf>(the<Assign>(initializer).value)) {
    open();
    initializer = finalizer(initializer);
  }
  return make<Initialized>(declaration, initializer);
}

const Stmt* Grammar::declaration() {
  const Extent extent(*this);
  return declare(declarator().type);
}

const Stmt* Grammar::oneOrMore(llvm::function_ref<const Stmt*()> each) {
  Stmts all;
  commaList(";", [&] { all.push_back(each()); });
  return all.size() == 1 ? all.front() : make<Declarations>(all);
}

const Stmt* Grammar::declarations() {
  const Declarator shared = declarator();
  return oneOrMore([&] { return declare(shared.type); });
}

const Stmt* Grammar::input() {
  take();
  const Type* payload = eventType();
  return oneOrMore([&] {
    Symbol* name = named(TokenKind::External, SymbolKind::Input, "the input's name, in upper case");
    return make<Input>(name, payload);
  });
}

const Stmt* Grammar::output() {
  take();
  llvm::SmallVector<const Part*> received;
  llvm::SmallVector<const Type*> types;
  const bool bracketed = accept("(");
  const auto parameter = [&] {
    const Extent extent(*this);
    const bool alias = accept("&");
    const bool optional = alias && accept("?");
    const Type* given = alias ? make<AliasType>(type()) : type();
    types.push_back(optional ? make<OptionType>(given) : given);
    Symbol* name = bracketed && at(TokenKind::Name) ? identifier(SymbolKind::Variable) : nullptr;
    received.push_back(make<Parameter>(name, types.back()));
  };
  if (bracketed) {
    commaList(")", parameter);
    expect(")");
  } else {
    parameter();
  }
  if (types.size() == 1 && is<NoneType>(types.front()) && the<Parameter>(received.front()).name == nullptr) {
    types.clear();
    received.clear();
  }
  const Type* payload = make<EventType>(types);
  const Stmt* declared = oneOrMore([&] {
    Symbol* name = named(TokenKind::External, SymbolKind::Output, "the output's name, in upper case");
    return make<Output>(name, payload);
  });
  if (!at("do") || !is<Output>(declared)) {
    return declared;
  }
  const Symbol* name = declaredBy(declared);
  Symbol* use = Builder(compilation, name->loc).symbol(name->name, SymbolKind::Unresolved);
  Symbol* label = freshLabel("output");
  const Stmt* inner = body();
  return splice({declared, make<OutputBody>(use, received, label, inner)});
}

const Stmt* Grammar::data() {
  take();
  Symbol* name = abstraction(SymbolKind::Data);
  const bool numbered = accept("as");
  const bool abstract = numbered && accept("nothing");
  const Exp* tag = numbered && !abstract ? expression() : nullptr;
  Stmts fields;
  if (accept("with")) {
    open();
    do {
      const Extent extent(*this);
      fields.push_back(declarations());
      endStatement();
      while (accept(";")) {
      }
    } while (!atBlockEnd() && (atDeclaration() || indentationAt(current) > indentationAt(statementStart)));
    close();
  }
  return make<Data>(name, nullptr, abstract, tag, fields);
}

void Grammar::parenthesisedOrNone(llvm::function_ref<void()> item) {
  expect("(");
  if (at(")")) {
    expected("`none`, or declarations such as `var int x`");
  }
  if (!accept("none") && !accept("void")) {
    commaList(")", item);
  }
  expect(")");
}

llvm::SmallVector<const Part*> Grammar::parameters() {
  llvm::SmallVector<const Part*> all;
  parenthesisedOrNone([&] {
    const Extent extent(*this);
    const Declarator declared = declarator();
    Symbol* name = at(",") || at(")") ? nullptr : identifier(SymbolKind::Variable);
    all.push_back(make<Parameter>(name, declared.type, declared.dynamic));
  });
  return all;
}

const Stmt* Grammar::code() {
  take();
  const CodeKind kind = acceptModifier("await") ? CodeKind::Await : CodeKind::Call;
  if (kind == CodeKind::Call && !acceptModifier("call") && !acceptModifier("tight")) {
    accept("/");
    expected("`code/await` or `code/call`");
  }
  const Invocation written = modifiers();
  if (written.dispatch == Dispatch::Static) {
    complain(position(previous), "syntax", "`/static` belongs to an invocation; a code is declared `/dynamic`");
  }
  Symbol* name = abstraction(SymbolKind::Code);
  const llvm::SmallVector<const Part*> received = parameters();
  Code declared = *make<Code>(name, kind, written.recursive, nullptr, received, {}, noneType());
  codeResult(declared);
  checkParameters(declared, written.dispatch == Dispatch::Dynamic);
  declared.label = freshLabel(name->name);
  if (at("do")) {
    declared.body = body();
  } else if (!at(";")) {
    expected("`do`, or `;` for a prototype");
  }
  declared.loc = here;
  return remake(declared);
}

// `-> [(fields) ->] Type [throws A, B]`
void Grammar::codeResult(Code& declared) {
  const auto onlyForAwait = [&](llvm::StringRef what) {
    if (declared.kind == CodeKind::Call) {
      complain(position(current), "syntax", "only a `code/await` can " + what);
    }
  };
  Stmts fields;
  llvm::SmallVector<const Type*> thrown;
  expect("->");
  if (at("(")) {
    onlyForAwait("have public fields");
    parenthesisedOrNone([&] { fields.push_back(declaration()); });
    expect("->");
  }
  if (at("NEVER")) {
    onlyForAwait("have the result `NEVER`");
    const Extent extent(*this);
    take();
    declared.type = make<NeverType>();
  } else {
    declared.type = type();
  }
  if (at("throws")) {
    onlyForAwait("throw exceptions");
    take();
    commaList("do", [&] { thrown.push_back(type()); });
  }
  declared.fields = fields;
  declared.throws = thrown;
  declared = *remake(declared);
}

void Grammar::checkParameters(const Code& declared, bool dynamic) {
  bool dispatches = false;
  for (const Part* part : declared.parameters) {
    const auto& parameter = the<Parameter>(part);
    dispatches |= parameter.dynamic;
    if (parameter.name == nullptr && at("do")) {
      complain(parameter.loc, "syntax", "this parameter needs a name; only a prototype may leave it out");
    } else if (parameter.dynamic && !dynamic) {
      complain(parameter.loc, "dynamic-dispatch",
               "a `/dynamic` parameter needs `code/" + spelling(declared.kind) + "/dynamic`");
    }
  }
  if (dynamic && !dispatches) {
    complain(declared.name->loc, "dynamic-dispatch",
             "`" + declared.name->name + "` is `/dynamic`, so it needs a parameter like `var&/dynamic T x`");
  }
}

} // namespace frontend
} // namespace ceuc
