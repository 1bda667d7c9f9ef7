// The meanings of pools, in `forms/codes.hpp`.
#include "backends/interp/forms/pools.hpp"

namespace ceuc::interp {
namespace {

/// A pool's cell holds a number, as an event's does.
struct Pools {
  static constexpr char key = 0;
  llvm::DenseMap<EventId, std::shared_ptr<Pool>> open;
};

Routine freeSlot(std::shared_ptr<Pool> pool, Address storage) {
  pool->deferred.push_back(storage);
  pool->settle();
  co_return;
}

Routine iterate(Interpreter& machine, const PoolLoop& loop, std::shared_ptr<Pool> pool) {
  const auto* option = as<OptionType>(loop.variable->type);
  for (auto next = pool->members.begin(); next != pool->members.end();) {
    const uint64_t visited = next->first;
    machine.assign(loop.variable, next->second, option != nullptr ? option->value : loop.variable->type);
    co_await machine.turn(loop, loop.body);
    next = pool->members.upper_bound(visited);
  }
  machine.unset(loop.variable);
}

Routine runPoolLoop(Interpreter& machine, const PoolLoop& loop) {
  const std::shared_ptr<Pool> pool = poolAt(machine, loop.pool);
  ++pool->iterators;
  machine.trails.add(machine.trails.current).onRemove = [pool] {
    --pool->iterators;
    pool->settle();
  };
  return iterate(machine, loop, pool);
}

} // namespace

void Pool::settle() {
  if (iterators == 0) {
    taken -= deferred.size();
    llvm::append_range(spare, deferred);
    deferred.clear();
  }
}

void openPool(Interpreter& machine, Address cell, const PoolType& type) {
  const auto pool = std::make_shared<Pool>();
  pool->code = type.code;
  pool->capacity = type.dimension != nullptr ? machine.evaluate(type.dimension).bits : UINT64_MAX;
  Trail& place = machine.trails.add(machine.trails.current, {}, Trail::Pool);
  pool->place = TrailRef(place);
  const EventId id = machine.eventAt(cell);
  machine.state<Pools>().open[id] = pool;
  place.onRemove = [&machine, id] { machine.state<Pools>().open.erase(id); };
}

std::shared_ptr<Pool> poolAt(Interpreter& machine, const Exp* pool) {
  const EventId id = machine.eventAt(machine.locate(pool));
  const std::shared_ptr<Pool> found = machine.state<Pools>().open.lookup(id);
  return found ? found : std::make_shared<Pool>();
}

Routine announceEnd(Interpreter& machine, EventId event, const Payload& result) {
  Trails& trails = machine.trails;
  const Activation& instance = machine.activation();
  if (!instance.pool) {
    return trails.emit(event, result);
  }
  instance.pool->members.erase(instance.root.get()->serial);
  Trail& passing = trails.add(nullptr, freeSlot(instance.pool, instance.storage), Trail::Helper);
  return trails.emit(event, result, instance.pool->place.get(), &passing);
}

void addPoolMeanings(Meanings& meanings) { meanings.statement<runPoolLoop>(); }

} // namespace ceuc::interp
