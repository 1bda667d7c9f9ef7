// What the forms of `--ext=pascalscript-loops` do, for the interpreter and `--check-passes`.
#include "ceuc/loops.hpp"
#include "ceuc/registry.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::pascalscript {
namespace {

using namespace interp;

Routine runAll(Machine& machine, List<Stmt> statements) {
  for (const Stmt* statement : statements) {
    co_await machine.run(statement);
  }
}

void setIndex(Machine& machine, const Symbol* index, uint64_t turn) {
  machine.store(machine.declare(index, index->type), index->type, Value::ofInteger(static_cast<int32_t>(turn)));
}

Value evaluateIndex(Machine& machine, const LoopIndex& index) {
  return machine.load(machine.variable(index.index), index.type);
}

Routine afterBody(Machine& machine, const HeaderLoop& loop) {
  if (loop.testsLast && !machine.test(loop.test)) {
    co_await machine.leave(loop.label);
  }
  co_await runAll(machine, loop.steps);
}

Routine runHeaderLoop(Machine& machine, const HeaderLoop& loop) {
  co_await runAll(machine, loop.declarations);
  for (uint64_t turn = 0; loop.testsLast || machine.test(loop.test); ++turn) {
    setIndex(machine, loop.index, turn);
    co_await machine.turn(loop, runAll(machine, loop.body), afterBody(machine, loop));
  }
}

Routine visit(Machine& machine, const SourceLoop& loop, const std::vector<Sequence>& sources, uint64_t turn) {
  setIndex(machine, loop.index, turn);
  for (size_t i = 0; i < sources.size(); ++i) {
    if (const auto* target = as<Name>(loop.targets[i])) {
      machine.declare(target->symbol, target->type);
      machine.assign(target, sources[i].element(turn), sources[i].type);
    }
  }
  co_await machine.run(loop.body);
}

Routine runSourceLoop(Machine& machine, const SourceLoop& loop) {
  co_await runAll(machine, loop.declarations);
  std::vector<Sequence> sources;
  for (const Exp* source : loop.sources) {
    sources.push_back(openSource(machine, source));
  }
  uint64_t turn = 0;
  const auto reaches = [&](const Sequence& source) { return source.reaches(turn); };
  for (; llvm::all_of(sources, reaches); ++turn) {
    co_await machine.turn(loop, visit(machine, loop, sources, turn));
  }
}

template <class F> Routine runInOrder(Machine& machine, const F& parallel) {
  if (parallel.threads != nullptr) {
    machine.evaluate(parallel.threads);
  }
  return machine.run(parallel.loop);
}

void listRange(Machine& machine, const InclusiveRange& range, ElementSink sink) {
  const Sequence integers = openSource(machine, &range);
  uint64_t turn = 0;
  while (integers.reaches(turn) && sink(integers.element(turn), integers.type)) {
    ++turn;
  }
}

} // namespace

void addMeanings(Registry& registry) {
  auto& meanings = registry.hooks<Meanings>();
  meanings.statement<runHeaderLoop>();
  meanings.statement<runSourceLoop>();
  meanings.value<evaluateIndex>();
  meanings.statement<runInOrder<Parallel>>();
  meanings.statement<runInOrder<Split>>();
  meanings.elements<listRange>();
}

} // namespace ceuc::pascalscript
