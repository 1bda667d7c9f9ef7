// The meanings of processes, places, guards and toggles, in `forms/trails.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/forms/trails.hpp"

namespace ceuc::interp {
namespace {

/// An instance's storage and a place are known by their addresses, and the bytes there mean nothing.
struct Processes {
  static constexpr char key = 0;
  llvm::DenseMap<Address, ActivationRef> instances;
  llvm::DenseMap<Address, TrailRef> places;
  llvm::DenseMap<const Node*, std::vector<Address>> released;
};

Activation* storageAt(Interpreter& machine, Address address, const Type* type) {
  machine.memory.read<char>(address);
  if (machine.stop.stopped) {
    return nullptr;
  }
  auto& instances = machine.state<Processes>().instances;
  if (const auto found = instances.find(address); found != instances.end()) {
    return found->second.get();
  }
  const auto* process = machine.declaration<Process>(the<InstanceType>(type).process);
  if (process == nullptr) {
    return nullptr;
  }
  const ActivationRef instance(new Activation(machine, process, machine.root.get()));
  instance->identity = address;
  instances[address] = instance;
  for (const Stmt* field : process->fields) {
    machine.variableIn(*instance, the<Var>(field).name, the<Var>(field).type);
  }
  return instance.get();
}

/// Null only once the run has stopped.
Activation* pointee(Interpreter& machine, const Exp* pointer) {
  return storageAt(machine, machine.evaluate(pointer).bits, the<PointerType>(pointer->type).target);
}

Value self(Interpreter& machine, const Self& /*self*/) { return {machine.activation().identity}; }

Address instanceVar(Interpreter& machine, const InstanceVar& var) {
  Activation* instance = pointee(machine, var.instance);
  return instance != nullptr ? machine.variableIn(*instance, var.variable, var.type) : 0;
}

Routine runInstance(Interpreter& machine, const Instance& declared) {
  const Address address = machine.variableIn(machine.activation(), declared.name, declared.type);
  if (Activation* instance = storageAt(machine, address, declared.type)) {
    instance->home = TrailRef(machine.trails.add(machine.trails.current));
  }
  return {};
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

Routine runProcess(Interpreter& machine, const Process& process, TrailRef runner) {
  Trails& trails = machine.trails;
  co_await trails.region({&process}, machine.later(process.body));
  co_await machine.run(process.epilogue);
  if (Trail* waiting = runner.get(); waiting != nullptr && !waiting->frames.empty()) {
    trails.push(*waiting);
  }
}

/// The trail that will run an instance at a position. Null once the run has stopped.
Trail* launch(Interpreter& machine, Activation* instance, Trail* position, TrailRef runner) {
  if (instance == nullptr || position == nullptr) {
    machine.stop.undefined("an instance was started at a position that has ended");
    return nullptr;
  }
  Trails& trails = machine.trails;
  if (Trail* earlier = instance->root.get()) {
    if (earlier == trails.current || !earlier->children.empty() || earlier->event != 0) {
      machine.stop.undefined("an instance was started while it was running");
      return nullptr;
    }
    trails.remove(*earlier);
  }
  Trail& trail = trails.add(position, runProcess(machine, the<Process>(instance->routine), runner), Trail::Helper);
  trail.scope.activation = instance;
  instance->root = TrailRef(trail);
  return &trail;
}

Routine runStart(Interpreter& machine, const Start& start) {
  Activation* instance = pointee(machine, start.instance);
  Trail* position = start.place != nullptr ? placeAt(machine, start.place) : instance ? instance->home.get() : nullptr;
  Trail* trail = launch(machine, instance, position, {});
  return trail != nullptr ? machine.trails.runFirst(*trail) : Routine::yield();
}

Routine runRun(Interpreter& machine, const Run& run) {
  const Address address = machine.variable(run.instance);
  Activation* instance = machine.state<Processes>().instances.lookup(address).get();
  Trail* position = instance != nullptr ? instance->home.get() : nullptr;
  machine.trails.current = launch(machine, instance, position, TrailRef(*machine.trails.current));
  return Routine::yield();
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
    machine.state<Processes>().released[instance->routine].push_back(instance->identity);
  }
  return {};
}

/// Makes a trail wait for an event, whenever `guard` holds.
void listenWhen(Interpreter& machine, Trail& trail, const Exp* event, const Exp* guard) {
  machine.trails.listen(trail, machine.eventOf(event));
  if (guard != nullptr) {
    trail.guard = [&machine, guard] { return machine.test(guard); };
  }
}

Routine runAwaitWhen(Interpreter& machine, const AwaitWhen& await) {
  listenWhen(machine, *machine.trails.current, await.event, await.guard);
  co_await machine.trails.halt();
  machine.receive(await.targets, await.event);
}

Routine runToggle(Interpreter& machine, const Toggle& toggle) {
  Trail& listener = machine.trails.add(machine.trails.current);
  listenWhen(machine, listener, toggle.event, toggle.guard);
  listener.toggle = [&machine, &toggle] {
    machine.receive(toggle.targets, toggle.event);
    machine.perform(toggle.body);
  };
  return {};
}

Flow performJoin(Interpreter& machine, const Join& join) {
  machine.trails.claim(machine.eventOf(join.event));
  return {};
}

Routine runEmitPassing(Interpreter& machine, const EmitPassing& emit) {
  const EventId event = machine.eventOf(emit.event);
  Trail* place = placeAt(machine, emit.place);
  return machine.trails.emit(event, {}, place, &machine.trails.add(nullptr, machine.later(emit.body), Trail::Helper));
}

/// A cell holds the number of its event, so waiters follow its bytes by themselves.
Flow performUpkeep(Interpreter& machine, const EventUpkeep& upkeep) {
  const Address cell = machine.locate(upkeep.event);
  if (upkeep.op == Upkeep::Close) {
    machine.trails.forgetWaiters(machine.memory.read<EventId>(cell));
  } else if (upkeep.op == Upkeep::Open) {
    machine.memory.write(cell, EventId{0});
  }
  return {};
}

Value now(Interpreter& machine, const Now& /*now*/) { return Value::ofInteger(machine.trails.logicalTime); }
Value timerDue(Interpreter& machine, const TimerDue& /*due*/) { return Value::ofBool(machine.trails.isTimerDue()); }

Flow performAdvanceTime(Interpreter& machine, const AdvanceTime& advance) {
  machine.trails.advanceClock(machine.evaluate(advance.amount).integer());
  return {};
}

Routine runRunTimers(Interpreter& machine, const RunTimers& /*batch*/) { return machine.trails.emitBatch(); }

} // namespace

void addProcessMeanings(Meanings& meanings) {
  meanings.instant<doNothing<Process>>();
  meanings.value<self>();
  meanings.location<instanceVar>();
  meanings.statement<runInstance>();
  meanings.statement<runPlace>();
  meanings.statement<runStart>();
  meanings.statement<runRun>();
  meanings.statement<runAbort>();
  meanings.statement<runFinish>();
  meanings.value<newInstance>();
  meanings.instant<performRelease>();
  meanings.statement<runAwaitWhen>();
  meanings.statement<runToggle>();
  meanings.instant<performJoin>();
  meanings.statement<runEmitPassing>();
  meanings.instant<performUpkeep>();
  meanings.value<now>();
  meanings.value<timerDue>();
  meanings.instant<performAdvanceTime>();
  meanings.statement<runRunTimers>();
}

} // namespace ceuc::interp
