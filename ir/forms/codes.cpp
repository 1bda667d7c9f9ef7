#include "ceuc/forms/codes.hpp"

namespace ceuc {

const Type* typeOf(const CallCode& node, Builder& /*builder*/) {
  return node.code != nullptr ? node.code->type : nullptr;
}
const Type* typeOf(const PublicField& node, Builder& /*builder*/) {
  return node.field != nullptr ? node.field->type : nullptr;
}
const Type* typeOf(const Outer& node, Builder& /*builder*/) { return node.value->type; }

} // namespace ceuc
