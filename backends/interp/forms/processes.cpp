// The meanings of processes and places, in `forms/trails.hpp` and `forms/lower.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/forms/pools.hpp"
#include "ceuc/forms/aborts.hpp"
#include "ceuc/forms/lower.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc::interp {
namespace {

/// An instance's storage and a place are known by their addresses, and the bytes there mean nothing.
struct Processes {
  static constexpr char key = 0;
  llvm::DenseMap<Address, ActivationRef> instances;
  llvm::DenseMap<Address, Address> ownersOfFields;
  llvm::DenseMap<Address, TrailRef> places;
  llvm::DenseMap<const Node*, std::vector<Address>> released;
  /// The options that a `Track` looks after, and where in each the alias is.
  llvm::DenseMap<Address, uint64_t> tracked;
};

/// Null only once the run has stopped.
Activation* storageAt(Interpreter& machine, Address address, const Symbol* name) {
  machine.memory.read<char>(address);
  if (machine.stop.stopped) {
    return nullptr;
  }
  auto& state = machine.state<Processes>();
  if (const auto found = state.instances.find(address); found != state.instances.end()) {
    return found->second.get();
  }
  const auto* process = machine.declaration<Process>(name);
  if (process == nullptr) {
    return nullptr;
  }
  const ActivationRef instance(new Activation(machine, process, machine.root.get()));
  instance->storage = address;
  state.instances[address] = instance;
  for (const Stmt* field : process->fields) {
    state.ownersOfFields[machine.variableIn(*instance, the<Var>(field).name, the<Var>(field).type)] = address;
  }
  return instance.get();
}

const Symbol* processOf(const Type* type) {
  const auto* alias = as<AliasType>(type);
  return the<InstanceType>(alias != nullptr ? alias->target : the<PointerType>(type).target).process;
}

Activation* pointee(Interpreter& machine, const Exp* pointer) {
  return storageAt(machine, machine.evaluate(pointer).bits, processOf(pointer->type));
}

Value self(Interpreter& machine, const Self& self) {
  return {machine.enclosing(machine.activation(), machine.declarations.find(self.process).node).storage};
}

Address instanceVar(Interpreter& machine, const InstanceVar& var) {
  Activation* instance = pointee(machine, var.instance);
  return instance != nullptr ? machine.variableIn(*instance, var.variable, var.type) : 0;
}

// Positions.

Routine nestHere(Interpreter& machine, const Symbol* variable, const Type* type) {
  if (Activation* instance = storageAt(machine, machine.variableIn(machine.activation(), variable, type),
                                       the<InstanceType>(type).process)) {
    instance->home = TrailRef(machine.trails.add(machine.trails.current));
  }
  return {};
}

Routine runInstance(Interpreter& machine, const Instance& declared) {
  return nestHere(machine, declared.name, declared.type);
}

Routine runAnchor(Interpreter& machine, const Anchor& anchor) {
  return nestHere(machine, anchor.instance, anchor.instance->type);
}

Routine runPlace(Interpreter& machine, const Place& place) {
  const Address address = machine.locate(place.place);
  Trail& position = machine.trails.add(machine.trails.current, {}, Trail::Pool);
  position.beforeSweep = [&machine, &place] { return machine.later(place.sweep); };
  machine.state<Processes>().places[address] = TrailRef(position);
  return {};
}

Trail* placeAt(Interpreter& machine, const Exp* place) {
  const Address address = machine.locate(place);
  return machine.state<Processes>().places.lookup(address).get();
}

// The life of an instance.

void die(Interpreter& machine, const Activation& instance) {
  for (const auto& [option, offset] : machine.state<Processes>().tracked) {
    if (machine.memory.read<Address>(option + offset) == instance.storage) {
      machine.memory.store(option, 1, 0);
    }
  }
}

Routine runTrack(Interpreter& machine, const Track& track) {
  const Address option = machine.locate(track.handle);
  machine.state<Processes>().tracked[option] = machine.layoutOf(track.handle->type).inner().offset;
  machine.trails.add(machine.trails.current).onRemove = [&machine, option] {
    machine.state<Processes>().tracked.erase(option);
  };
  return {};
}

/// `runner` is the event that a `Run` waits for, or zero.
Routine runProcess(Interpreter& machine, const Process& process, EventId runner) {
  Trails& trails = machine.trails;
  const Target end{&process};
  co_await trails.region(end, machine.later(process.body));
  trails.current->onRemove = nullptr;
  die(machine, machine.activation());
  co_await machine.run(process.epilogue);
  if (runner != 0) {
    trails.broadcast(runner, {});
  }
}

/// The trail that will run an instance at a position. Null once the run has stopped.
Trail* launch(Interpreter& machine, Activation* instance, Trail* position, EventId runner = 0) {
  if (instance == nullptr || position == nullptr) {
    machine.stop.undefined("an instance was started at a position that has ended");
    return nullptr;
  }
  Trails& trails = machine.trails;
  if (Trail* earlier = instance->root.get()) {
    if (earlier == trails.current || earlier->onRemove) {
      machine.stop.undefined("an instance was started while it was running");
      return nullptr;
    }
    trails.remove(*earlier);
  }
  Trail& trail = trails.add(position, runProcess(machine, the<Process>(instance->routine), runner), Trail::Helper);
  trail.scope.activation = instance;
  trail.onRemove = [&machine, instance, serial = trail.serial] {
    die(machine, *instance);
    if (instance->pool) {
      instance->pool->members.erase(serial);
    }
  };
  instance->root = TrailRef(trail);
  instance->end = trails.newEvent();
  return &trail;
}

Routine runStart(Interpreter& machine, const Start& start) {
  Activation* instance = pointee(machine, start.instance);
  Trail* position = start.place != nullptr ? placeAt(machine, start.place) : instance ? instance->home.get() : nullptr;
  Trail* trail = launch(machine, instance, position);
  return trail != nullptr ? machine.trails.runFirst(*trail) : Routine::yield();
}

Routine runRun(Interpreter& machine, const Run& run) {
  Trails& trails = machine.trails;
  const Address address = machine.variable(run.instance);
  Activation* instance = machine.state<Processes>().instances.lookup(address).get();
  const EventId ended = trails.newEvent();
  trails.listen(*trails.current, ended);
  trails.current = launch(machine, instance, instance != nullptr ? instance->home.get() : nullptr, ended);
  return Routine::yield();
}

Routine runSpawnIn(Interpreter& machine, const SpawnIn& spawn) {
  const std::shared_ptr<Pool> pool = poolAt(machine, spawn.pool);
  if (pool->taken >= pool->capacity) {
    co_await machine.run(spawn.full);
    co_return;
  }
  ++pool->taken;
  if (pool->spare.empty()) {
    pool->spare.push_back(machine.memory.allocate(1));
  }
  const Address storage = pool->spare.back();
  pool->spare.pop_back();
  Activation* instance = storageAt(machine, storage, pool->code);
  if (instance == nullptr) {
    co_return;
  }
  forEach<Retire>(the<Process>(instance->routine).epilogue, [&](const Retire& retire) {
    if (retire.ended != nullptr) {
      machine.trails.forgetWaiters(machine.eventAt(machine.variableIn(*instance, retire.ended, retire.ended->type)));
    }
  });
  const auto& slot = the<Parameter>(spawn.slot);
  machine.store(machine.declare(slot.name, slot.type), slot.type, Value{storage});
  co_await machine.run(spawn.prepare);
  if (Trail* trail = launch(machine, instance, pool->place.get())) {
    instance->pool = pool;
    pool->members[trail->serial] = Value{storage};
    co_await machine.trails.runFirst(*trail);
  }
}

Routine runTerminate(Interpreter& machine, const Terminate& terminate) {
  Payload result;
  if (terminate.result != nullptr) {
    const Type* type = terminate.result->type;
    Slot copy;
    const Value value = machine.keep(copy, machine.load(machine.variable(terminate.result), type), type);
    machine.addTo(result, {value, type}, copy);
  }
  return announceEnd(machine, machine.activation().end, result);
}

Routine runRetire(Interpreter& machine, const Retire& retire) {
  const bool heard = retire.ended != nullptr;
  return announceEnd(machine, heard ? machine.eventAt(machine.variable(retire.ended)) : machine.activation().end, {});
}

Routine runEmitPassing(Interpreter& machine, const EmitPassing& emit) {
  const EventId event = machine.eventOf(emit.event);
  Trail* place = placeAt(machine, emit.place);
  return machine.trails.emit(event, {}, place, &machine.trails.add(nullptr, machine.later(emit.body), Trail::Helper));
}

Trail* rootOf(Interpreter& machine, const Exp* pointer) {
  const Activation* instance = pointee(machine, pointer);
  return instance != nullptr ? instance->root.get() : nullptr;
}

Routine abortInstance(Trails& trails, TrailRef root) {
  trails.retire(*root.get());
  co_await trails.sweep(*root.get(), 0);
  if (Trail* swept = root.get()) {
    trails.remove(*swept);
  }
}

Routine runAbort(Interpreter& machine, const Abort& abort) {
  Trail* root = rootOf(machine, abort.instance);
  for (const Trail* around = machine.trails.current; around != nullptr; around = around->parent) {
    if (around == root) {
      machine.stop.undefined("an instance aborted itself");
      return Routine::yield();
    }
  }
  return root != nullptr ? abortInstance(machine.trails, TrailRef(*root)) : Routine();
}

Routine runFinish(Interpreter& machine, const Finish& finish) {
  Trail* root = rootOf(machine, finish.instance);
  if (root == nullptr) {
    return {};
  }
  machine.trails.push(*machine.trails.current);
  return machine.trails.jump(*root, {root->scope.activation->routine});
}

Value newInstance(Interpreter& machine, const NewInstance& fresh) {
  std::vector<Address>& released = machine.state<Processes>().released[machine.declarations.find(fresh.process).node];
  if (released.empty()) {
    return {machine.memory.tryAllocate(1, Memory::Region::Variable)};
  }
  const Address address = released.back();
  released.pop_back();
  return {address};
}

Flow performRelease(Interpreter& machine, const Release& release) {
  if (const Activation* instance = pointee(machine, release.instance)) {
    machine.state<Processes>().released[instance->routine].push_back(instance->storage);
  }
  return {};
}

} // namespace

