#include "ceuc/forms/trails.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/printer.hpp"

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

/// `slots[i].next`, and not `(&&slots[i]):next`.
void print(const InstanceVar& node, Printer& out) {
  if (const auto* address = as<AddressOf>(node.instance)) {
    out.format(*address, "{^^location}.");
    out.symbol(node.variable);
  } else {
    out.format(node, InstanceVar::info.format);
  }
}

} // namespace ceuc
