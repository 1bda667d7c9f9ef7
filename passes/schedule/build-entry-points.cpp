// build-entry-points: Split -> Entered
//
//   input int KEY;       ==>       input int KEY;
//                                  function on_KEY (var int value) do emit KEY(value); settle; end
//                                  on KEY call on_KEY;
//
// So an input is an event like any other, and the same goes for the clock and for the rounds of `async`. What nothing
// waits for gets no entry, and costs nothing. An `async` that emits an input or time tells the host first, for traces.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/trails.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

using namespace schedule;

struct BuildEntryPoints : Pass<Split, Entered> {
  using Pass::Pass;

  const Stmt* rewrite(const Program& program) {
    llvm::DenseSet<const Symbol*> awaited;
    forEach<Wait>(&program, [&](const Wait& wait) { awaited.insert(symbolOf(wait.event)); });
    forEach<Input>(&program, [&](const Input& input) {
      if (awaited.contains(input.name)) {
        const At at(*this, input.loc);
        enterBy(EntryKind::Input, input.name, name(input.name));
      }
    });
    if (holds<Round>(&program)) {
      enterBy(EntryKind::Async, nullptr, make<Round>());
    }
    if (holds<Duration, Now>(&program)) {
      Symbol* step = freshVariable("step", numberType(Number::S32));
      const Stmt* advance = make<AdvanceTime>(cast(name(step), numberType(Number::S64)));
      addEntry(EntryKind::Clock, nullptr, step, {advance, make<RunTimers>(), make<Settle>()});
    }
    return withDeclarations(*this, program, entries);
  }

  const Stmt* rewrite(const EmitInput& emit) {
    Exps values;
    for (const Exp* argument : emit.arguments) {
      values.push_back(evaluated(argument));
    }
    return splice({make<InputEmitted>(emit.input, values), make<Emit>(name(emit.input), values)});
  }

  const Stmt* rewrite(const AdvanceTime& advance) {
    const Exp* amount = evaluated(advance.amount);
    return splice({make<Evaluate>(make<HostCall>(HostOp::TimeEmitted, amount)), make<AdvanceTime>(amount)});
  }

private:
  const Exp* evaluated(const Exp* value) {
    if (!holdsTrait(value, Effects)) {
      return value;
    }
    Symbol* temporary = freshVariable("value", value->type);
    hoist(declare(temporary));
    hoist(assign(temporary, value));
    return name(temporary);
  }

  void enterBy(EntryKind kind, Symbol* input, const Exp* event) {
    const auto values = freshValues(*this, event->type);
    addEntry(kind, input, values, {make<Emit>(event, namesOf(*this, values)), make<Settle>()});
  }

  void addEntry(EntryKind kind, Symbol* input, llvm::ArrayRef<Symbol*> parameters, List<Stmt> body) {
    Symbol* function = freshFunction(*this, "on_" + (input != nullptr ? input->name : spelling(kind)));
    entries.push_back(defineFunction(*this, function, parameters, body));
    entries.push_back(make<Entry>(kind, input, function));
  }

  Stmts entries;
};

} // namespace

CEU_PASS(BuildEntryPoints, "build-entry-points", "Adds the functions through which the host starts each reaction.");

} // namespace ceuc
