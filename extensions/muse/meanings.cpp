// What the forms of `--ext=muse-loops` do, for the interpreter and `--check-passes`.
#include "ceuc/loops.hpp"
#include "ceuc/registry.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc::muse {
namespace {

using namespace interp;

Routine runWhile(Machine& machine, const While& loop) {
  while (machine.test(loop.test)) {
    co_await machine.turn(loop, loop.body);
  }
}

Routine runBody(Machine& machine, const Stmt* body) { co_await machine.run(body); }

Routine leaveUnless(Machine& machine, const LoopWhile& loop) {
  if (!machine.test(loop.test)) {
    co_await machine.leave(loop.label);
  }
}

Routine runLoopWhile(Machine& machine, const LoopWhile& loop) {
  while (true) {
    co_await machine.turn(loop, runBody(machine, loop.body), leaveUnless(machine, loop));
  }
}

bool matches(Machine& machine, const Part* pattern, Value value, const Type* type) {
  if (const auto* alias = as<AliasType>(type); alias != nullptr && !is<AnyPattern>(pattern)) {
    return matches(machine, pattern, machine.load(value.bits, alias->target), alias->target);
  }
  if (const auto* name = as<NamePattern>(pattern)) {
    machine.store(machine.declare(name->name, type), type, value);
  } else if (const auto* literal = as<LiteralPattern>(pattern)) {
    return machine.apply(value, BinaryOp::Equal, machine.evaluate(literal->value), type).truth();
  } else if (const auto* tuple = as<TuplePattern>(pattern)) {
    for (size_t i = 0; i < tuple->parts.size(); ++i) {
      const Location field = machine.field(value.bits, type, i);
      if (!is<AnyPattern>(tuple->parts[i]) &&
          !matches(machine, tuple->parts[i], machine.load(field.address, field.type), field.type)) {
        return false;
      }
    }
  }
  return true;
}

Routine visit(Machine& machine, const PatternFor& loop, Value element, const Type* type) {
  if (matches(machine, loop.pattern, element, type) && (loop.guard == nullptr || machine.test(loop.guard))) {
    co_await machine.run(loop.body);
  }
}

Routine runFor(Machine& machine, const PatternFor& loop) {
  const Sequence source = openSource(machine, loop.source);
  for (uint64_t turn = 0; source.reaches(turn); ++turn) {
    co_await machine.turn(loop, visit(machine, loop, source.element(turn), source.type));
  }
}

Routine runThenUnset(Machine& machine, const ValuedLoop& valued) {
  co_await machine.run(valued.loop);
  machine.unset(valued.target);
}

Routine runValuedLoop(Machine& machine, const ValuedLoop& valued) {
  return machine.region(valued.label, runThenUnset(machine, valued));
}

Routine runBreak(Machine& machine, const BreakWith& jump) {
  const Value value = machine.evaluate(jump.value);
  machine.store(machine.locate(the<ValuedLoop>(machine.binderOf(jump.label)).target), jump.value->type, value);
  return machine.leave(jump.label);
}

} // namespace

void addMeanings(Registry& registry) {
  auto& meanings = registry.hooks<Meanings>();
  meanings.statement<runWhile>();
  meanings.statement<runLoopWhile>();
  meanings.statement<runFor>();
  meanings.statement<runValuedLoop>();
  meanings.statement<runBreak>();
}

} // namespace ceuc::muse
