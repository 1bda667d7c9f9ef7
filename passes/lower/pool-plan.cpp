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

bool letsOthersRun(const Node* tree) { return holdsTrait(tree, Yields) || holds<Throw>(tree); }

bool finalizersYield(const Program& program) {
  bool found = false;
  forEach<Finalize>(&program, [&](const Finalize& finalize) { found = found || letsOthersRun(finalize.body); });
  return found;
}

/// If the death of one of the pool's instances runs no trail, a loop that takes one turn at most may kill it too.
bool isQuiet(const PoolLoop& loop, bool diesQuietly) {
  const List<Stmt> body = statementsOf(loop.body);
  const bool mayKill = diesQuietly && !body.empty() && is<Break, Escape>(body.back());
  bool quiet = true;
  walk(loop.body, [&](const Node& node) {
    const auto* kill = as<Finish>(&node);
    if (node.form->has(Yields) || is<Throw>(&node)) {
      quiet &= mayKill && kill != nullptr && processOf(kill->instance->type) == processOf(loop.pool->type);
    }
    return quiet && letsOthersRun(&node);
  });
  return quiet;
}

} // namespace

PoolPlans::PoolPlans(const Program& program) {
  forEach<PoolType>(&program, [&](const PoolType& type) { byProcess[type.code]; });
  if (byProcess.empty()) {
    return;
  }
  llvm::SmallVector<Declared> pools;
  llvm::DenseMap<const Symbol*, unsigned> counts;
  llvm::SmallVector<const PoolLoop*> loops;
  forEachOwned(&program, formSet<Var, Instance, PoolLoop, Retire>(), [&](const Node& node, Symbol* owner) {
    if (const auto* variable = as<Var>(&node); variable != nullptr && is<PoolType>(variable->type)) {
      const auto& type = the<PoolType>(variable->type);
      pools.push_back({variable->name, &type, owner});
      ++counts[type.code];
    } else if (const auto* instance = as<Instance>(&node)) {
      Symbol* process = processOf(instance->type);
      if (byProcess.count(process) != 0) {
        byProcess[process].alsoAlone = true;
      }
    } else if (const auto* loop = as<PoolLoop>(&node)) {
      loops.push_back(loop);
    } else if (const auto* retire = as<Retire>(&node)) {
      byProcess[owner].ended = retire->ended;
    }
  });
  const bool quietDeaths = !loops.empty() && !finalizersYield(program);
  for (const PoolLoop* loop : loops) {
    PoolPlan& plan = byProcess[processOf(loop->pool->type)];
    if (isQuiet(*loop, quietDeaths && plan.ended == nullptr)) {
      quietLoops.insert(loop->label);
    } else {
      plan.iterators = true;
    }
  }

  const SymbolSet aliased = findAliased(program);
  for (const Declared& declared : pools) {
    Symbol* process = declared.type->code;
    PoolPlan& plan = byProcess[process];
    const std::optional<int64_t> size = knownSize(*declared.type);
    (declared.type->dimension == nullptr ? plan.someOnHeap : plan.someInArrays) = true;
    if (counts[process] == 1 && declared.owner == nullptr && !plan.alsoAlone && !aliased.contains(process)) {
      plan.sole = declared.pool;
      plan.byteLinks = size && *size <= smallPool ? *size : 0;
    }
  }
}

std::optional<int64_t> knownSize(const PoolType& type) {
  const auto* converted = as<Cast>(type.dimension);
  const auto* literal = as<IntLiteral>(converted != nullptr ? converted->value : type.dimension);
  return literal != nullptr ? std::optional(literal->value) : std::nullopt;
}

} // namespace ceuc::lower
