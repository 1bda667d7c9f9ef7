// A field's children and symbols as lists, whatever its shape.
#pragma once

#include "ceuc/node.hpp"

namespace ceuc {

inline List<Node> childrenIn(const Node& node, const FieldInfo& field) {
  if (field.shape == Shape::List) {
    return valueOf<List<Node>>(node, field);
  }
  if ((field.shape == Shape::Ref || field.shape == Shape::Opt) && valueOf<const Node*>(node, field) != nullptr) {
    return valueOf<const Node*>(node, field);
  }
  return {};
}

inline Uses symbolsIn(const Node& node, const FieldInfo& field) {
  if (field.shape == Shape::Uses) {
    return valueOf<Uses>(node, field);
  }
  if ((field.shape == Shape::Def || field.shape == Shape::Use) && valueOf<Use>(node, field) != nullptr) {
    return valueOf<Use>(node, field);
  }
  return {};
}

/// Whether the field is set, true or not empty.
inline bool isSet(const Node& node, const FieldInfo& field) {
  switch (field.shape) {
  case Shape::Text: return !valueOf<Text>(node, field).empty();
  case Shape::Int:
  case Shape::Real: return valueOf<Int>(node, field) != 0;
  case Shape::Flag:
  case Shape::Choice: return valueOf<uint8_t>(node, field) != 0;
  default: return !childrenIn(node, field).empty() || !symbolsIn(node, field).empty();
  }
}

inline const Type* typeSlotOf(const Node& node) {
  return node.form->sort == Sort::Exp ? static_cast<const Exp&>(node).type : nullptr;
}

} // namespace ceuc
