#include "ceuc/forms/values.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/codes.hpp"

namespace ceuc {

const Type* typeOf(const Construct& node, Builder& /*builder*/) { return node.of; }
const Type* typeOf(const DataCast& node, Builder& /*builder*/) { return node.to; }
const Type* typeOf(const DataNumber& /*node*/, Builder& builder) { return builder.intType(); }
const Type* typeOf(const Is& /*node*/, Builder& builder) { return builder.boolType(); }
const Type* typeOf(const IsSet& /*node*/, Builder& builder) { return builder.boolType(); }
const Type* typeOf(const Length& /*node*/, Builder& builder) { return builder.usizeType(); }
const Type* typeOf(const Capacity& /*node*/, Builder& builder) { return builder.usizeType(); }

const Type* typeOf(const Through& node, Builder& /*builder*/) {
  const auto* alias = as<AliasType>(node.alias->type);
  return alias != nullptr ? alias->target : nullptr;
}

const Type* typeOf(const Some& node, Builder& builder) {
  return node.value->type != nullptr ? builder.make<OptionType>(node.value->type) : nullptr;
}

const Type* typeOf(const Unwrap& node, Builder& builder) {
  if (const auto* handle = as<HandleType>(node.option->type)) {
    return builder.make<HandleType>(handle->code, false);
  }
  const auto* option = as<OptionType>(node.option->type);
  return option != nullptr ? option->value : nullptr;
}

const Type* typeOf(const Index& node, Builder& /*builder*/) {
  const auto* vector = as<VectorType>(node.vector->type);
  return vector != nullptr ? vector->element : nullptr;
}

} // namespace ceuc
