// The meanings of trails, finalizers, pauses and exceptions, in `forms/control.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/builder.hpp"

namespace ceuc::interp {

struct Catcher {
  const Catch* statement;
  /// The trail of its body, which stays in the tree for as long as anything inside can run.
  TrailRef body;
  llvm::SmallVector<Address, 2> options;
  std::shared_ptr<const Catcher> outer;
};

namespace {

// Blocks that `escape` leaves.

/// The runtime error for reaching the end of a block with these targets, or null.
const char* complaintFor(List<Exp> targets) {
  const Type* type = targets.empty() ? nullptr : targets.front()->type;
  const auto* handle = as<HandleType>(type);
  const bool mayEnd = targets.empty() || is<OptionType>(type) || (handle != nullptr && handle->optional);
  return mayEnd ? nullptr : "reached end of a block that must give a value";
}

Flow performDo(Interpreter& machine, const Do& block) {
  const Flow flow = machine.perform(block.body);
  if (const char* complaint = flow.kind == Flow::Next ? complaintFor(block.targets) : nullptr) {
    machine.trap(block, complaint);
  }
  return landAt(block.label, flow);
}

Routine runDo(Interpreter& machine, const Do& block) {
  return machine.region(block.label, runToTheEnd(machine, block.body, block, complaintFor(block.targets)));
}

void giveValue(Interpreter& machine, const Escape& escape) {
  if (const auto* code = as<Code>(machine.activation().routine); code != nullptr && code->label == escape.label) {
    setResult(machine, code->type, escape.value);
    return;
  }
  if (escape.label == machine.program.label) {
    setResult(machine, machine.intType, escape.value);
    return;
  }
  const Node* left = machine.binderOf(escape.label);
  const auto* block = as<Do>(left);
  const auto* async = as<Async>(left);
  const List<Exp> targets = block != nullptr ? block->targets : async != nullptr ? async->targets : List<Exp>();
  if (targets.empty()) {
    machine.evaluate(escape.value);
  } else {
    assignFrom(machine, targets.front(), escape.value);
  }
}

Flow performEscape(Interpreter& machine, const Escape& escape) {
  if (escape.value != nullptr) {
    giveValue(machine, escape);
  }
  return {Flow::Leave, escape.label};
}

// Trails side by side.

/// Runs a branch, and then goes on after `owner`, which aborts the other branches.
Routine thenRejoin(Interpreter& machine, Routine branch, const Node& owner) {
  co_await branch;
  co_await machine.trails.jump(*machine.trails.current, {&owner});
}

Routine thenCount(Interpreter& machine, const Stmt* branch, const Node& owner, std::shared_ptr<size_t> running) {
  co_await machine.run(branch);
  if (--*running == 0) {
    co_await machine.trails.jump(*machine.trails.current, {&owner});
  }
}

/// Starts a trail for each branch, the first one first, and halts until one of them jumps to `owner`.
Routine fork(Interpreter& machine, const Node& owner, List<Stmt> branches,
             llvm::function_ref<Routine(const Stmt*)> routineOf) {
  Trails& trails = machine.trails;
  const uint64_t since = trails.mark();
  llvm::SmallVector<Trail*> started;
  for (const Stmt* branch : branches) {
    started.push_back(&trails.add(trails.current, routineOf(branch)));
  }
  for (Trail* trail : llvm::reverse(started)) {
    trails.push(*trail);
  }
  return trails.join({&owner}, since);
}

Routine race(Interpreter& machine, const Node& owner, List<Stmt> branches) {
  return fork(machine, owner, branches,
              [&](const Stmt* branch) { return thenRejoin(machine, machine.later(branch), owner); });
}

Routine runPar(Interpreter& machine, const Par& par) {
  return fork(machine, par, par.branches, [&](const Stmt* branch) { return machine.later(branch); });
}

Routine runParAnd(Interpreter& machine, const ParAnd& par) {
  const auto running = std::make_shared<size_t>(par.branches.size());
  return fork(machine, par, par.branches, [&](const Stmt* branch) { return thenCount(machine, branch, par, running); });
}

Routine runParOr(Interpreter& machine, const ParOr& par) { return race(machine, par, par.branches); }

Routine runWatching(Interpreter& machine, const Watching& watching) {
  Stmts branches(watching.waits.begin(), watching.waits.end());
  branches.push_back(watching.body);
  return race(machine, watching, branches);
}

Routine runSpawnBlock(Interpreter& machine, const SpawnBlock& spawn) {
  Trails& trails = machine.trails;
  return trails.runFirst(trails.add(trails.current, machine.later(spawn.body)));
}

/// A ready trail for the body of `owner`, which joins it.
Trail& addBody(Interpreter& machine, const Node& owner, Routine body) {
  Trail& trail = machine.trails.add(machine.trails.current, thenRejoin(machine, std::move(body), owner));
  machine.trails.push(trail);
  return trail;
}

// Finalizers.

Routine onEach(Interpreter& machine, EventId event, const Stmt* body) {
  while (true) {
    co_await machine.run(body);
    co_await machine.trails.wait(event);
  }
}

Routine runFinalize(Interpreter& machine, const Finalize& finalize) {
  Trails& trails = machine.trails;
  for (const Stmt* statement : finalize.action) {
    co_await machine.run(statement);
  }
  if (finalize.body != nullptr) {
    trails.add(trails.current, machine.later(finalize.body), Trail::Finalizer);
  }
  if (finalize.onPause != nullptr) {
    trails.listen(trails.add(trails.current, onEach(machine, Trails::Pausing, finalize.onPause)), Trails::Pausing);
  }
  if (finalize.onResume != nullptr) {
    trails.listen(trails.add(trails.current, onEach(machine, Trails::Resuming, finalize.onResume)), Trails::Resuming);
  }
}

Routine unlock(Interpreter& machine, Address isLocked, Address unlocked) {
  machine.memory.store(isLocked, 1, 0);
  // Named, since g++ 12 destroys an aggregate temporary twice if it stands in a `co_await`.
  const Payload nothing;
  co_await machine.trails.emit(machine.eventAt(unlocked), nothing);
}

Routine holdLock(Interpreter& machine, const Lock& lock) {
  Trails& trails = machine.trails;
  const Address address = machine.locate(lock.lock);
  const Address isLocked = machine.field(address, lock.lock->type, 0).address;
  const Address unlocked = machine.field(address, lock.lock->type, 1).address;
  while (machine.memory.load(isLocked, 1) != 0) {
    co_await trails.wait(machine.eventAt(unlocked));
  }
  machine.memory.store(isLocked, 1, 1);
  trails.add(trails.current, unlock(machine, isLocked, unlocked), Trail::Finalizer);
  co_await machine.run(lock.body);
}

Routine runLock(Interpreter& machine, const Lock& lock) {
  return machine.trails.region({&lock}, holdLock(machine, lock));
}

// Pauses and asyncs.

Routine runPauseIf(Interpreter& machine, const PauseIf& pause) {
  Trails& trails = machine.trails;
  const EventId event = machine.eventOf(pause.event);
  const uint64_t since = trails.mark();
  Trail& listener = trails.add(trails.current);
  const TrailRef body(addBody(machine, pause, machine.later(pause.body)));
  trails.listen(listener, event);
  listener.toggle = [&trails, body] {
    const bool paused = trails.current->payload.items.front().value.truth();
    if (Trail* region = body.get(); region != nullptr && region->paused != paused) {
      trails.setPaused(*region, paused);
      trails.claimInside(*region, paused ? Trails::Pausing : Trails::Resuming);
    }
  };
  return trails.join({&pause}, since);
}

Routine inSlices(Interpreter& machine, const Async& async) {
  co_await machine.trails.wait(Trails::AsyncRound);
  co_await machine.region(async.label, runToTheEnd(machine, async.body, async, complaintFor(async.targets)));
}

Routine runAsync(Interpreter& machine, const Async& async) {
  const uint64_t since = machine.trails.mark();
  addBody(machine, async, inSlices(machine, async)).slicing = true;
  return machine.trails.join({&async}, since);
}

// Exceptions.

Routine runCatch(Interpreter& machine, const Catch& statement) {
  Trails& trails = machine.trails;
  Catcher catcher{&statement, {}, {}, trails.current->scope.catcher};
  for (const Exp* target : statement.targets) {
    catcher.options.push_back(machine.locate(target));
    machine.memory.store(catcher.options.back(), 1, 0);
  }
  const uint64_t since = trails.mark();
  Trail& body = addBody(machine, statement, machine.later(statement.body));
  catcher.body = TrailRef(body);
  body.scope.catcher = std::make_shared<const Catcher>(std::move(catcher));
  return trails.join({&statement}, since);
}

Routine runThrow(Interpreter& machine, const Throw& statement) {
  const Value exception = machine.evaluate(statement.exception);
  const Type* type = statement.exception->type;
  const Layout& thrown = machine.dynamicLayout(exception.bits, machine.layoutOf(type));
  for (auto catcher = machine.trails.current->scope.catcher; catcher; catcher = catcher->outer) {
    Trail* body = catcher->body.get();
    for (const auto& [target, option] : llvm::zip(catcher->statement->targets, catcher->options)) {
      if (body == nullptr || !thrown.isKindOf(*machine.layoutOf(target->type).inner().layout)) {
        continue;
      }
      if (machine.memory.load(option, 1) != 0) {
        machine.trap(statement, "double catch: an exception was thrown while another was being caught");
      }
      machine.storeAs(option, target->type, exception, type);
      return machine.trails.jump(*body, {catcher->statement});
    }
  }
  const bool hasMessage =
      !thrown.members.empty() && thrown.inner().name->name == "message" && is<PointerType>(thrown.inner().type);
  const Address text = hasMessage ? machine.load(exception.bits + thrown.inner().offset, thrown.inner().type).bits : 0;
  machine.trap(statement, "uncaught exception" + (text != 0 ? ": " + machine.memory.loadText(text) : ""));
  return Routine::yield();
}

} // namespace

void addControlMeanings(Meanings& meanings) {
  meanings.instant<performDo>();
  meanings.statement<runDo>();
  meanings.instant<performEscape>();
  meanings.statement<runPar>();
  meanings.statement<runParAnd>();
  meanings.statement<runParOr>();
  meanings.statement<runWatching>();
  meanings.statement<runSpawnBlock>();
  meanings.statement<runFinalize>();
  meanings.statement<runLock>();
  meanings.statement<runPauseIf>();
  meanings.statement<runAsync>();
  meanings.statement<runCatch>();
  meanings.statement<runThrow>();
}

} // namespace ceuc::interp
