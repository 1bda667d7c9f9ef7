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
          auto* twin = new (builder.compilation.arena) Symbol(*symbol);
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

  void copySymbols(const Node& node, const FieldInfo& field, CopyOnWrite& result) {
    llvm::SmallVector<Symbol*> symbols;
    for (Symbol* symbol : symbolsIn(node, field)) {
      symbols.push_back(rename(symbol));
    }
    if (Uses(symbols) == symbolsIn(node, field)) {
      return;
    }
    if (field.shape == Shape::Uses) {
      slotOf<Uses>(result.edit(), field) = builder.keep(Uses(symbols));
    } else {
      slotOf<Use>(result.edit(), field) = symbols.front();
    }
  }

  const Node* copy(const Node* node) {
    if (node == nullptr) {
      return nullptr;
    }
    CopyOnWrite result(builder, *node);
    for (const FieldInfo& field : node->form->fields) {
      if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
        result.setChild(field, copy(valueOf<const Node*>(*node, field)));
      } else if (field.shape == Shape::List) {
        llvm::SmallVector<const Node*> children;
        for (const Node* child : childrenIn(*node, field)) {
          children.push_back(copy(child));
        }
        if (List<Node>(children) != childrenIn(*node, field)) {
          result.setChildren(field, builder.keep(List<Node>(children)));
        }
      } else {
        copySymbols(*node, field, result);
      }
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
