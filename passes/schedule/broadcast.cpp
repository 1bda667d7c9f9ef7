#include "passes/schedule/broadcast.hpp"

#include "ceuc/forms/native.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {
namespace {

class Broadcast {
public:
  Broadcast(Builder& target, List<Exp> payload, const llvm::DenseMap<const Symbol*, const Function*>& known)
      : builder(target), values(payload), functions(known) {}

  void add(const Gate& gate, const Exp* from) {
    if (gate.undisturbed) {
      calls.push_back(callIfWaiting(gate, from));
      return;
    }
    Symbol* note = freshNote(gate, builder.make<TrailType>());
    claims.append({builder.declare(note), claim(gate, from, builder.name(note))});
    calls.push_back(callIfClaimed(gate, from, builder.name(note)));
  }

  /// Each instance has a broadcast of its own, as the walk meets it.
  void addOnePass(const Gates& group) {
    Symbol* each = builder.freshVariable("each", group.pool->pointer);
    Broadcast own(builder, values, functions);
    own.inWalk = true;
    for (const Gate& gate : group.gates) {
      own.add(gate, builder.name(each));
    }
    calls.push_back(group.walk(builder, each, {builder.splice(own.claims), builder.splice(own.calls)}));
  }

  /// The instances are noted too, as those that run may free others and so change the pool's list.
  void addWalk(const Gates& group) {
    const Exp* capacity = builder.integer(group.pool->capacity);
    Symbol* instances = builder.freshVariable("instances", builder.make<ArrayType>(group.pool->pointer, capacity));
    Symbol* count = builder.freshVariable("count", builder.intType());
    Symbol* index = builder.freshVariable("index", builder.intType());
    Symbol* each = builder.freshVariable("each", group.pool->pointer);
    Symbol* noted = builder.freshVariable("each", group.pool->pointer);
    Stmts claimEach{builder.assign(element(instances, count), builder.name(each))};
    Stmts callEach{builder.declare(noted), builder.assign(noted, element(instances, index))};
    for (const Gate& gate : group.gates) {
      Symbol* notes = freshNote(gate, builder.make<ArrayType>(builder.make<TrailType>(), capacity));
      claims.push_back(builder.declare(notes));
      claimEach.push_back(claim(gate, builder.name(each), element(notes, count)));
      callEach.push_back(callIfClaimed(gate, builder.name(noted), element(notes, index)));
    }
    claimEach.push_back(increment(count));
    callEach.push_back(increment(index));
    claims.append({builder.declare(instances), builder.declare(count), builder.assign(count, builder.integer(0)),
                   group.walk(builder, each, claimEach)});
    const Exp* done = builder.binary(builder.name(index), BinaryOp::Equal, builder.name(count));
    calls.append(
        {builder.declare(index), builder.assign(index, builder.integer(0)), loopUntil(builder, done, callEach)});
  }

  Stmts claims;
  Stmts calls;

private:
  Symbol* freshNote(const Gate& gate, const Type* type) {
    return builder.freshVariable(symbolOf(gate.waits.front()->trail)->name + "_was", type);
  }

  const Exp* element(Symbol* array, Symbol* index) {
    return builder.make<Element>(builder.name(array), builder.name(index));
  }

  const Stmt* increment(Symbol* counter) {
    return builder.assign(counter, builder.binary(builder.name(counter), BinaryOp::Add, builder.integer(1)));
  }

  /// Leaves in `note` the await that the trail was claimed at, or else idle.
  const Stmt* claim(const Gate& gate, const Exp* from, const Exp* note) {
    const Exp* trail = gate.trail(builder, from);
    llvm::MapVector<Symbol*, llvm::SmallVector<const Wait*, 2>> byGuard;
    for (const Wait* wait : gate.waits) {
      byGuard[wait->guard].push_back(wait);
    }
    const Exp* ready = nullptr;
    for (const auto& [guard, waits] : byGuard) {
      const Exp* test = isAtAny(builder, trail, waits);
      if (guard != nullptr) {
        test = builder.binary(test, BinaryOp::And, callIn(builder, guard, gate.frame(builder, from)));
      }
      ready = ready != nullptr ? builder.binary(ready, BinaryOp::Or, test) : test;
    }
    return builder.ifThen(ready, {builder.assign(note, trail), setState(builder, trail, state::Active)},
                          {setState(builder, note, state::Idle)});
  }

  const Stmt* callIfWaiting(const Gate& gate, const Exp* from) {
    const Exp* trail = gate.trail(builder, from);
    const Exp* frame = gate.frame(builder, from);
    const auto wake = [&](const Wait& wait) {
      const Stmts run{inWalk || !calls.empty() ? builder.make<Settle>() : nullptr,
                      setState(builder, trail, state::Active), call(wait, frame)};
      return wait.guard != nullptr ? builder.ifThen(callIn(builder, wait.guard, frame), run) : builder.splice(run);
    };
    const Wait& only = *gate.waits.front();
    return gate.waits.size() == 1 ? builder.ifThen(hasState(builder, trail, only.state), {wake(only)})
                                  : select(trail, gate, wake);
  }

  const Stmt* callIfClaimed(const Gate& gate, const Exp* from, const Exp* note) {
    const auto wake = [&](const Wait& wait) { return call(wait, gate.frame(builder, from)); };
    const Exp* stillActive = builder.make<IsActive>(gate.trail(builder, from));
    return builder.ifThen(builder.binary(lacksState(builder, note, state::Idle), BinaryOp::And, stillActive),
                          {gate.waits.size() == 1 ? wake(*gate.waits.front()) : select(note, gate, wake)});
  }

  const Stmt* select(const Exp* at, const Gate& gate, llvm::function_ref<const Stmt*(const Wait&)> wake) {
    llvm::SmallVector<const Part*> cases;
    for (const Wait* wait : gate.waits) {
      cases.push_back(builder.make<Case>(wait->state, builder.block({wake(*wait)})));
    }
    return builder.make<Switch>(at, cases);
  }

  const Stmt* call(const Wait& wait, const Exp* frame) {
    return resume(builder, *functions.lookup(wait.then), frame, values);
  }

  Builder& builder;
  List<Exp> values;
  const llvm::DenseMap<const Symbol*, const Function*>& functions;
  /// Whether another instance may have run before the first gate.
  bool inWalk = false;
};

} // namespace

const Stmt* resume(Builder& builder, const Function& then, const Exp* frame, List<Exp> values) {
  const size_t taken = then.parameters.size() - (frame != nullptr ? 1 : 0);
  return builder.make<Evaluate>(callIn(builder, then.name, frame, values.take_front(taken)));
}

const Stmt* broadcast(Builder& builder, llvm::ArrayRef<Gates> gates, const Exp* from, List<Exp> values,
                      const llvm::DenseMap<const Symbol*, const Function*>& functions) {
  Broadcast written(builder, values, functions);
  for (const Gates& group : gates) {
    if (group.pool == nullptr) {
      written.add(group.gates.front(), from);
    } else if (group.undisturbed) {
      written.addOnePass(group);
    } else {
      written.addWalk(group);
    }
  }
  return builder.splice({builder.splice(written.claims), builder.splice(written.calls)});
}

} // namespace ceuc::schedule
