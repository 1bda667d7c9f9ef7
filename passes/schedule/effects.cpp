#include "passes/schedule/effects.hpp"

#include "ceuc/traverse.hpp"
#include "passes/schedule/components.hpp"
#include "passes/schedule/trails.hpp"

namespace ceuc::schedule {

TrailEffects& TrailEffects::operator|=(const TrailEffects& other) {
  reads |= other.reads;
  stops |= other.stops;
  return *this;
}

EffectAnalysis::EffectAnalysis(const Program& program) {
  std::vector<const Function*> declared;
  forEach<Function>(&program, [&](const Function& function) { declared.push_back(&function); });
  vertices.resize(declared.size());
  functions.reserve(declared.size());
  for (const auto& [function, vertex] : llvm::zip(declared, vertices)) {
    functions[function->name] = &vertex;
  }
  for (const auto& [function, vertex] : llvm::zip(declared, vertices)) {
    scan(function->body, vertex);
  }
  forEachComponentOf(vertices, [](llvm::ArrayRef<Vertex*> members) {
    TrailEffects all;
    for (const Vertex* member : members) {
      all |= member->effects;
      llvm::for_each(member->callees, [&](const Vertex* callee) { all |= callee->effects; });
    }
    llvm::for_each(members, [&](Vertex* member) { member->effects = all; });
  });
}

TrailEffects EffectAnalysis::of(const Node* tree) {
  Vertex found;
  scan(tree, found);
  llvm::for_each(found.callees, [&](const Vertex* callee) { found.effects |= callee->effects; });
  return found.effects;
}

void EffectAnalysis::scan(const Node* tree, Vertex& found) {
  if (!holds<TrailType, Call, Jump>(tree)) {
    return;
  }
  if (const auto* jump = as<Jump>(tree)) {
    found.callees.push_back(functions.lookup(jump->function));
    return;
  }
  if (const auto* call = as<Call>(tree)) {
    found.callees.push_back(functions.lookup(call->function));
  } else if (const auto* store = as<Assign>(tree); store != nullptr && isCell(store->target)) {
    const unsigned bit = trailOf(store->target).bit;
    found.effects.stops[bit] = found.effects.stops[bit] || isState(store->value, state::Idle);
    if (is<TrailState>(store->value) && !holds<Call>(store->target)) {
      return;
    }
  } else if (is<Name, Field>(tree) && isCell(static_cast<const Exp*>(tree))) {
    Trail& trail = trailOf(static_cast<const Exp*>(tree));
    found.effects.reads.set(trail.bit);
    trail.read = true;
  }
  forEachChild(*tree, [&](const Node& child) { scan(&child, found); });
}

EffectAnalysis::Trail& EffectAnalysis::trailOf(const Exp* cell) {
  const Trail next{static_cast<uint16_t>(known.size() % TrailSet().size())};
  return known.try_emplace(symbolOf(cell), next).first->second;
}

} // namespace ceuc::schedule
