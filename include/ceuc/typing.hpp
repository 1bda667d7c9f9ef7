// How names and types reach a plugin's forms.
//
// `resolve-names` needs no hook. It visits a form's fields in order: a `Def` binds its name for the later fields, a
// `Use` is looked up, and `Scoped` or `Repeats` ends the names with the form. A field called `label` is no name:
// `resolve-names` makes the symbol of such a `Def` if it is null, and in a form that `Jumps`, `resolve-jumps` aims such
// a `Use` at a loop, as it does for `break`.
//
// `infer-types` calls one rule for each form, which types the form's children and so can give a name its type first:
//
//   const Stmt* typeTimes(Typer& typer, const Times& times) {
//     const Exp* count = typer.valueAs(times.count, typer.intType());
//     typer.bind(times.counter, typer.intType());
//     return typer.make<Times>(times.label, count, times.counter, typer.statement(times.body));
//   }
//   registry.hooks<TypingHooks>().rule(typeTimes);
//
// A form with no rule has its children typed in order, and an expression then gets its form's `typeOf`.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>

#include <functional>
#include <string>
#include <vector>

namespace ceuc {

struct TypingState;

/// Types trees of the language `Resolved`. Null gives null. It reports each error once, and goes on: what has an error
/// becomes `invalid`, which suits any place. During a rule, `here` is the position of its node.
class Typer : public Builder {
public:
  Typer(Compilation& owner, TypingState& tables) : Builder(owner), state(tables) {}

  /// May give a `Splice`.
  const Stmt* statement(const Stmt* tree);
  List<Stmt> statements(List<Stmt> trees);
  const Part* part(const Part* tree);
  /// A type as the user wrote it, with its dimension checked.
  const Type* type(const Type* tree);

  /// Anything that has a type, such as a vector or an event. An alias is read through. The rule sees `hint` as
  /// `wanted`.
  const Exp* expression(const Exp* tree, const Type* hint = nullptr);
  /// The same, for a rule that must see a child's type before it can tell who is to type it. The work is kept.
  const Exp* peek(const Exp* tree);
  /// What a variable could hold.
  const Exp* value(const Exp* tree);
  /// The source of an assignment to this type: a value, a binding, a vector's contents, `nil` or `_`.
  const Exp* valueAs(const Exp* tree, const Type* to);
  const Exp* condition(const Exp* tree);
  /// A value of any integer type, or a native one.
  const Exp* integerValue(const Exp* tree, const llvm::Twine& role);
  /// A location that may be assigned.
  const Exp* target(const Exp* tree);

  /// Writes out the implicit conversion of an expression that is typed already.
  const Exp* convert(const Exp* typedValue, const Type* to);
  /// Whether there is one. `from` is the type that the user sees, which `staticType` gives.
  bool converts(const Type* from, const Type* to) const;
  /// An expression's type by Céu's rules. `u8 + u8` is a `u8`, although it is computed as an `int`.
  const Type* staticType(const Exp* typedValue) const;
  /// `left op right`, of operands that are typed already.
  const Exp* operate(const Exp* left, BinaryOp op, const Exp* right);

  /// The type that the place of the current expression asks for, or null.
  const Type* wanted() const;
  /// Gives a variable that a form binds its type. With a reason, such as "a pattern binds it", it is read-only.
  void bind(Symbol* variable, const Type* type, llvm::StringRef whyReadOnly = "");
  /// Makes each use of a variable stand for a typed location instead. No `outer` can reach it.
  void substitute(const Symbol* variable, const Exp* location);
  /// Lets the rule of a form tell those of the jumps inside it what they give a value to: the form, as it is being
  /// typed, by the label that they aim at. Null if no rule has told.
  void expectJumps(const Symbol* label, const Node* receiver);
  const Node* receiverOf(const Symbol* label) const;

  /// The fields of a `data` type, inherited ones first. Empty for any other type.
  llvm::SmallVector<Symbol*, 8> fieldsOf(const Type* type) const;
  /// The type of a predefined `data` that the program has, or null.
  const Type* predefined(llvm::StringRef name);

  /// Reports an error, and gives `invalid()`.
  const Exp* reject(Loc loc, llvm::StringRef name, const llvm::Twine& message);
  const Exp* invalid();
  const Type* errorType();

  TypingState& state;
};

/// Whether it has an error, which has been reported. Null has none.
bool isInvalid(const Type* type);
bool isInvalid(const Exp* exp);
/// An expression or a type between backquotes, cut short if it is long.
std::string quoted(const Node* tree);

/// `registry.hooks<TypingHooks>()`
struct TypingHooks {
  static constexpr const char* key = "typing";
  using Rule = std::function<const Node*(Typer&, const Node&)>;

  /// A declaration that a program has without writing it, unless it declares the name itself.
  struct Predefined {
    /// Gives a `Data` or a `NativeDeclaration` of the language `NoPre`.
    std::function<const Stmt*(Builder&)> declare;
    /// The program gets it if it uses the name, or has one of these forms.
    std::vector<const Form*> neededBy{};
  };

  /// A rule for a core form is tried before the core's own, and gives null to leave the node to that.
  template <class F, class Result> void rule(const Result* (*typeIt)(Typer&, const F&)) {
    rules[&F::info].emplace_back(
        [typeIt](Typer& typer, const Node& node) { return typeIt(typer, static_cast<const F&>(node)); });
  }

  llvm::DenseMap<const Form*, std::vector<Rule>> rules = decltype(rules)();
  std::vector<std::pair<std::string, Predefined>> predefined;
  /// What to say in place of "is not declared", for a name that only a form can bind.
  llvm::StringMap<std::string> whenUndeclared;
};

} // namespace ceuc
