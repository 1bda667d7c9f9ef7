#include "ceuc/forms/schedule.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/printer.hpp"

namespace ceuc {

const Type* typeOf(const TrailState& /*node*/, Builder& builder) { return builder.make<TrailType>(); }

const Type* typeOf(const Lateness& /*node*/, Builder& builder) { return builder.intType(); }

const Type* typeOf(const IsActive& /*node*/, Builder& builder) { return builder.boolType(); }

void print(const TrailState& node, Printer& out) {
  static constexpr const char* names[state::FirstAwait] = {"idle", "active", "held"};
  if (node.value < state::FirstAwait) {
    out.text(names[node.value]);
  } else {
    out.text("at_" + llvm::Twine(node.value));
  }
}

} // namespace ceuc