Activation* processNamedBy(Interpreter& machine, const Exp* handle) {
  Location alias{machine.locate(handle), handle->type};
  if (is<OptionType>(alias.type)) {
    if (machine.memory.load(alias.address, 1) == 0) {
      return nullptr;
    }
    alias = machine.field(alias.address, alias.type, 0);
  }
  return storageAt(machine, machine.load(alias.address, alias.type).bits, processOf(alias.type));
}

Address ownerOfField(Interpreter& machine, Address field) {
  auto& state = machine.state<Processes>();
  if (state.ownersOfFields.count(field) == 0) {
    // It is a variable of the body, which has come to life since its instance did.
    for (const auto& [storage, instance] : state.instances) {
      for (const Slot variable : instance->variables) {
        state.ownersOfFields[variable.address] = storage;
      }
    }
  }
  return state.ownersOfFields.lookup(field);
}

void addProcessMeanings(Meanings& meanings) {
  meanings.instant<doNothing<Process>>();
  meanings.value<self>();
  meanings.location<instanceVar>();
  meanings.statement<runInstance>();
  meanings.statement<runAnchor>();
  meanings.statement<runPlace>();
  meanings.statement<runTrack>();
  meanings.statement<runStart>();
  meanings.statement<runRun>();
  meanings.statement<runSpawnIn>();
  meanings.statement<runTerminate>();
  meanings.statement<runRetire>();
  meanings.statement<runEmitPassing>();
  meanings.statement<runAbort>();
  meanings.statement<runFinish>();
  meanings.value<newInstance>();
  meanings.instant<performRelease>();
}

} // namespace ceuc::interp
