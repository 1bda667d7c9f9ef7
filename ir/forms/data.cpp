#include "ceuc/forms/data.hpp"

namespace ceuc {

const Type* typeOf(const Item& node, Builder& /*builder*/) {
  const auto* vector = as<VectorType>(node.vector->type);
  return vector != nullptr ? vector->element : nullptr;
}

} // namespace ceuc
