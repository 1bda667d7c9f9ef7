#include "ceuc/traverse.hpp"

#include "ir/children.hpp"

#include <llvm/ADT/Hashing.h>

#include <algorithm>

namespace ceuc {

static void walkAll(const Node& tree, const llvm::function_ref<bool(const Node&)>& visit) {
  if (visit(tree)) {
    forEachChild(tree, [&](const Node& child) { walkAll(child, visit); });
  }
}

void walk(const Node* tree, llvm::function_ref<bool(const Node&)> visit) {
  if (tree != nullptr) {
    walkAll(*tree, visit);
  }
}

/// The tree holds one of the forms. Most children do not, so they are tested here, before any call.
static void walkHolder(const Node& tree, const FormSet& forms, const llvm::function_ref<bool(const Node&)>& visit) {
  if (forms.contains(*tree.form) && !visit(tree)) {
    return;
  }
  forEachChild(tree, [&](const Node& child) {
    if (child.forms().intersects(forms)) {
      walkHolder(child, forms, visit);
    }
  });
}

void walk(const Node* tree, const FormSet& forms, llvm::function_ref<bool(const Node&)> visit) {
  if (tree != nullptr && tree->forms().intersects(forms)) {
    walkHolder(*tree, forms, visit);
  }
}

size_t countNodes(const Node* tree) {
  if (tree == nullptr) {
    return 0;
  }
  size_t count = 1;
  forEachChild(*tree, [&](const Node& child) { count += countNodes(&child); });
  return count;
}

llvm::DenseSet<const Symbol*> boundIn(const Node* tree) {
  llvm::DenseSet<const Symbol*> symbols;
  walk(tree, [&](const Node& node) {
    forEachSymbol(node, [&](const Symbol* symbol, Shape shape) {
      if (shape == Shape::Def) {
        symbols.insert(symbol);
      }
    });
    return true;
  });
  return symbols;
}

static bool sameField(const Node& a, const Node& b, const FieldInfo& field) {
  switch (field.shape) {
  case Shape::Text: return valueOf<Text>(a, field) == valueOf<Text>(b, field);
  case Shape::Int:
  case Shape::Real: return valueOf<Int>(a, field) == valueOf<Int>(b, field);
  case Shape::Flag:
  case Shape::Choice: return valueOf<uint8_t>(a, field) == valueOf<uint8_t>(b, field);
  case Shape::Def:
  case Shape::Use:
  case Shape::Uses: return symbolsIn(a, field) == symbolsIn(b, field);
  default:
    const List<Node> left = childrenIn(a, field);
    const List<Node> right = childrenIn(b, field);
    return std::equal(left.begin(), left.end(), right.begin(), right.end(), same);
  }
}

bool same(const Node* a, const Node* b) {
  if (a == b) {
    return true;
  }
  if (a == nullptr || b == nullptr || a->form != b->form) {
    return false;
  }
  return llvm::all_of(a->form->fields, [&](const FieldInfo& field) { return sameField(*a, *b, field); });
}

unsigned hashOf(const Node* tree) {
  if (tree == nullptr) {
    return 0;
  }
  llvm::hash_code hash = tree->form->id;
  for (const FieldInfo& field : tree->form->fields) {
    if (field.shape == Shape::Text) {
      hash = llvm::hash_combine(hash, valueOf<Text>(*tree, field));
    } else if (field.shape == Shape::Int || field.shape == Shape::Real) {
      hash = llvm::hash_combine(hash, valueOf<Int>(*tree, field));
    } else if (field.shape == Shape::Choice) {
      hash = llvm::hash_combine(hash, valueOf<uint8_t>(*tree, field));
    }
    for (const Symbol* symbol : symbolsIn(*tree, field)) {
      hash = llvm::hash_combine(hash, symbol->id);
    }
    for (const Node* child : childrenIn(*tree, field)) {
      hash = llvm::hash_combine(hash, hashOf(child));
    }
  }
  return static_cast<unsigned>(hash);
}

} // namespace ceuc
