// C and Lua inside Céu.
#include "frontend/foreign-text.hpp"
#include "frontend/grammar.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
inline namespace frontend {
namespace {

/// What follows `@` is read on trial, and so may be read again at each level.
constexpr unsigned maxForeignDepth = 3;

Token tokenOf(std::string_view text, std::size_t offset, std::size_t length) {
  return {TokenKind::Symbol, false, static_cast<std::uint32_t>(offset), text.substr(offset, length)};
}

} // namespace

const Stmt* Grammar::native() {
  take();
  if (acceptModifier("pre")) {
    return nativeBlock(NativePlace::Pre);
  }
  if (acceptModifier("pos")) {
    return nativeBlock(NativePlace::Pos);
  }
  if (acceptModifier("end")) {
    return make<NativeEnd>();
  }
  if (at("do")) {
    complain(position(current), "syntax", "a block of C begins with `native/pre do` or `native/pos do`");
    return nativeBlock(NativePlace::Pre);
  }
  NativeMode mode = NativeMode::Any;
  for (const NativeMode each : {NativeMode::Pure, NativeMode::Const, NativeMode::Nohold, NativeMode::Plain}) {
    if (mode == NativeMode::Any && acceptModifier(spelling(each).drop_front())) {
      mode = each;
    }
  }
  if (mode == NativeMode::Any && accept("/")) {
    expected("`pre`, `pos`, `end`, `pure`, `const`, `nohold` or `plain`");
  }
  const bool bracketed = accept("(");
  const Stmt* declared = oneOrMore([&] {
    Symbol* name = named(TokenKind::Native, SymbolKind::Native, "a name of C with an underscore, like `_printf`");
    return make<NativeDeclaration>(name, mode);
  });
  if (bracketed) {
    expect(")");
  }
  return declared;
}

const Stmt* Grammar::nativeBlock(NativePlace place) {
  if (!at("do")) {
    expected("`do`");
    return splice({});
  }
  const llvm::StringRef all = lexer.text();
  const std::size_t begin = current.end();
  const std::size_t end = nativeBlockEnd(all, begin);
  if (end == llvm::StringRef::npos) {
    const Loc start = here;
    resumeAfter(tokenOf(all, all.size() - 1, 1));
    slip(start, "unclosed", "this block of C has no `end`, or a bracket in it is not closed");
    return splice({});
  }
  resumeAfter(tokenOf(all, end, std::string_view("end").size()));
  return make<NativeBlock>(place, all.slice(begin, end));
}

const Stmt* Grammar::luaBlock() {
  take();
  expect("[");
  const Exp* size = at("]") ? nullptr : expression();
  expect("]");
  const Stmt* inner = body();
  return make<LuaBlock>(size, inner);
}

bool Grammar::atLua() const { return at("[") && ForeignText::openedAt(lexer.text(), current.offset).has_value(); }

// At `{` or at Lua's opening bracket.
Exps Grammar::foreignPieces() {
  const Token opening = current;
  ForeignText reader = *ForeignText::openedAt(lexer.text(), opening.offset);
  const llvm::SaveAndRestore<unsigned> inside(foreignDepth, foreignDepth + 1);
  if (foreignDepth > maxForeignDepth) {
    slip(position(opening), "limit", "C and Lua may be nested at most " + llvm::Twine(maxForeignDepth) + " deep");
  }
  Exps pieces;
  while (!failed()) {
    std::string code;
    const ForeignText::Stop stop = reader.read(code);
    if (!code.empty()) {
      pieces.push_back(make<Verbatim>(code));
    }
    const std::size_t length = stop == ForeignText::Stop::Closed ? reader.closer.size() : 1;
    resumeAfter(tokenOf(lexer.text(), reader.offset - length, length));
    if (stop == ForeignText::Stop::Unclosed) {
      slip(position(opening), "unclosed", "this " + describe(opening) + " has no closing `" + reader.closer + "`");
    }
    if (stop != ForeignText::Stop::Splice) {
      break;
    }
    const Exp* spliced = nullptr;
    if (!attempt([&] { return (spliced = at("(") ? primary() : expression(Place::Spliced)) != nullptr; })) {
      complain(position(previous), "syntax", "expected an expression of Céu after `@`; write `@@` for the sign itself");
    }
    pieces.push_back(spliced);
    reader.offset = previous.end();
  }
  return pieces;
}

} // namespace frontend
} // namespace ceuc
