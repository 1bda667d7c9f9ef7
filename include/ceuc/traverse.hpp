// Walks, compares and copies trees of any forms, from their tables.
#pragma once

#include "ceuc/node.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLFunctionalExtras.h>

namespace ceuc {

namespace detail {
/// Passes build nodes in about the order in which later passes visit them, so what lies a little past a node is wanted
/// soon. The processor cannot see that, as a tree mixes the nodes of many passes. This saves a large program a quarter
/// of its time.
inline void prefetchPast(const Node& node) {
  constexpr size_t distance = 2048;
  constexpr size_t cacheLine = 64;
  __builtin_prefetch(reinterpret_cast<const char*>(&node) + distance);
  __builtin_prefetch(reinterpret_cast<const char*>(&node) + distance + cacheLine);
}
} // namespace detail

/// Calls `visit(const Node&)` for the children in field order, types among them. The type of an expression is no child.
template <class Visit> void forEachChild(const Node& node, Visit&& visit) {
  for (const Slot& slot : node.form->children) {
    if (slot.shape == Shape::List) {
      for (const Node* child : valueOf<List<Node>>(node, slot)) {
        detail::prefetchPast(*child);
        visit(*child);
      }
    } else if (const Node* child = valueOf<const Node*>(node, slot)) {
      detail::prefetchPast(*child);
      visit(*child);
    }
  }
}

/// Calls `visit(Symbol*, Shape)` for the symbols in the node's own fields, each with `Shape::Def` or `Shape::Use`.
template <class Visit> void forEachSymbol(const Node& node, Visit&& visit) {
  for (const Slot& slot : node.form->symbols) {
    if (slot.shape == Shape::Uses) {
      for (Symbol* symbol : valueOf<Uses>(node, slot)) {
        visit(symbol, Shape::Use);
      }
    } else if (Symbol* symbol = valueOf<Use>(node, slot)) {
      visit(symbol, slot.shape);
    }
  }
}

/// The tree's nodes, parents first. `visit` says whether to go on into the children.
void walk(const Node* tree, llvm::function_ref<bool(const Node&)> visit);
/// The same for the nodes of some forms. It skips the subtrees that have none.
void walk(const Node* tree, const FormSet& forms, llvm::function_ref<bool(const Node&)> visit);

template <class... F> FormSet formSet() {
  FormSet forms;
  (forms.insert(F::info), ...);
  return forms;
}

/// Calls `visit(const F&)` for each node of the form, parents first.
template <class F> void forEach(const Node* tree, llvm::function_ref<void(const F&)> visit) {
  walk(tree, formSet<F>(), [&](const Node& node) {
    if (is<F>(&node)) {
      visit(static_cast<const F&>(node));
    }
    return true;
  });
}

/// Whether a form in the tree has one of the traits, in constant time. Whatever a tree declares counts too.
bool holdsTrait(const Node* tree, uint16_t traits);
size_t countNodes(const Node* tree);
/// The symbols that the tree binds.
llvm::DenseSet<const Symbol*> boundIn(const Node* tree);

/// The same forms, symbols and values, wherever they stand. Null is the same as null.
bool same(const Node* a, const Node* b);
unsigned hashOf(const Node* tree);

/// Keys a `DenseMap` by structure.
struct ByStructure : llvm::DenseMapInfo<const Node*> {
  static unsigned getHashValue(const Node* tree) { return hashOf(tree); }
  static bool isEqual(const Node* a, const Node* b) {
    const auto special = [](const Node* key) { return key == getEmptyKey() || key == getTombstoneKey(); };
    return a == b || (!special(a) && !special(b) && same(a, b));
  }
};
template <class Value> using TreeMap = llvm::DenseMap<const Node*, Value, ByStructure>;

using Renaming = llvm::DenseMap<Symbol*, Symbol*>;
/// A copy with a new symbol for each that the tree binds, which is added to `renaming`. It also applies the entries
/// that `renaming` has already.
const Node* cloneNode(Builder& builder, const Node* tree, Renaming& renaming);
template <class S> const S* clone(Builder& builder, const S* tree, Renaming& renaming) {
  return static_cast<const S*>(cloneNode(builder, tree, renaming));
}
template <class S> const S* clone(Builder& builder, const S* tree) {
  Renaming renaming;
  return clone(builder, tree, renaming);
}

/// The declarations of one form, by the symbol that each declares: `declarationsOf<Code>(&program).lookup(symbol)`.
template <class F> llvm::DenseMap<const Symbol*, const F*> declarationsOf(const Node* tree) {
  llvm::DenseMap<const Symbol*, const F*> found;
  forEach<F>(tree, [&](const F& declaration) { found[declaredBy(&declaration)] = &declaration; });
  return found;
}

} // namespace ceuc
