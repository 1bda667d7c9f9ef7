// What the core's typing rules share. The rules are plain functions, a file for each family of forms.
#pragma once

#include "ceuc/languages/understand.hpp"
#include "ceuc/typing.hpp"

#include <llvm/ADT/DenseSet.h>

#include <optional>

namespace ceuc {

struct TypingState {
  TypingState(const Compilation& compilation, const Program& program);

  struct ReadOnly {
    llvm::StringRef why;
    Loc loc;
  };
  /// Where a jump lands, and the type of its value: null if it has none.
  struct Exit {
    const Type* type = nullptr;
    llvm::StringRef what = "block";
    Loc loc;
  };

  const TypingHooks& plugins;
  /// The declarations, as `resolve-names` left them.
  llvm::DenseMap<const Symbol*, const Code*> codes;
  llvm::DenseMap<const Symbol*, const Data*> data;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Code*, 2>> variants;
  llvm::DenseSet<const Symbol*> supertypes;
  llvm::StringMap<Symbol*> predefined;

  llvm::DenseSet<const Symbol*> typedSignatures;
  /// For each `data` that is `as nothing`: the subtype that shows whether the others need a number.
  llvm::DenseMap<const Symbol*, const Data*> firstSubtypes;
  llvm::DenseMap<const Symbol*, ReadOnly> readOnly;
  llvm::DenseMap<const Symbol*, const Exp*> substitutes;
  llvm::DenseMap<const Symbol*, Exit> exits;
  llvm::DenseMap<const Symbol*, const Node*> receivers;
  /// The expressions that are computed in a wider type than the one that the user sees.
  llvm::DenseMap<const Exp*, const Type*> staticTypes;
  llvm::DenseMap<const Exp*, const Exp*> peeked;
  /// The enclosing `watching`s of a handle, each as its `AwaitEnd`.
  llvm::SmallVector<const AwaitEnd*, 4> watched;
  /// The declarations that the current statement needs before it.
  Stmts pending;
  const Type* wanted = nullptr;
};

namespace understand {

void addOperatorRules(TypingHooks& rules);
void addCastRules(TypingHooks& rules);
void addLocationRules(TypingHooks& rules);
void addAssignmentRules(TypingHooks& rules);
void addBindingRules(TypingHooks& rules);
void addDeclarationRules(TypingHooks& rules);
void addDataRules(TypingHooks& rules);
void addEventRules(TypingHooks& rules);
void addControlRules(TypingHooks& rules);
void addCodeRules(TypingHooks& rules);
void addNativeRules(TypingHooks& rules);

// kinds.cpp

/// The type of what only C knows the type of.
const Type* anyNative(Builder& builder, bool plain = false);
bool isNumeric(const Type* type);
bool isIntegral(const Type* type);
/// `T&`, `T&?` or a handle: what `&` binds.
bool isBindable(const Type* type);
/// Not `none`, a vector, an event, a pool or a handle.
bool isValue(const Type* type);
/// The type inside an option, or else the type.
const Type* withoutOption(const Type* type);
/// What an alias or a pointer refers to, or else the type.
const Type* referent(const Type* type);
/// For a message: "a vector", "an event", "of type `int`".
std::string kindOf(const Type* type);
/// Reports "`x` is a vector, but NEED", unless `exp` has an error already, and gives `invalid()`.
const Exp* wrongKind(Typer& typer, const Exp* exp, const llvm::Twine& need, llvm::StringRef name = "wrong-kind");
/// "1 value", "2 values".
std::string counted(size_t count, llvm::StringRef noun);

// data.cpp

bool isSubtype(const Typer& typer, const Type* sub, const Type* super);
bool isInHierarchy(const Typer& typer, const Type* type);
/// An argument for each type, where `_` and `&x` may stand too. `taker` is what takes them, for a message.
std::optional<Exps> arguments(Typer& typer, List<Exp> trees, List<Type> types, const llvm::Twine& taker, Loc declared);

// locations.cpp

bool isLocation(const Exp* exp);
/// An alias itself, where `expression` has read through it.
const Exp* bare(const Exp* exp);
/// What the location is a part of: `a` for `a.b[i]!`.
const Exp* wholeOf(const Exp* location);
/// The handle of an instance that is known to live, or else `invalid()`.
const Exp* liveHandle(Typer& typer, const Exp* handle);

// assignments.cpp, bindings.cpp

/// The targets of a statement that gives values of these types. `giver` is what gives them, for a message.
Exps receivers(Typer& typer, List<Exp> trees, List<Type> types, const llvm::Twine& giver);
/// What stands in for a statement with an error: its targets still count as assigned.
const Stmt* abandon(Typer& typer, List<Exp> targets);
/// The alias or handle that `&x` is about to bind.
const Exp* bindingTarget(Typer& typer, const Exp* tree);

// declarations.cpp

/// A constant integer, as a literal unless only C knows it.
const Exp* constantInteger(Typer& typer, const Exp* tree, const llvm::Twine& role);
/// Gives the symbols in a code's head their types, which a use above its body needs.
void typeSignature(Typer& typer, const Code& code);

} // namespace understand
} // namespace ceuc
