// The meanings of instances and pools, in `forms/codes.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/printer.hpp"

#include <set>

namespace ceuc::interp {
namespace {

struct Pool {
  /// Where its instances nest.
  TrailRef place;
  uint64_t capacity = UINT64_MAX;
  uint64_t taken = 0;
  uint64_t iterators = 0;
  /// The slots that become free when the last iterator leaves.
  uint64_t deferred = 0;
  /// The handles of the live instances: the younger, the larger.
  std::set<uint64_t> members;

  void freeSlot() {
    ++deferred;
    settle();
  }
  void settle() { taken -= iterators == 0 ? std::exchange(deferred, 0) : 0; }
};
using PoolRef = std::shared_ptr<Pool>;

/// A handle holds the number of the event of its instance's end, and a pool's cell a number of the same series.
struct Instances {
  static constexpr char key = 0;
  llvm::DenseMap<EventId, Activation*> live;
  llvm::DenseMap<EventId, PoolRef> pools;
};

/// A pool whose block has ended has no room.
PoolRef poolAt(Interpreter& machine, const Exp* pool) {
  const EventId id = machine.eventAt(machine.locate(pool));
  const PoolRef found = machine.state<Instances>().pools.lookup(id);
  return found ? found : std::make_shared<Pool>(Pool{{}, 0, 0, 0, 0, {}});
}

Routine freeSlot(PoolRef pool) {
  pool->freeSlot();
  co_return;
}

Routine runBody(Interpreter& machine, const Code& code) {
  for (const Stmt* field : code.fields) {
    co_await machine.run(field);
  }
  co_await runToTheEnd(machine, code.body, code, is<NoneType>(code.type) ? nullptr : "reached end of a code");
}

/// Unsets the handles of an instance.
void bury(Interpreter& machine, const Activation& instance, const PoolRef& pool) {
  machine.state<Instances>().live.erase(instance.identity);
  if (pool) {
    pool->members.erase(instance.identity);
  }
}

Routine live(Interpreter& machine, const Code& code, PoolRef pool) {
  Trails& trails = machine.trails;
  Activation& instance = machine.activation();
  co_await machine.region(code.label, runBody(machine, code));

  bury(machine, instance, pool);
  Payload result;
  result.items.push_back({instance.result, code.type});
  result.keeper = &instance;
  Trail* passing = pool ? &trails.add(nullptr, freeSlot(pool), Trail::Helper) : nullptr;
  // The storage of any other instance lasts as long as the block that started it.
  trails.current->kind = pool ? Trail::Helper : Trail::Plain;
  co_await trails.emit(instance.identity, result, pool ? pool->place.get() : nullptr, passing);
}

/// Gives an instance its identity, and a trail that has not started.
Trail& addInstance(Interpreter& machine, const ActivationRef& instance, const PoolRef& pool) {
  Trails& trails = machine.trails;
  Trail& trail = trails.add(pool ? pool->place.get() : trails.current, live(machine, the<Code>(instance->routine), pool));
  trail.scope.activation = instance;
  trail.onRemove = [&machine, instance, pool] { bury(machine, *instance, pool); };
  instance->root = TrailRef(trail);
  instance->identity = trails.newEvent();
  machine.state<Instances>().live[instance->identity] = instance.get();
  if (pool) {
    pool->members.insert(instance->identity);
  }
  return trail;
}

/// Halts until an instance ends, and stores its result. `first` is the trail to run meanwhile, if any.
Routine awaitResult(Interpreter& machine, List<Exp> targets, EventId end, Trail* first) {
  Trails& trails = machine.trails;
  trails.listen(*trails.current, end);
  trails.current = first;
  co_await Routine::yield();
  machine.receive(targets, std::exchange(trails.current->payload, {}));
}

Routine runAwaitCode(Interpreter& machine, const AwaitCode& await) {
  const ActivationRef instance = prepareCall(machine, await.code, await.arguments, await.dispatch, await.receiver);
  if (!instance) {
    return Routine::yield();
  }
  Trail& trail = addInstance(machine, instance, nullptr);
  return awaitResult(machine, await.targets, instance->identity, &trail);
}

void setHandles(Interpreter& machine, List<Exp> targets, Value handle) {
  for (const Exp* target : targets) {
    machine.assign(target, handle, target->type);
  }
}

Routine runSpawn(Interpreter& machine, const Spawn& spawn) {
  const PoolRef pool = spawn.pool != nullptr ? poolAt(machine, spawn.pool) : nullptr;
  if (pool && pool->taken >= pool->capacity) {
    const auto* handle = spawn.targets.empty() ? nullptr : as<HandleType>(spawn.targets.front()->type);
    if (handle != nullptr && !handle->optional) {
      machine.trap(spawn, "out of memory: the pool is full");
    }
    setHandles(machine, spawn.targets, {});
    return {};
  }
  if (pool) {
    ++pool->taken;
  }
  const ActivationRef instance = prepareCall(machine, spawn.code, spawn.arguments, spawn.dispatch, spawn.receiver);
  if (!instance) {
    return Routine::yield();
  }
  Trail& trail = addInstance(machine, instance, pool);
  setHandles(machine, spawn.targets, {instance->identity});
  return machine.trails.runFirst(trail);
}

Routine runAwaitEnd(Interpreter& machine, const AwaitEnd& await) {
  if (const Activation* instance = instanceOf(machine, machine.evaluate(await.handle))) {
    return awaitResult(machine, await.targets, instance->identity, nullptr);
  }
  for (const Exp* target : await.targets) {
    if (is<OptionType>(target->type) && !is<Wildcard>(target)) {
      machine.unset(target);
    }
  }
  return {};
}

Routine runKill(Interpreter& machine, const Kill& kill) {
  Activation* instance = instanceOf(machine, machine.evaluate(kill.handle));
  if (instance == nullptr) {
    machine.trap(kill, "`" + toString(kill.handle) + "` is not set");
    return Routine::yield();
  }
  const Code& code = the<Code>(instance->routine);
  const Address result = machine.reset(instance->resultStorage, code.type);
  if (kill.result != nullptr) {
    machine.fill(result, code.type, kill.result);
  }
  instance->result = machine.load(result, code.type);
  machine.trails.push(*machine.trails.current);
  return machine.trails.jump(*instance->root.get(), {code.label});
}

Routine iterate(Interpreter& machine, const PoolLoop& loop, PoolRef pool) {
  for (auto next = pool->members.begin(); next != pool->members.end();) {
    const uint64_t visited = *next;
    machine.assign(loop.variable, {visited}, loop.variable->type);
    co_await machine.turn(loop, loop.body);
    next = pool->members.upper_bound(visited);
  }
}

Routine runPoolLoop(Interpreter& machine, const PoolLoop& loop) {
  const PoolRef pool = poolAt(machine, loop.pool);
  ++pool->iterators;
  machine.trails.add(machine.trails.current).onRemove = [pool] {
    --pool->iterators;
    pool->settle();
  };
  return iterate(machine, loop, pool);
}

/// Each variant of a dynamic code declares the public fields anew.
const Symbol* ownField(const Code& code, const Symbol* field) {
  for (const Stmt* statement : code.fields) {
    if (const Symbol* declared = declaredBy(statement); declared != nullptr && declared->name == field->name) {
      return declared;
    }
  }
  return field;
}

Address publicField(Interpreter& machine, const PublicField& field) {
  Activation* instance = liveInstance(machine, field.handle);
  if (instance == nullptr) {
    return 0;
  }
  return machine.variableIn(*instance, ownField(the<Code>(instance->routine), field.field), field.type);
}

Address outer(Interpreter& machine, const Outer& outer) { return machine.locate(outer.value); }

} // namespace

void openPool(Interpreter& machine, Address cell, const PoolType& type) {
  Trails& trails = machine.trails;
  const auto pool = std::make_shared<Pool>();
  pool->capacity = type.dimension != nullptr ? machine.evaluate(type.dimension).bits : UINT64_MAX;
  Trail& place = trails.add(trails.current, {}, Trail::Pool);
  pool->place = TrailRef(place);
  const EventId id = machine.eventAt(cell);
  machine.state<Instances>().pools[id] = pool;
  place.onRemove = [&machine, id] { machine.state<Instances>().pools.erase(id); };
}

Activation* instanceOf(Interpreter& machine, Value handle) { return machine.state<Instances>().live.lookup(handle.bits); }

Activation* liveInstance(Interpreter& machine, const Exp* handle) {
  Activation* instance = instanceOf(machine, machine.evaluate(handle));
  if (instance == nullptr) {
    machine.stop.undefined("use of `" + toString(handle) + "`, whose instance has ended");
  }
  return instance;
}

void addCodeMeanings(Meanings& meanings) {
  meanings.instant<doNothing<Code>>();
  meanings.statement<runAwaitCode>();
  meanings.statement<runSpawn>();
  meanings.statement<runAwaitEnd>();
  meanings.statement<runKill>();
  meanings.statement<runPoolLoop>();
  meanings.location<publicField>();
  meanings.location<outer>();
}

} // namespace ceuc::interp
