#include "passes/schedule/split/processes.hpp"

namespace ceuc::schedule {

const Stmt* takeOver(Builder& builder, const Exp* trail, bool mayBeDying, const Stmt* otherwise) {
  const Stmt* activate = setState(builder, trail, state::Active);
  if (!mayBeDying) {
    return activate;
  }
  return builder.splice({builder.ifThen(hasState(builder, trail, state::Idle), {otherwise, builder.make<Return>()}),
                         builder.make<Stop>(trail), activate});
}

Unit::Unit(Builder& builder, const Process* declaration, const Trail& body)
    : machine(builder, declaredBy(declaration)), sweeps(machine), process(declaration), root(body),
      rootCell(machine.newCell(body.name->name)), start(machine.newFunction("start")),
      abort(machine.newFunction("abort")) {}

void Unit::countStart(bool waits) {
  ++starts;
  runs += waits ? 1 : 0;
}

const Stmt* Unit::prepare(const Exp* instance, int64_t from) {
  Builder& builder = machine.builder;
  const Exp* trail = machine.cellOf(instance, rootCell);
  // The storage may be that of an instance which is still emitting its end.
  const bool mayLinger = process != nullptr && control::wakes(process->epilogue);
  const Stmt* activate =
      builder.splice({mayLinger ? builder.make<Stop>(trail) : nullptr, setState(builder, trail, state::Active)});
  if (runs == 0 || starts == 1) {
    return activate;
  }
  if (site == nullptr) {
    site = machine.newCell("runner", builder.numberType(runs <= UINT8_MAX ? Number::U8 : Number::U32));
  }
  return builder.splice({builder.assign(machine.cellOf(instance, site), builder.integer(from, site->type)), activate});
}

const Stmt* Unit::prepareRun(Unit& owner, Symbol* variable, Symbol* trail, Symbol* then) {
  runners.push_back({&owner, variable, trail, then});
  return prepare(machine.builder.addressOf(owner.machine.cell(variable)), static_cast<int64_t>(runners.size()));
}

void Unit::defineAborts(Symbol* sweep, Symbol* end, bool loud) {
  Builder& builder = machine.builder;
  const auto returnIfIdle = [&] {
    return builder.ifThen(hasState(builder, machine.cell(rootCell), state::Idle), {builder.make<Return>()});
  };
  machine.define(abort, [&] {
    // A loud sweep that has stopped the root may have been cut short, so an idle root proves nothing.
    machine.add(loud ? nullptr : returnIfIdle());
    machine.add(builder.make<Stop>(machine.cell(rootCell)));
    machine.add(machine.call(sweep));
  });
  if (finish == nullptr) {
    return;
  }
  machine.define(finish, [&] {
    const Exp* trail = machine.cell(rootCell);
    machine.add(builder.splice({returnIfIdle(), builder.make<Stop>(trail), setState(builder, trail, state::Active)}));
    machine.add(machine.call(sweep));
    machine.add(loud ? machine.returnUnlessActive(rootCell) : nullptr);
    machine.add(builder.make<Jump>(end, machine.frame(), trail));
  });
}

void Unit::returnToRunner(bool mayBeDying) {
  Builder& builder = machine.builder;
  if (runners.empty() || machine.cursor.routine == nullptr) {
    return;
  }
  if (site == nullptr) {
    machine.add(returnTo(runners.front(), mayBeDying));
    return;
  }
  llvm::SmallVector<const Part*> cases;
  for (const Runner& runner : runners) {
    const auto number = static_cast<int64_t>(cases.size()) + 1;
    cases.push_back(builder.make<Case>(number, builder.block({returnTo(runner, mayBeDying)})));
  }
  machine.add(builder.make<Switch>(machine.cell(site), cases));
}

const Stmt* Unit::returnTo(const Runner& runner, bool mayBeDying) {
  Builder& builder = machine.builder;
  Symbol* owner = runner.owner->machine.process;
  const Exp* frame = nullptr;
  if (owner != nullptr) {
    frame = builder.make<ContainerOf>(machine.frame(), builder.make<InstanceType>(owner), runner.variable);
  }
  const Exp* trail = machine.cellOf(frame, runner.trail);
  return builder.splice({takeOver(builder, trail, mayBeDying), builder.make<Jump>(runner.then, frame, trail)});
}

} // namespace ceuc::schedule
