// Copies a tree, with new symbols for those that it binds.
#include "ceuc/traverse.hpp"
#include "ir/children.hpp"
#include "ir/copy-on-write.hpp"

namespace ceuc {
namespace {

struct Cloner {
  Builder& builder;
  Renaming& renaming;

  void renewBinders(const Node* tree) {
    llvm::SmallVector<Symbol*> renewed;
    walk(tree, [&](const Node& node) {
      forEachSymbol(node, [&](Symbol* symbol, Shape shape) {
        if (shape == Shape::Def && renaming.count(symbol) == 0) {
          auto* twin = new (builder.compilation.lastingArena) Symbol(*symbol);
          twin->id = builder.compilation.symbolCount++;
          renaming[symbol] = twin;
          renewed.push_back(twin);
        }
      });
      return true;
    });
    for (Symbol* twin : renewed) {
      twin->type = static_cast<const Type*>(copy(twin->type));
    }
  }

  Symbol* rename(Symbol* symbol) const {
    Symbol* renamed = renaming.lookup(symbol);
    return renamed != nullptr ? renamed : symbol;
  }

  void copySymbols(const Node& node, const Slot& slot, CopyOnWrite& result) {
    if (slot.shape != Shape::Uses) {
      if (Symbol* renamed = renaming.lookup(valueOf<Use>(node, slot))) {
        slotOf<Use>(result.edit(), slot) = renamed;
      }
      return;
    }
    llvm::SmallVector<Symbol*> symbols;
    for (Symbol* symbol : valueOf<Uses>(node, slot)) {
      symbols.push_back(rename(symbol));
    }
    if (Uses(symbols) != valueOf<Uses>(node, slot)) {
      slotOf<Uses>(result.edit(), slot) = builder.keep(Uses(symbols));
    }
  }

  void copyChildren(const Node& node, const Slot& slot, CopyOnWrite& result) {
    if (slot.shape != Shape::List) {
      result.setChild(slot, copy(valueOf<const Node*>(node, slot)));
      return;
    }
    llvm::SmallVector<const Node*> children;
    for (const Node* child : valueOf<List<Node>>(node, slot)) {
      children.push_back(copy(child));
    }
    if (List<Node>(children) != valueOf<List<Node>>(node, slot)) {
      result.setChildren(slot, builder.keep(List<Node>(children)));
    }
  }

  const Node* copy(const Node* node) {
    if (node == nullptr) {
      return nullptr;
    }
    CopyOnWrite result(builder, *node);
    for (const Slot& slot : node->form->children) {
      copyChildren(*node, slot, result);
    }
    for (const Slot& slot : node->form->symbols) {
      copySymbols(*node, slot, result);
    }
    if (const Type* type = typeSlotOf(*node)) {
      result.setType(static_cast<const Type*>(copy(type)));
    }
    return result.finish();
  }
};

} // namespace

const Node* cloneNode(Builder& builder, const Node* tree, Renaming& renaming) {
  Cloner cloner{builder, renaming};
  cloner.renewBinders(tree);
  return renaming.empty() ? tree : cloner.copy(tree);
}

} // namespace ceuc
