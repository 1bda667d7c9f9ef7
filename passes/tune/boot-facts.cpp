#include "passes/tune/boot-facts.hpp"

#include "ceuc/builder.hpp"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace ceuc::tune {
namespace {

/// Keeps only what also holds in `other`.
void widen(RangeContext::Bounds& bounds, const RangeContext::Bounds& other) {
  RangeContext::Bounds both;
  for (const auto& [variable, range] : bounds) {
    if (const auto theirs = other.find(variable); theirs != other.end()) {
      both[variable] = {std::min(range.low, theirs->second.low), std::max(range.high, theirs->second.high)};
    }
  }
  bounds = std::move(both);
}

} // namespace

BootFacts::BootFacts(const Program& program, const Usage& usage) {
  const Symbol* name = nullptr;
  forEach<Entry>(&program, [&](const Entry& entry) {
    if (entry.kind == EntryKind::Boot) {
      name = entry.function;
    } else if (entry.kind == EntryKind::Output) {
      exits.push_back({entry.function, RangeContext::Bounds()});
    }
  });
  forEach<Function>(&program,
                    [&](const Function& function) { bootFunction = function.name == name ? &function : bootFunction; });
  forEach<Assign>(bootFunction, [&](const Assign& store) {
    const Symbol* variable = variableOf(store.target);
    if (variable != nullptr && usage[variable].global && !usage[variable].escapes && isInteger(variable->type)) {
      variables.insert(variable);
    }
  });
  forEach<Function>(&program, [&](const Function& function) {
    if (!variables.empty()) {
      scan(function);
    }
  });
}

void BootFacts::scan(const Function& function) {
  walk(function.body, formSet<Assign, EmitOutput, Call, FunctionAddress>(), [&](const Node& node) {
    const Symbol* used = nullptr;
    if (const auto* call = as<Call>(&node)) {
      used = callees[function.name].emplace_back(call->function);
    } else if (const auto* address = as<FunctionAddress>(&node)) {
      used = exits.emplace_back(Exit{address->function, RangeContext::Bounds()}).callee;
    } else if (&function != bootFunction) {
      llvm::for_each(storedBy(node), [&](const Exp* target) { variables.erase(variableOf(target)); });
    }
    if (used == bootFunction->name) {
      variables.clear();
    }
    return true;
  });
}

void BootFacts::leave(const Ranges& state, const Symbol* callee) {
  if (!state.isReachable()) {
    return;
  }
  RangeContext::Bounds& bounds = exits.emplace_back(Exit{callee, RangeContext::Bounds()}).bounds;
  for (const auto& [cell, range] : state.facts()) {
    if (cell.field == nullptr && variables.contains(cell.root)) {
      bounds[cell.root] = {range.low, range.high};
    }
  }
}

void BootFacts::finish() {
  const auto host = std::stable_partition(exits.begin(), exits.end(), [](const Exit& it) { return it.callee; });
  calls = host - exits.begin();
  if (host == exits.end()) {
    exits.push_back({nullptr, RangeContext::Bounds()});
  }
  for (size_t i = exits.size() - 1; i > 0; --i) {
    widen(exits[i - 1].bounds, exits[i].bounds);
  }
  for (size_t i = 0; i < calls; ++i) {
    reach(exits[i].callee, i);
  }
}

void BootFacts::reach(const Symbol* function, size_t exit) {
  llvm::SmallVector<const Symbol*> pending{function};
  while (!pending.empty()) {
    const Symbol* next = pending.pop_back_val();
    if (firstExits.try_emplace(next, exit).second) {
      llvm::append_range(pending, callees[next]);
    }
  }
}

const RangeContext::Bounds& BootFacts::boundsIn(const Symbol* function) const {
  const auto first = firstExits.find(function);
  return exits[first != firstExits.end() ? first->second : calls].bounds;
}

} // namespace ceuc::tune
