#include "passes/schedule/effects.hpp"

#include "ceuc/traverse.hpp"
#include "passes/schedule/trails.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {
namespace {

/// Whether a frame is `self`, or is reached from it without following a pointer.
bool isAround(const Exp* frame, const Symbol* self) {
  if (const auto* container = as<ContainerOf>(frame)) {
    return isAround(container->pointer, self);
  }
  const auto* member = is<AddressOf>(frame) ? as<Field>(the<AddressOf>(frame).location) : nullptr;
  if (member != nullptr && is<Deref>(member->base)) {
    return isAround(the<Deref>(member->base).pointer, self);
  }
  return is<Name>(frame) && the<Name>(frame).symbol == self;
}

class Isolation {
public:
  explicit Isolation(const Program& program) : graph(program), records(declarationsOf<Record>(&program)) {
    graph.forEachComponent([&](llvm::ArrayRef<const CallGraph::Vertex*> members) {
      // Optimistic within a cycle: each member is checked against the others as if they were isolated.
      const bool touches = llvm::any_of(members, [&](const auto* member) { return touchesTrails(*member); });
      for (const CallGraph::Vertex* member : members) {
        isolated.insert(member->function->name);
        touching[member->function->name] = touches;
      }
      if (!llvm::all_of(members, [&](const auto* member) { return keepsToItself(*member->function); })) {
        llvm::for_each(members, [&](const auto* member) { isolated.erase(member->function->name); });
      }
    });
  }

  llvm::DenseSet<const Symbol*> isolated;

private:
  bool touchesTrails(const CallGraph::Vertex& vertex) const {
    return holds<TrailType>(vertex.function) ||
           llvm::any_of(vertex.callees, [&](const auto* callee) { return touching.lookup(callee->function->name); });
  }

  /// The parameter that is a function's frame, if it has one.
  const Symbol* selfOf(const Function& function) const {
    const Symbol* record = frameRecordOf(function);
    return holds<TrailType>(records.lookup(record)) ? declaredBy(function.parameters.front()) : nullptr;
  }

  bool keepsToItself(const Function& function) const {
    const Symbol* self = selfOf(function);
    bool keeps = !holds<Emit, EmitPassing, EmitJoined, NestAt>(&function);
    const auto check = [&](const Symbol* callee, const Exp* frame) {
      const bool stays = selfOf(*graph.of(callee).function) != nullptr ? isAround(frame, self) : self == nullptr;
      keeps = keeps && isolated.contains(callee) && (stays || !touching.lookup(callee));
    };
    forEach<Jump>(&function, [&](const Jump& jump) { check(jump.function, jump.frame); });
    forEach<Call>(&function, [&](const Call& call) {
      check(call.function, call.arguments.empty() ? nullptr : call.arguments.front());
    });
    return keeps;
  }

  CallGraph graph;
  llvm::DenseMap<const Symbol*, const Record*> records;
  llvm::DenseMap<const Symbol*, bool> touching;
};

} // namespace

llvm::DenseSet<const Symbol*> findIsolatedFunctions(const Program& program) { return Isolation(program).isolated; }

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
