#include "passes/schedule/split/sweeps.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {
namespace {

/// A region with more things than this is skipped when it is not running, at the price of a test.
constexpr size_t smallRegion = 8;

} // namespace

void Sweeps::open(const Symbol* region) { regions.push_back({region, contents.size(), nullptr}); }

Symbol* Sweeps::functionOf(const Symbol* region) {
  Open& found = *llvm::find_if(llvm::reverse(regions), [&](const Open& it) { return it.region == region; });
  if (found.function == nullptr) {
    found.function = machine.newFunction("sweep");
  }
  return found.function;
}

void Sweeps::close(Symbol* witness) {
  const Open region = regions.pop_back_val();
  const llvm::MutableArrayRef<Swept> inside = llvm::MutableArrayRef<Swept>(contents).drop_front(region.start);
  if (region.function == nullptr) {
    llvm::for_each(inside, [](Swept& swept) { swept.own = false; });
    return;
  }
  const bool loud = llvm::any_of(inside, [](const Swept& swept) { return swept.loud; });
  machine.define(region.function, [&] {
    Symbol* sweeping = loud ? machine.newCell("sweeping") : nullptr;
    machine.add(loud ? setState(machine.builder, machine.cell(sweeping), state::Active) : nullptr);
    for (const Swept& swept : llvm::reverse(inside)) {
      machine.add(end(swept, sweeping, false));
    }
    machine.add(loud ? setState(machine.builder, machine.cell(sweeping), state::Idle) : nullptr);
  });
  const bool skippable = !loud && inside.size() > smallRegion;
  contents.resize(region.start);
  add({Swept::Region, skippable ? witness : nullptr, region.function, loud, false});
}

const Stmt* Sweeps::finishBlock(Symbol* runner) {
  Stmts statements;
  for (const Swept& swept : llvm::reverse(llvm::makeArrayRef(contents).drop_front(regions.back().start))) {
    if (swept.own) {
      statements.push_back(end(swept, runner, true));
    }
  }
  return machine.builder.splice(statements);
}

const Stmt* Sweeps::end(const Swept& swept, Symbol* runner, bool surelyArmed) {
  Builder& builder = machine.builder;
  if (swept.kind == Swept::Trail) {
    return builder.make<Stop>(machine.cell(swept.cell));
  }
  if (swept.kind == Swept::Finalizer || swept.kind == Swept::Pool) {
    return finalize(swept, runner, surelyArmed);
  }
  const Exp* frame = swept.kind == Swept::Instance ? builder.addressOf(machine.cell(swept.cell)) : machine.frame();
  const Stmt* call = builder.make<Evaluate>(callIn(builder, swept.function, frame));
  if (swept.kind == Swept::Region && swept.cell != nullptr) {
    return builder.ifThen(lacksState(builder, machine.cell(swept.cell), state::Idle), {call});
  }
  return builder.splice({call, swept.loud ? machine.returnUnlessActive(runner) : nullptr});
}

/// A loud finalizer is active while it runs, and makes itself idle at its end. Making it idle sooner cuts it short.
const Stmt* Sweeps::finalize(const Swept& finalizer, Symbol* runner, bool surelyArmed) {
  Builder& builder = machine.builder;
  if (finalizer.cell == nullptr) {
    return machine.call(finalizer.function);
  }
  const Exp* cell = machine.cell(finalizer.cell);
  const Stmts run{setState(builder, cell, finalizer.loud ? state::Active : state::Idle),
                  machine.call(finalizer.function), finalizer.loud ? machine.returnUnlessActive(runner) : nullptr};
  if (surelyArmed) {
    return builder.splice(run);
  }
  if (finalizer.loud && finalizer.kind == Swept::Finalizer) {
    return builder.ifThen(hasState(builder, cell, state::Held), run, {setState(builder, cell, state::Idle)});
  }
  return builder.ifThen(lacksState(builder, cell, state::Idle), run);
}

} // namespace ceuc::schedule
