#include "ceuc/forms/trails.hpp"

#include "ceuc/builder.hpp"

namespace ceuc {

const Type* typeOf(const Self& node, Builder& builder) {
  return builder.pointerTo(builder.make<InstanceType>(node.process));
}

const Type* typeOf(const InstanceVar& node, Builder& /*builder*/) { return node.variable->type; }

const Type* typeOf(const NewInstance& node, Builder& builder) {
  return builder.pointerTo(builder.make<InstanceType>(node.process));
}

const Type* typeOf(const Round& /*node*/, Builder& builder) { return builder.make<EventType>(); }

const Type* typeOf(const Now& /*node*/, Builder& builder) { return builder.numberType(Number::S64); }

const Type* typeOf(const TimerDue& /*node*/, Builder& builder) { return builder.boolType(); }

} // namespace ceuc
