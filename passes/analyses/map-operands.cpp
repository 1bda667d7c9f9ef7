#include "passes/analyses/map-operands.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

const Node* mapOperands(Rewriter& pass, const Node& node, llvm::function_ref<const Node*(const Node*)> change) {
  Node* copy = pass.copy(node);
  bool changed = false;
  for (const FieldInfo& field : node.form->fields) {
    if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
      const Node*& child = slotOf<const Node*>(*copy, field);
      if (child != nullptr && field.sort != Sort::Type) {
        child = field.sort == Sort::Exp ? change(child) : pass.translateNode(child);
        changed |= child != valueOf<const Node*>(node, field);
      }
    } else if (field.shape == Shape::List && field.sort != Sort::Type) {
      List<Node>& children = slotOf<List<Node>>(*copy, field);
      llvm::SmallVector<const Node*, 8> mapped;
      if (field.sort == Sort::Stmt) {
        llvm::append_range(mapped, pass.translate(valueOf<List<Stmt>>(node, field)));
      } else {
        for (const Node* child : children) {
          mapped.push_back(field.sort == Sort::Exp ? change(child) : pass.translateNode(child));
        }
      }
      if (!children.equals(mapped)) {
        children = pass.keep(mapped);
        changed = true;
      }
    }
  }
  return changed ? pass.finish(copy) : &node;
}

} // namespace ceuc
