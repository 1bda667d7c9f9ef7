// An emit leads to the function after each await that it may wake. Along a path the emits are counted. Round a cycle,
// each emit statement can be under way only once in each instance, as its trail is not waiting meanwhile.
#include "driver/report/nesting.hpp"

#include "ceuc/traverse.hpp"
#include "passes/schedule/calls.hpp"
#include "passes/schedule/events.hpp"
#include "passes/schedule/outline.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/MathExtras.h>

#include <algorithm>

namespace ceuc::report_memory {
namespace {

using namespace schedule;

constexpr uint64_t unbounded = UINT64_MAX;

class EmitDepths {
public:
  EmitDepths(Builder& builder, const Program& program) : events(builder, program), outline(program) {
    for (const auto& [event, uses] : events.uses) {
      for (const Wait* wait : uses.waits) {
        if (!is<Duration>(wait->event)) {
          (uses.aliased ? wokenByType[wait->event->type] : wokenByName[event]).push_back(wait->then);
        }
      }
    }
    const CallGraph graph(program, [&](const Function& function, std::vector<const Symbol*>& callees) {
      forEachEmit(function, [&](llvm::ArrayRef<const Symbol*> woken) { llvm::append_range(callees, woken); });
    });
    graph.forEachComponent([&](llvm::ArrayRef<const CallGraph::Vertex*> members) { measure(graph, members); });
  }

  uint64_t deepest = 0;

private:
  /// Gives the functions that each emit of an internal event may call, if there are any.
  void forEachEmit(const Function& function, llvm::function_ref<void(llvm::ArrayRef<const Symbol*>)> visit) {
    const auto emitted = [&](const Exp* event) {
      const Symbol* key = events.keyOf(event);
      const auto& woken = events.uses[key].aliased ? wokenByType[event->type] : wokenByName[key];
      if (!woken.empty() && (key == nullptr || key->kind != SymbolKind::Input)) {
        visit(woken);
      }
    };
    forEach<Emit>(&function, [&](const Emit& emit) { emitted(emit.event); });
    forEach<EmitPassing>(&function, [&](const EmitPassing& emit) { emitted(emit.event); });
  }

  void measure(const CallGraph& graph, llvm::ArrayRef<const CallGraph::Vertex*> members) {
    const unsigned component = members.front()->component;
    uint64_t within = 0;
    uint64_t beyond = 0;
    for (const CallGraph::Vertex* member : members) {
      for (const CallGraph::Vertex* callee : member->callees) {
        beyond = std::max(beyond, depths.lookup(callee->component));
      }
      forEachEmit(*member->function, [&](llvm::ArrayRef<const Symbol*> woken) {
        const auto returns = [&](const Symbol* then) { return graph.of(then).component == component; };
        if (llvm::any_of(woken, returns)) {
          within = llvm::SaturatingAdd(within, instancesOf(frameRecordOf(*member->function)));
          return;
        }
        for (const Symbol* then : woken) {
          beyond = std::max(beyond, llvm::SaturatingAdd<uint64_t>(depths.lookup(graph.of(then).component), 1));
        }
      });
    }
    depths[component] = llvm::SaturatingAdd(within, beyond);
    deepest = std::max(deepest, depths[component]);
  }

  uint64_t instancesOf(const Symbol* record) {
    // A process that is met again while it is being counted holds a pool of itself.
    const auto [known, isNew] = instances.try_emplace(record, unbounded);
    if (!isNew) {
      return known->second;
    }
    uint64_t count = 0;
    for (const Nesting& nesting : outline.nestingsOf(record)) {
      const auto capacity = static_cast<uint64_t>(nesting.pool != nullptr ? nesting.pool->capacity : 1);
      count = llvm::SaturatingMultiplyAdd(instancesOf(nesting.owner()), capacity != 0 ? capacity : unbounded, count);
    }
    return instances[record] = std::max<uint64_t>(count, 1);
  }

  Events events;
  Outline outline;
  llvm::DenseMap<const Symbol*, std::vector<const Symbol*>> wokenByName;
  TreeMap<std::vector<const Symbol*>> wokenByType;
  llvm::DenseMap<unsigned, uint64_t> depths;
  llvm::DenseMap<const Symbol*, uint64_t> instances;
};

} // namespace

std::optional<uint64_t> deepestEmits(Builder& builder, const Program& program) {
  const uint64_t deepest = EmitDepths(builder, program).deepest;
  return deepest != unbounded ? std::optional(deepest) : std::nullopt;
}

} // namespace ceuc::report_memory
