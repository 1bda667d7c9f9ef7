#include "passes/schedule/effects.hpp"

#include "ceuc/traverse.hpp"
#include "passes/schedule/trails.hpp"

namespace ceuc::schedule {

TrailEffects& TrailEffects::operator|=(const TrailEffects& other) {
  reads |= other.reads;
  writes |= other.writes;
  stops |= other.stops;
  return *this;
}

EffectAnalysis::EffectAnalysis(const Program& program) {
  const CallGraph graph(program);
  graph.forEachComponent([&](llvm::ArrayRef<const CallGraph::Vertex*> members) {
    TrailEffects all;
    for (const CallGraph::Vertex* member : members) {
      all |= of(member->function->body);
    }
    for (const CallGraph::Vertex* member : members) {
      functions[member->function->name] = all;
    }
  });
}

TrailEffects EffectAnalysis::of(const Node* tree) {
  TrailEffects effects;
  walk(tree, [&](const Node& node) {
    if (const auto* jump = as<Jump>(&node)) {
      effects |= functions.lookup(jump->function);
      return false;
    }
    if (const auto* call = as<Call>(&node)) {
      effects |= functions.lookup(call->function);
    } else if (const auto* store = as<Assign>(&node); store != nullptr && isCell(store->target)) {
      const auto* value = as<TrailState>(store->value);
      effects.writes.set(bitOf(store->target));
      effects.stops[bitOf(store->target)] = effects.stops[bitOf(store->target)] || isState(value, state::Idle);
      return value == nullptr;
    } else if (is<Name, Field>(&node) && isCell(static_cast<const Exp*>(&node))) {
      effects.reads.set(bitOf(static_cast<const Exp*>(&node)));
    }
    return holds<TrailType, Call, Jump>(&node);
  });
  return effects;
}

size_t EffectAnalysis::bitOf(const Exp* cell) {
  return bits.try_emplace(symbolOf(cell), bits.size()).first->second % TrailSet().size();
}

} // namespace ceuc::schedule
