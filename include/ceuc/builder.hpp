// Makes nodes and symbols.
#pragma once

#include "ceuc/compilation.hpp"
#include "ceuc/forms/common.hpp"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/Twine.h>

#include <tuple>

namespace ceuc {

/// Lists that are being put together.
using Stmts = llvm::SmallVector<const Stmt*, 8>;
using Exps = llvm::SmallVector<const Exp*, 4>;

namespace detail {
/// Stands in the place of an argument to `make` for which the form has no field.
struct NoSuchField {};
template <class Types> struct Padded;
template <class... T> struct Padded<TypeList<void, T...>> {
  static_assert(sizeof...(T) <= 10, "a form has at most ten fields");
  using N = NoSuchField;
  using Tuple = std::tuple<T..., N, N, N, N, N, N, N, N, N, N>;
};
template <class F, size_t I> using Arg = std::tuple_element_t<I, typename Padded<typename F::FieldTypes>::Tuple>;
} // namespace detail

#define CEU_FIELD_PARAMETERS(F)                                                                                        \
  ::ceuc::detail::Arg<F, 0> f0 = {}, ::ceuc::detail::Arg<F, 1> f1 = {}, ::ceuc::detail::Arg<F, 2> f2 = {},             \
                            ::ceuc::detail::Arg<F, 3> f3 = {}, ::ceuc::detail::Arg<F, 4> f4 = {},                      \
                            ::ceuc::detail::Arg<F, 5> f5 = {}, ::ceuc::detail::Arg<F, 6> f6 = {},                      \
                            ::ceuc::detail::Arg<F, 7> f7 = {}, ::ceuc::detail::Arg<F, 8> f8 = {},                      \
                            ::ceuc::detail::Arg<F, 9> f9 = {}
#define CEU_FIELD_ADDRESSES                                                                                            \
  { &f0, &f1, &f2, &f3, &f4, &f5, &f6, &f7, &f8, &f9 }

/// Every node that it makes has the position `here`. Lists and text are copied, so temporaries will do; a list drops
/// its nulls, and takes the statements of a `Splice` in its place.
class Builder {
public:
  explicit Builder(Compilation& owner, Loc loc = {}) : compilation(owner), here(loc) {}

  /// A node, from its fields in order; the last ones may be left out. An expression gets its form's `typeOf`.
  template <class F> const F* make(CEU_FIELD_PARAMETERS(F)) {
    return static_cast<const F*>(build(F::info, nullptr, CEU_FIELD_ADDRESSES));
  }
  /// An expression of the given type.
  template <class F> const F* typed(const Type* type, CEU_FIELD_PARAMETERS(F)) {
    return static_cast<const F*>(build(F::info, type, CEU_FIELD_ADDRESSES));
  }
  /// A node from a changed copy of another, whose position and type it keeps unless they were changed too.
  template <class F> const F* remake(const F& copy) { return static_cast<const F*>(adopt(copy)); }
  /// A copy of a node with one field changed: `with(loop, &Loop::body, body)`.
  template <class F, class T> const F* with(const F& node, T F::*field, std::type_identity_t<T> value) {
    F copy = node;
    copy.*field = value;
    return remake(copy);
  }
  const Exp* withType(const Exp* exp, const Type* type);

  /// A symbol with a name that the user wrote.
  Symbol* symbol(const llvm::Twine& name, SymbolKind kind, const Type* type = nullptr);
  /// A generated symbol. It captures no name, and dumps tell it from its namesakes.
  Symbol* fresh(const llvm::Twine& name, SymbolKind kind, const Type* type = nullptr);
  Symbol* freshVariable(const llvm::Twine& name, const Type* type) { return fresh(name, SymbolKind::Variable, type); }
  Symbol* freshLabel(const llvm::Twine& name) { return fresh(name, SymbolKind::Label); }
  /// Text that lives as long as the compilation.
  Text text(const llvm::Twine& characters);

  const Type* noneType();
  const Type* boolType();
  const Type* numberType(Number number);
  const Type* intType() { return numberType(Number::Int); }
  const Type* usizeType() { return numberType(Number::Usize); }
  const Type* pointerTo(const Type* target);

  const Exp* name(Symbol* variable);
  const Exp* integer(int64_t value, const Type* type = nullptr);
  const Exp* boolean(bool value);
  const Exp* null(const Type* pointer);
  /// `0`, `0.0`, `false` or `null`, for a number, a boolean or a pointer, and otherwise the form `Zero`.
  const Exp* zero(const Type* type);
  const Exp* binary(const Exp* left, BinaryOp op, const Exp* right);
  /// `not test`, or something simpler that means the same.
  const Exp* negate(const Exp* test);
  /// The value itself, if it has the type already.
  const Exp* cast(const Exp* value, const Type* to);
  const Exp* field(const Exp* base, Symbol* member);
  /// These two undo each other.
  const Exp* deref(const Exp* pointer);
  const Exp* addressOf(const Exp* location);

  /// Declares the symbol with the type that it has.
  const Stmt* declare(Symbol* variable);
  const Stmt* assign(const Exp* target, const Exp* value);
  const Stmt* assign(Symbol* variable, const Exp* value) { return assign(name(variable), value); }
  const Stmt* block(List<Stmt> statements);
  /// Stands for its statements, in the list that it is put into. `splice({})` deletes a statement.
  const Stmt* splice(List<Stmt> statements);
  /// Each arm becomes a block, unless it is one; an empty `otherwise` is left out.
  const Stmt* ifThen(const Exp* test, List<Stmt> then, List<Stmt> otherwise = {});

  Diagnostic& error(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
    return compilation.diagnostics.error(loc, name, message);
  }
  Diagnostic& warning(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
    return compilation.diagnostics.warning(loc, name, message);
  }

  /// For code that works from a form's table: `copy` or `blank`, fill the slots, then `finish`, which copies no list.
  Node* blank(const Form& form);
  Node* copy(const Node& node);
  const Node* finish(Node* node);
  List<Node> keep(List<Node> nodes);
  Uses keep(Uses symbols);

  Compilation& compilation;
  Loc here;

protected:
  const Node* build(const Form& form, const Type* type, std::initializer_list<const void*> fields);
  const Node* adopt(const Node& temporary);

private:
  void own(Node& node, const FieldInfo& field);
  const FormSet* share(const FormSet& forms);
  const Type* simpleType(size_t index, const Form& form, Number number);
};

/// Sets a builder's position, until the end of the scope.
class At {
public:
  At(Builder& target, Loc loc) : builder(target), saved(target.here) { target.here = loc; }
  At(const At&) = delete;
  At& operator=(const At&) = delete;
  ~At() { builder.here = saved; }

private:
  Builder& builder;
  Loc saved;
};

/// The statements of a block or a splice, or else just the one, which must outlive the list. Null has none.
List<Stmt> statementsOf(const Stmt* const& statement);

} // namespace ceuc
