#pragma once

#include "ceuc/layout.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/DenseSet.h>

#include <vector>

namespace ceuc {

/// The parameters and locals that cannot be registers, in order: aggregates, and those whose address is taken.
inline std::vector<Symbol*> addressedLocals(const Function& function) {
  llvm::DenseSet<const Symbol*> taken;
  forEach<AddressOf>(&function, [&](const AddressOf& address) {
    if (const auto* variable = as<Name>(address.location)) {
      taken.insert(variable->symbol);
    }
  });
  std::vector<Symbol*> locals;
  walk(&function, formSet<Var, Parameter>(), [&](const Node& node) {
    Symbol* local = is<Var, Parameter>(&node) ? declaredBy(&node) : nullptr;
    if (local != nullptr && (isAggregate(local->type) || taken.contains(local))) {
      locals.push_back(local);
    }
    return true;
  });
  return locals;
}

} // namespace ceuc
