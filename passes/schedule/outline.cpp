#include "passes/schedule/outline.hpp"

#include "ceuc/traverse.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace ceuc::schedule {
namespace {

constexpr int64_t smallPool = 32;
/// Bounds the search where instances nest very deeply, or in processes that never run.
constexpr size_t stepsPerGate = 16;

/// A way down to a trail.
struct Route {
  llvm::SmallVector<Nesting, 2> steps;
  llvm::ArrayRef<const Wait*> waits;
  /// The rank of each step, and then the trail's last. Whatever lives beside a trail is wholly before or after that.
  llvm::SmallVector<int64_t, 4> ranks;
};

class Search {
public:
  Search(const Outline& searched, const Symbol* top, size_t most)
      : outline(searched), root(top), limit(most), steps(most * stepsPerGate) {}

  /// Adds each way down to `record`, followed by `below`. False if gates will not do.
  bool climb(const Symbol* record, const Route& below) {
    if (record == root) {
      routes.push_back(below);
      return routes.size() <= limit;
    }
    const bool inPool = llvm::any_of(below.steps, [](const Nesting& step) { return step.pool != nullptr; });
    return llvm::all_of(outline.nestingsOf(record), [&](const Nesting& nesting) {
      const Locate* pool = nesting.pool;
      if (steps-- == 0 || (pool != nullptr && (inPool || pool->first == nullptr))) {
        return false;
      }
      Route longer = below;
      longer.steps.insert(longer.steps.begin(), nesting);
      longer.ranks.insert(longer.ranks.begin(), nesting.rank());
      return climb(nesting.owner(), longer);
    });
  }

  std::vector<Route> routes;

private:
  const Outline& outline;
  const Symbol* root;
  size_t limit;
  size_t steps;
};

Gates gatesOf(const Route& route) {
  Gates found;
  Gate gate{{}, {route.waits.begin(), route.waits.end()}};
  for (const Nesting& step : route.steps) {
    if (step.pool != nullptr) {
      found.pool = step.pool;
      std::swap(found.path, gate.path);
    } else {
      gate.path.push_back(symbolOf(the<AddressOf>(step.single->instance).location));
    }
  }
  found.gates.push_back(gate);
  return found;
}

const Exp* follow(Builder& builder, const Exp* frame, llvm::ArrayRef<Symbol*> path) {
  for (Symbol* variable : path) {
    frame = builder.addressOf(memberOf(builder, frame, variable));
  }
  return frame;
}

} // namespace

const Exp* Gate::frame(Builder& builder, const Exp* from) const { return follow(builder, from, path); }

const Exp* Gate::trail(Builder& builder, const Exp* from) const {
  return memberOf(builder, frame(builder, from), symbolOf(waits.front()->trail));
}

bool Gates::isLarge() const { return pool != nullptr && (pool->capacity == 0 || pool->capacity > smallPool); }

const Stmt* Gates::walk(Builder& builder, Symbol* each, List<Stmt> body) const {
  const Exp* frame = follow(builder, nullptr, path);
  Symbol* next = builder.freshVariable("next", each->type);
  const Stmts turn{builder.declare(each), builder.assign(each, builder.name(next)),
                   builder.assign(next, callIn(builder, pool->next, frame, builder.name(each))), builder.splice(body)};
  return builder.ifThen(lacksState(builder, memberOf(builder, frame, symbolOf(pool->armed)), state::Idle),
                        {builder.declare(next), builder.assign(next, callIn(builder, pool->first, frame)),
                         loopUntil(builder, isNull(builder, builder.name(next)), turn)});
}

Outline::Outline(const Program& program) {
  walk(&program, formSet<Nest, Locate>(), [&](const Node& node) {
    if (const auto* nest = as<Nest>(&node)) {
      nestings[recordOf(nest->instance)].push_back({nest, nullptr});
    } else if (const auto* locate = as<Locate>(&node)) {
      nestings[recordOf(*locate)].push_back({nullptr, locate});
    }
    return true;
  });
}

llvm::ArrayRef<Nesting> Outline::nestingsOf(const Symbol* record) const {
  const auto found = nestings.find(record);
  return found != nestings.end() ? llvm::ArrayRef<Nesting>(found->second) : llvm::ArrayRef<Nesting>();
}

std::optional<std::vector<Gates>> Outline::findGates(llvm::ArrayRef<const Wait*> waits, const Symbol* root,
                                                     size_t limit, bool anyPool) const {
  llvm::MapVector<const Symbol*, llvm::SmallVector<const Wait*, 2>> byTrail;
  for (const Wait* wait : waits) {
    byTrail[symbolOf(wait->trail)].push_back(wait);
  }
  Search search(*this, root, limit);
  for (auto& [trail, own] : byTrail) {
    llvm::sort(own, [](const Wait* a, const Wait* b) { return a->rank < b->rank; });
    if (!search.climb(recordOf(own.front()->frame), {{}, own, {own.back()->rank}})) {
      return std::nullopt;
    }
  }
  llvm::sort(search.routes, [](const Route& a, const Route& b) { return a.ranks < b.ranks; });
  std::vector<Gates> all;
  for (const Route& route : search.routes) {
    Gates next = gatesOf(route);
    if (next.isLarge() && !anyPool) {
      return std::nullopt;
    }
    if (next.pool != nullptr && !all.empty() && all.back().pool == next.pool && all.back().path == next.path) {
      all.back().gates.push_back(next.gates.front());
    } else {
      all.push_back(std::move(next));
    }
  }
  return all;
}

const Stmt* forEachGate(Builder& builder, llvm::ArrayRef<Gates> all,
                        llvm::function_ref<const Stmt*(const Gate&, const Exp*)> visit) {
  Stmts body;
  for (const Gates& group : all) {
    Symbol* each = group.pool != nullptr ? builder.freshVariable("each", group.pool->pointer) : nullptr;
    Stmts visits;
    for (const Gate& gate : group.gates) {
      visits.push_back(visit(gate, each != nullptr ? builder.name(each) : nullptr));
    }
    body.push_back(each != nullptr ? group.walk(builder, each, visits) : builder.splice(visits));
  }
  return builder.splice(body);
}

const Exp* isAtAny(Builder& builder, const Exp* trail, llvm::ArrayRef<const Wait*> waits) {
  if (waits.size() == 1) {
    return hasState(builder, trail, waits.front()->state);
  }
  const size_t half = (waits.size() + 1) / 2;
  const Exp* early = isAtAny(builder, trail, waits.take_front(half));
  return builder.binary(early, BinaryOp::Or, isAtAny(builder, trail, waits.drop_front(half)));
}

} // namespace ceuc::schedule
