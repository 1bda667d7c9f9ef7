#include "ceuc/forms/low.hpp"

#include "ceuc/builder.hpp"

namespace ceuc {

const Type* typeOf(const Call& node, Builder& /*builder*/) {
  return node.function != nullptr ? node.function->type : nullptr;
}

const Type* typeOf(const CallIndirect& node, Builder& /*builder*/) {
  const auto* function = as<FunctionType>(node.callee->type);
  return function != nullptr ? function->result : nullptr;
}

const Type* typeOf(const HostCall& node, Builder& builder) {
  return node.op == HostOp::Reallocate ? builder.pointerTo(builder.noneType()) : builder.noneType();
}

const Type* typeOf(const Zero& node, Builder& /*builder*/) { return node.of; }
const Type* typeOf(const ContainerOf& node, Builder& builder) { return builder.pointerTo(node.record); }

} // namespace ceuc
