// Conditions, loops, blocks that give a value, exceptions and locks.
#include "ceuc/constants.hpp"
#include "passes/understand/typer/typer.hpp"

namespace ceuc::understand {
namespace {

const Stmt* typeProgram(Typer& typer, const Program& program) {
  typer.state.exits[program.label] = {typer.intType(), "program", {}};
  return typer.make<Program>(program.label, typer.statement(program.body));
}

const Stmt* typeIf(Typer& typer, const If& choice) {
  const Exp* test = typer.condition(choice.test);
  const Stmt* then = typer.statement(choice.then);
  return typer.make<If>(test, then, typer.statement(choice.otherwise));
}

/// Whether an `escape` from the block binds an alias.
bool escapesBinding(const Stmt* body, const Symbol* label) {
  bool binds = false;
  if (holds<AliasOf>(body)) {
    forEach<Escape>(body, [&](const Escape& escape) { binds |= escape.label == label && is<AliasOf>(escape.value); });
  }
  return binds;
}

template <class F> const Stmt* typeValuedBlock(Typer& typer, const F& block) {
  F result = block;
  Exps targets;
  if (block.targets.size() > 1) {
    typer.error(typer.here, "argument-count", "a block gives one value, but is assigned to several targets");
  }
  for (const Exp* tree : block.targets) {
    const Exp* target = escapesBinding(block.body, block.label) ? bindingTarget(typer, tree) : typer.target(tree);
    targets.push_back(is<VectorType>(target->type) ? wrongKind(typer, target, "a block gives one value") : target);
  }
  typer.state.exits[block.label] = {targets.empty() ? nullptr : targets.front()->type, "`do`", typer.here};
  result.targets = targets;
  result.body = typer.statement(block.body);
  return typer.remake(result);
}

const Stmt* typeEscape(Typer& typer, const Escape& escape) {
  const TypingState::Exit exit = typer.state.exits.lookup(escape.label);
  std::string problem;
  if (is<NeverType>(exit.type)) {
    problem = "a `code` whose result is `NEVER` has no `escape`";
  } else if (exit.type == nullptr && escape.value != nullptr) {
    problem = "this `escape` has a value, but its " + exit.what.str() + " takes none";
  } else if (exit.type != nullptr && escape.value == nullptr && !isInvalid(exit.type)) {
    problem = "this `escape` needs a value of type " + quoted(exit.type) + ", for its " + exit.what.str();
  } else {
    return typer.make<Escape>(escape.label, typer.valueAs(escape.value, exit.type));
  }
  Diagnostic& complaint = typer.error(typer.here, "escape-value", problem);
  if (exit.loc) {
    complaint.note({exit.loc.begin, exit.loc.begin + 1}, "it leaves this " + exit.what);
  }
  return typer.make<Escape>(escape.label, exit.type != nullptr ? typer.invalid() : nullptr);
}

const Stmt* bodyControlledBy(Typer& typer, const Exp* variable, const Stmt* body) {
  const auto* name = is<Name, Outer>(variable) ? as<Name>(wholeOf(variable)) : as<Name>(bare(variable));
  const bool locks =
      name != nullptr && typer.state.readOnly.insert({name->symbol, {"it controls this loop", variable->loc}}).second;
  const Stmt* result = typer.statement(body);
  if (locks) {
    typer.state.readOnly.erase(name->symbol);
  }
  return result;
}

const Exp* controlVariable(Typer& typer, const Exp* tree) {
  if (is<Wildcard>(tree) && !isInvalid(tree)) {
    Symbol* counter = typer.freshVariable("i", typer.intType());
    typer.state.pending.push_back(typer.declare(counter));
    return typer.name(counter);
  }
  const Exp* variable = typer.target(tree);
  return isNumeric(variable->type) ? variable
                                   : wrongKind(typer, variable, "a loop counts with a number", "type-mismatch");
}

const Stmt* typeNumericLoop(Typer& typer, const NumericLoop& loop) {
  NumericLoop result = loop;
  result.variable = controlVariable(typer, loop.variable);
  const Type* type = result.variable->type;
  result.left = typer.valueAs(loop.left, type);
  result.right = typer.valueAs(loop.right, type);
  const Exp*& start = loop.direction == Direction::Up ? result.left : result.right;
  if (start == nullptr) {
    start = typer.reject(typer.here, "loop-step", "a loop cannot start at `_`; only the end that it counts to can be");
  }
  const Exp* step = loop.step != nullptr ? typer.value(loop.step) : typer.integer(1);
  if (const std::optional<double> known = realValue(step); known && !(*known > 0)) {
    typer.error(step->loc, "loop-step", "the step of a loop is positive, but this is " + quoted(step))
        .note({}, "the arrow gives the direction: `[a <- b]` counts down from `b`");
  }
  result.step = typer.convert(step, type);
  result.body = bodyControlledBy(typer, result.variable, loop.body);
  return typer.remake(result);
}

const Stmt* typePoolLoop(Typer& typer, const PoolLoop& loop) {
  const Exp* pool = typer.expression(loop.pool);
  const auto* type = as<PoolType>(pool->type);
  const auto* written = as<HandleType>(is<Wildcard>(loop.variable) ? nullptr : typer.peek(loop.variable)->type);
  const bool optional = written == nullptr || written->optional;
  const Type* handle = type != nullptr ? typer.make<HandleType>(type->code, optional) : typer.errorType();
  if (type == nullptr) {
    pool = wrongKind(typer, pool, "`loop` visits a pool, or counts through an interval such as `[0 -> 9]`");
  }
  const Exp* variable = receivers(typer, {loop.variable}, {handle}, quoted(pool)).front();
  return typer.make<PoolLoop>(loop.label, variable, pool, bodyControlledBy(typer, variable, loop.body));
}

const Stmt* typeLoopBound(Typer& typer, const LoopBound& bounded) {
  const Exp* bound = constantInteger(typer, bounded.bound, "the bound of a loop");
  return typer.make<LoopBound>(bound, typer.statement(bounded.loop));
}

const Stmt* typeFinalize(Typer& typer, const Finalize& finalize) {
  const List<Stmt> action = typer.statements(finalize.action);
  Exps resources;
  for (const Exp* resource : finalize.resources) {
    resources.push_back(bare(typer.expression(resource)));
  }
  const Stmt* body = typer.statement(finalize.body);
  const Stmt* onPause = typer.statement(finalize.onPause);
  return typer.make<Finalize>(body, action, resources, onPause, typer.statement(finalize.onResume));
}

const Stmt* typeThrow(Typer& typer, const Throw& thrown) {
  const Exp* exception = typer.value(thrown.exception);
  if (!is<DataType>(exception->type)) {
    exception = wrongKind(typer, exception, "`throw` takes a `data`, such as an `Exception`", "type-mismatch");
  }
  return typer.make<Throw>(exception);
}

const Stmt* typeCatch(Typer& typer, const Catch& handler) {
  Exps targets;
  for (const Exp* tree : handler.targets) {
    const Exp* target = typer.target(tree);
    const auto* option = as<OptionType>(target->type);
    targets.push_back(option != nullptr && is<DataType>(option->value)
                          ? target
                          : wrongKind(typer, target, "`catch` takes an option such as `Exception?`", "type-mismatch"));
  }
  return typer.make<Catch>(targets, typer.statement(handler.body));
}

const Stmt* typeLock(Typer& typer, const Lock& lock) {
  const Exp* held = typer.target(lock.lock);
  if (!same(held->type, typer.predefined("Lock"))) {
    held = wrongKind(typer, held, "`lock` takes a `Lock`, as in `var Lock l = _;`", "type-mismatch");
  }
  return typer.make<Lock>(held, typer.statement(lock.body));
}

} // namespace

void addControlRules(TypingHooks& rules) {
  rules.rule(typeProgram);
  rules.rule(typeIf);
  rules.rule(typeValuedBlock<Do>);
  rules.rule(typeValuedBlock<Async>);
  rules.rule(typeEscape);
  rules.rule(typeNumericLoop);
  rules.rule(typePoolLoop);
  rules.rule(typeLoopBound);
  rules.rule(typeFinalize);
  rules.rule(typeThrow);
  rules.rule(typeCatch);
  rules.rule(typeLock);
}

} // namespace ceuc::understand
