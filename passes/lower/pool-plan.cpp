#include "passes/lower/pool-plan.hpp"

namespace ceuc::lower {
namespace {

struct Declared {
  Symbol* pool;
  const PoolType* type;
  Symbol* owner;
};

/// The processes whose pools have an alias or a pointer.
SymbolSet findAliased(const Program& program) {
  SymbolSet aliased;
  walk(&program, formSet<PoolType>(), [&](const Node& node) {
    if (is<AliasType, PointerType>(&node)) {
      aliased.insert(processOf(static_cast<const Type*>(&node)));
    }
    return true;
  });
  return aliased;
}

} // namespace

PoolPlans::PoolPlans(const Program& program) {
  forEach<PoolType>(&program, [&](const PoolType& type) { byProcess[type.code]; });
  if (byProcess.empty()) {
    return;
  }
  llvm::SmallVector<Declared> pools;
  llvm::DenseMap<const Symbol*, unsigned> counts;
  SymbolGraph embeds;
  forEachOwned(&program, formSet<Var, Instance, PoolLoop, Retire>(), [&](const Node& node, Symbol* owner) {
    if (const auto* variable = as<Var>(&node); variable != nullptr && is<PoolType>(variable->type)) {
      const auto& type = the<PoolType>(variable->type);
      pools.push_back({variable->name, &type, owner});
      ++counts[type.code];
      if (type.dimension != nullptr) {
        embeds[owner].push_back(type.code);
      }
    } else if (const auto* instance = as<Instance>(&node)) {
      Symbol* process = processOf(instance->type);
      embeds[owner].push_back(process);
      if (byProcess.count(process) != 0) {
        byProcess[process].alsoAlone = true;
      }
    } else if (const auto* loop = as<PoolLoop>(&node)) {
      byProcess[processOf(loop->pool->type)].iterators |= !isQuiet(*loop);
    } else if (const auto* retire = as<Retire>(&node)) {
      byProcess[owner].ended = retire->ended;
    }
  });

  const SymbolSet aliased = findAliased(program);
  for (const Declared& declared : pools) {
    Symbol* process = declared.type->code;
    PoolPlan& plan = byProcess[process];
    const std::optional<int64_t> size = knownSize(*declared.type);
    const bool heap = declared.type->dimension == nullptr || size == 0 ||
                      (declared.owner != nullptr && reachable(embeds, {process}).contains(declared.owner));
    if (heap) {
      onHeap.insert(declared.pool);
    }
    (heap ? plan.someOnHeap : plan.someInArrays) = true;
    plan.someBounded |= declared.type->dimension != nullptr;
    if (counts[process] == 1 && declared.owner == nullptr && !plan.alsoAlone && !aliased.contains(process)) {
      plan.sole = declared.pool;
      plan.byteLinks = !heap && size && *size <= smallPool ? *size : 0;
    }
  }
}

std::optional<int64_t> knownSize(const PoolType& type) {
  const auto* converted = as<Cast>(type.dimension);
  const auto* literal = as<IntLiteral>(converted != nullptr ? converted->value : type.dimension);
  return literal != nullptr ? std::optional(literal->value) : std::nullopt;
}

bool isQuiet(const PoolLoop& loop) { return !holdsTrait(loop.body, Yields) && !holds<Throw>(loop.body); }

} // namespace ceuc::lower
