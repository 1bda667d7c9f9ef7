// What a statement reads and writes, from its form's table.
#include "ceuc/analyses.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc {
namespace {

bool holdsTargets(const Stmt& statement, const FieldInfo& field) {
  if (field.shape == Shape::List) {
    return llvm::StringRef(field.name) == "targets";
  }
  return is<Assign, NumericLoop, PoolLoop>(&statement) &&
         (llvm::StringRef(field.name) == "target" || llvm::StringRef(field.name) == "variable");
}

/// The children in a field, if they have the sort `S`.
template <class S> List<S> childrenIn(const Stmt& statement, const FieldInfo& field) {
  if (field.shape > Shape::List || field.sort != S::sort) {
    return {};
  }
  if (field.shape == Shape::List) {
    return valueOf<List<S>>(statement, field);
  }
  const S* const& child = valueOf<const S*>(statement, field);
  return child != nullptr ? List<S>(child) : List<S>();
}

} // namespace

List<Exp> targetsOf(const Stmt& statement) {
  for (const FieldInfo& field : statement.form->fields) {
    if (const List<Exp> children = childrenIn<Exp>(statement, field);
        !children.empty() && holdsTargets(statement, field)) {
      return children;
    }
  }
  return {};
}

void forEachOperand(const Stmt& statement, llvm::function_ref<void(const Exp&)> visit) {
  for (const FieldInfo& field : statement.form->fields) {
    if (const List<Exp> children = childrenIn<Exp>(statement, field);
        !children.empty() && !holdsTargets(statement, field)) {
      for (const Exp* child : children) {
        visit(*child);
      }
    }
  }
}

void forEachSubstatement(const Stmt& statement, llvm::function_ref<void(const Stmt&)> visit) {
  for (const FieldInfo& field : statement.form->fields) {
    for (const Stmt* child : childrenIn<Stmt>(statement, field)) {
      visit(*child);
    }
  }
}

const Name* wholeVariable(const Exp* exp) { return as<Name>(is<Outer>(exp) ? the<Outer>(exp).value : exp); }

const Exp* baseOf(const Exp* exp) {
  const bool derived = is<Outer, Through, Field, PublicField, NativeField, Index, Element, Unwrap, Deref, AddressOf,
                          AliasOf, Cast, DataCast, Some>(exp);
  return derived ? valueOf<Ref<Exp>>(*exp, exp->form->fields.front()) : nullptr;
}

const Exp* rootOf(const Exp* exp) {
  while (const Exp* base = baseOf(exp)) {
    exp = base;
  }
  return exp;
}

// The resources of a finalizer and the variable of a `Reserve` are only named.
void forEachRead(const Stmt& statement, llvm::function_ref<void(const Name&)> visit) {
  if (is<Finalize>(&statement)) {
    return;
  }
  if (const auto* reserve = as<Reserve>(&statement)) {
    forEach<Name>(reserve->room, visit);
    return;
  }
  forEachOperand(statement, [&](const Exp& operand) { forEach<Name>(&operand, visit); });
  for (const Exp* target : targetsOf(statement)) {
    if (wholeVariable(target) == nullptr) {
      forEach<Name>(target, visit);
    }
  }
}

void forEachWrite(const Stmt& statement, llvm::function_ref<void(const Name&)> visit) {
  for (const Exp* target : targetsOf(statement)) {
    if (const Name* name = wholeVariable(target)) {
      visit(*name);
    }
  }
}

} // namespace ceuc
