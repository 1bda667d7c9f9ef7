// A node that is copied when one of its fields first changes.
#pragma once

#include "ceuc/builder.hpp"

namespace ceuc {

class CopyOnWrite {
public:
  CopyOnWrite(Builder& maker, const Node& node) : builder(maker), original(node) {}

  void setChild(const Slot& field, const Node* child) {
    if (child != valueOf<const Node*>(original, field)) {
      slotOf<const Node*>(edit(), field) = child;
    }
  }
  /// The list must be the original one, or one that the builder keeps.
  void setChildren(const Slot& field, List<Node> children) {
    if (children.data() != valueOf<List<Node>>(original, field).data()) {
      slotOf<List<Node>>(edit(), field) = children;
    }
  }
  void setType(const Type* type) {
    if (type != static_cast<const Exp&>(original).type) {
      static_cast<Exp&>(edit()).type = type;
    }
  }
  Node& edit() {
    if (changed == nullptr) {
      changed = builder.copy(original);
    }
    return *changed;
  }
  const Node* finish() { return changed != nullptr ? builder.finish(changed) : &original; }

private:
  Builder& builder;
  const Node& original;
  Node* changed = nullptr;
};

} // namespace ceuc
