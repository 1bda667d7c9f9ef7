#include "passes/schedule/split/statements.hpp"

#include <utility>

namespace ceuc::schedule {

const Exp* SplitStatements::replace(const Name& variable) {
  if (fields.contains(variable.symbol)) {
    return machine().cell(variable.symbol);
  }
  if (!floating.contains(variable.symbol)) {
    return &variable;
  }
  Routine& routine = *machine().cursor.routine;
  Symbol*& copy = routine.copies[variable.symbol];
  if (copy == nullptr) {
    copy = freshVariable(variable.symbol->name, variable.symbol->type);
    routine.locals.push_back(declare(copy));
  }
  return name(copy);
}

void SplitStatements::openRegion(const Region& region) {
  unit->sweeps.open(region.name);
  if (region.lifelong) {
    lifelong = the<Finalize>(statementsOf(region.body).front()).body;
  }
  if (loudness->ofRegion(&region)) {
    loudRegions.insert(region.name);
  }
}

const Stmt* SplitStatements::replace(const Region& region) {
  openRegion(region);
  const Stmt* body = translate(region.body);
  unit->sweeps.close();
  return splice(statementsOf(body));
}

const Stmt* SplitStatements::replace(const Sweep& sweep) {
  return sweep.complete ? unit->sweeps.finishBlock(running) : sweepAs(running, sweep.region);
}

const Stmt* SplitStatements::replace(const Rejoin& rejoin) {
  Symbol* trail = trailCells.lookup(rejoin.trail);
  const Stmt* halt = setState(*this, machine().cell(running), state::Held);
  const Stmt* activate = takeOver(*this, machine().cell(trail), loudness->anywhere(), halt);
  const Stmt* sweep = sweepAs(trail, rejoin.region);
  return splice({activate, sweep, leaveAs(trail, rejoin.label)});
}

const Stmt* SplitStatements::replace(const Leave& leave) {
  return landings.count(leave.label) != 0 ? leaveAs(running, leave.label) : &leave;
}

const Stmt* SplitStatements::sweepAs(Symbol* trail, const Symbol* region) {
  const Stmt* call = machine().call(unit->sweeps.functionOf(region));
  return splice({call, loudRegions.contains(region) ? machine().returnUnlessActive(trail) : nullptr});
}

const Stmt* SplitStatements::leaveAs(Symbol* trail, Symbol* label) {
  Symbol*& landing = landings[label];
  if (landing == nullptr) {
    landing = machine().newFunction(label->name.empty() ? "after" : "after_" + label->name);
  }
  return make<Jump>(landing, machine().frame(), machine().cell(trail));
}

const Stmt* SplitStatements::jumpTo(Symbol* function, bool again) {
  return make<Jump>(function, machine().frame(), machine().cell(running), again);
}

/// Gives the statement that arms the finalizer, and its cell.
std::pair<const Stmt*, Symbol*> SplitStatements::arm(Swept::Kind kind, const Stmt* body) {
  const bool loud = loudness->ofFinalizer(body);
  Symbol* cell = body != nullptr && body == lifelong ? nullptr : machine().newCell("armed");
  lifelong = nullptr;
  Symbol* function = machine().newFunction("finalize");
  unit->sweeps.add({kind, cell, function, loud});
  Symbol* const outer = std::exchange(running, loud ? cell : nullptr);
  machine().define(function, [&] {
    const Stmt* translated = translate(body);
    machine().add(splice(statementsOf(translated)));
    machine().add(loud && control::fallsThrough(body) ? setState(*this, machine().cell(cell), state::Idle) : nullptr);
  });
  running = outer;
  return {cell != nullptr ? setState(*this, machine().cell(cell), state::Held) : splice({}), cell};
}

const Stmt* SplitStatements::replace(const Place& place) {
  const auto [arming, cell] = arm(Swept::Pool, place.sweep);
  const Type* pointer = pointerTo(make<InstanceType>(place.process));
  Symbol* first = defineGetter("first", place.first);
  Symbol* next = defineGetter("next", place.next, place.each);
  const int64_t rank = std::exchange(ranks, ranks + 2);
  return splice({make<Locate>(translate(place.place), pointer, machine().frame(), rank, machine().cell(cell),
                              place.capacity, first, next),
                 arming});
}

const Stmt* SplitStatements::replace(const Toggle& toggle) {
  Symbol* cell = machine().newCell("toggle");
  unit->sweeps.add({Swept::Trail, cell});
  Symbol* guard = defineGetter("guard", toggle.guard);
  Symbol* then = machine().newFunction("toggled");
  machine().define(then, [&] {
    receive(toggle.targets);
    const Stmt* body = translate(toggle.body);
    machine().add(splice(statementsOf(body)));
  });
  const Exp* event = translate(toggle.event);
  return make<Wait>(machine().cell(cell), state::FirstAwait, event, then, guard, machine().frame(), ranks++, true);
}

const Stmt* SplitStatements::replace(const Anchor& anchor) {
  const Exp* instance = addressOf(translate(name(anchor.instance)));
  const Unit& nested = unitOf(instance);
  unit->sweeps.add({Swept::Instance, anchor.instance, nested.abort, loudness->ofProcess(nested.machine.process)});
  return make<Nest>(instance, machine().frame(), ranks++);
}

const Stmt* SplitStatements::rewrite(const Start& start) {
  const Exp* instance = start.instance;
  Stmts statements;
  if (start.place != nullptr) {
    if (!is<Name>(instance)) {
      Symbol* started = freshVariable("started", instance->type);
      statements.append({declare(started), assign(started, instance)});
      instance = name(started);
    }
    statements.push_back(make<NestAt>(instance, start.place));
  }
  statements.push_back(unitOf(instance).prepare(instance));
  statements.push_back(callOn(instance, unitOf(instance).start));
  return splice(statements);
}

const Stmt* SplitStatements::callOn(const Exp* instance, Symbol* function) {
  return goOnAfter(make<Evaluate>(callIn(*this, function, instance)));
}

const Stmt* SplitStatements::goOnAfter(const Stmt* statement) {
  return running != nullptr ? splice({statement, machine().returnUnlessActive(running)}) : statement;
}

Symbol* SplitStatements::defineGetter(llvm::StringRef spelling, const Exp* value, const Part* parameter) {
  if (value == nullptr) {
    return nullptr;
  }
  Symbol* function = machine().newFunction(spelling, value->type);
  machine().define(function, [&] {
    machine().cursor.routine->parameters.push_back(declaredBy(parameter));
    machine().add(make<Return>(translate(value)));
  });
  return function;
}

void SplitStatements::receive(List<Exp> targets) {
  Routine& routine = *machine().cursor.routine;
  for (const Exp* target : targets) {
    const auto* variable = as<Name>(target);
    const bool isLocal = variable != nullptr && floating.contains(variable->symbol);
    Symbol* value = freshVariable(isLocal ? variable->symbol->name : "value", target->type);
    routine.parameters.push_back(value);
    if (isLocal) {
      routine.copies[variable->symbol] = value;
    } else {
      machine().add(assign(translate(target), name(value)));
    }
  }
}

} // namespace ceuc::schedule
