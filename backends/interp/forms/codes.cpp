// The meanings of instances of codes, in `forms/codes.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/forms/pools.hpp"
#include "ceuc/forms/lower.hpp"
#include "ceuc/printer.hpp"

namespace ceuc::interp {
namespace {

using PoolRef = std::shared_ptr<Pool>;

struct Instances {
  static constexpr char key = 0;
  /// By what their handles hold.
  llvm::DenseMap<EventId, Activation*> live;
};

Routine runBody(Interpreter& machine, const Code& code) {
  for (const Stmt* field : code.fields) {
    co_await machine.run(field);
  }
  co_await runToTheEnd(machine, code.body, code, is<NoneType>(code.type) ? nullptr : "reached end of a code");
}

Routine live(Interpreter& machine, const Code& code) {
  Activation& instance = machine.activation();
  co_await machine.region(code.label, runBody(machine, code));

  machine.state<Instances>().live.erase(instance.end);
  Payload result;
  result.items.push_back({instance.result, code.type});
  result.keeper = &instance;
  co_await announceEnd(machine, instance.end, result);
}

/// Gives an instance a trail that has not started. That of an instance in no pool stays until its block ends.
Trail& addInstance(Interpreter& machine, const ActivationRef& instance, const PoolRef& pool) {
  Trails& trails = machine.trails;
  Trail& trail = trails.add(pool ? pool->place.get() : trails.current, live(machine, the<Code>(instance->routine)),
                            pool ? Trail::Helper : Trail::Plain);
  trail.scope.activation = instance;
  instance->root = TrailRef(trail);
  instance->end = trails.newEvent();
  instance->pool = pool;
  machine.state<Instances>().live[instance->end] = instance.get();
  if (pool) {
    pool->members[trail.serial] = {instance->end};
  }
  trail.onRemove = [&machine, pool, end = instance->end, serial = trail.serial] {
    machine.state<Instances>().live.erase(end);
    if (pool) {
      pool->members.erase(serial);
    }
  };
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
  return awaitResult(machine, await.targets, instance->end, &trail);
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
    pool->spare.clear();
  }
  const ActivationRef instance = prepareCall(machine, spawn.code, spawn.arguments, spawn.dispatch, spawn.receiver);
  if (!instance) {
    return Routine::yield();
  }
  Trail& trail = addInstance(machine, instance, pool);
  setHandles(machine, spawn.targets, {instance->end});
  return machine.trails.runFirst(trail);
}

Routine runAwaitEnd(Interpreter& machine, const AwaitEnd& await) {
  const bool ofCode = is<HandleType>(await.handle->type);
  const Activation* instance =
      ofCode ? instanceOf(machine, machine.evaluate(await.handle)) : processNamedBy(machine, await.handle);
  if (instance != nullptr) {
    return awaitResult(machine, await.targets, instance->end, nullptr);
  }
  for (const Exp* target : await.targets) {
    machine.unset(target);
  }
  return {};
}

Routine runKill(Interpreter& machine, const Kill& kill) {
  const ActivationRef instance = instanceOf(machine, machine.evaluate(kill.handle));
  if (!instance) {
    machine.trap(kill, "`" + toString(kill.handle) + "` is not set");
    return Routine::yield();
  }
  const Code& code = the<Code>(instance->routine);
  const Address result = machine.reset(instance->resultStorage, code.type);
  if (kill.result != nullptr) {
    machine.fill(result, code.type, kill.result);
  }
  if (machine.stop.stopped) {
    return Routine::yield();
  }
  instance->result = machine.load(result, code.type);
  // Evaluating the result may have ended the instance.
  Trail* root = instance->root.get();
  if (root == nullptr) {
    return {};
  }
  machine.trails.push(*machine.trails.current);
  return machine.trails.jump(*root, {code.label});
}

/// Each variant of a dynamic code declares the public fields anew.
const Symbol* ownField(const Code& code, const Symbol* field) {
  for (const Stmt* statement : code.variantOf != nullptr ? code.fields : List<Stmt>()) {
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

Value running(Interpreter& machine, const This& self) {
  return {machine.enclosing(machine.activation(), machine.declarations.find(self.code).node).end};
}

Address outer(Interpreter& machine, const Outer& outer) { return machine.locate(outer.value); }

} // namespace

Activation* instanceOf(Interpreter& machine, Value handle) {
  return machine.state<Instances>().live.lookup(handle.bits);
}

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
  meanings.value<running>();
  meanings.location<publicField>();
  meanings.location<outer>();
}

} // namespace ceuc::interp
