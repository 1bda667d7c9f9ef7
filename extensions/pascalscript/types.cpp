// The typing rules of `--ext=pascalscript-loops`, and `[a ... b]` as a source.
#include "ceuc/analyses.hpp"
#include "ceuc/constants.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/registry.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::pascalscript {
namespace {

void warnOfMark(Typer& typer, Loc reason) {
  typer
      .warning({typer.here.begin, typer.here.begin + 4}, "infinite-mark", "this loop is marked `infinite`, but may end")
      .note(reason, "it ends by this; only a condition that is always true suits the mark");
}

const Stmt* typeHeaderLoop(Typer& typer, const HeaderLoop& loop) {
  HeaderLoop result = loop;
  result.declarations = typer.statements(loop.declarations);
  result.test = typer.condition(loop.test);
  result.steps = typer.statements(loop.steps);
  result.body = typer.statement(loop.body);
  const bool isMarked = loop.turns == Turns::Endless;
  const bool isEndless = booleanValue(result.test).value_or(false);
  if (isMarked && !isEndless && !isInvalid(result.test)) {
    warnOfMark(typer, loop.test->loc);
  } else if (isEndless && !isMarked) {
    typer.warning(loop.test->loc, "always-true", "this condition is always true")
        .note({},
              loop.testsLast ? "write a plain `loop do` if that is meant" : "write `loop/infinite` if that is meant");
  }
  result.turns = isMarked && !isEndless ? Turns::Bounded : loop.turns;
  return typer.remake(result);
}

/// Makes each use of a `var&` reach its element afresh, and gives the source, which then stays the same vector.
const Exp* aliasElements(Typer& typer, const SourceLoop& loop, Symbol* alias, const TypedSource& typed, Stmts& before) {
  const Type* type = the<AliasType>(alias->type).target;
  const Exp* source = typed.source;
  if (!isInvalid(source) && (!is<VectorType>(source->type) || !is<Name, NativeName>(rootOf(source)))) {
    source = typer.reject(source->loc, "invalid-binding", "a `var&` visits a vector that is stored, unlike this");
  } else if (!isInvalid(source) && !same(typed.element, type)) {
    source = typer.reject(source->loc, "invalid-binding",
                          quoted(source) + " holds " + quoted(typed.element) + ", but the alias is of " + quoted(type));
  }
  source = pinned(typer, source, before);
  typer.substitute(alias, isInvalid(source) ? source : typer.make<Index>(source, typer.make<LoopIndex>(loop.index)));
  return source;
}

const Stmt* typeSourceLoop(Typer& typer, const SourceLoop& loop) {
  if (loop.infinite) {
    warnOfMark(typer, loop.sources.front()->loc);
  }
  Stmts declarations;
  llvm::append_range(declarations, typer.statements(loop.declarations));
  const List<Stmt> variables = typer.statements(loop.variables);
  Exps sources;
  Exps targets;
  for (size_t i = 0; i < loop.sources.size(); ++i) {
    Symbol* variable = declaredBy(loop.variables[i]);
    const At at(typer, variable->loc);
    const auto* alias = as<AliasType>(variable->type);
    const TypedSource typed = typeSource(typer, loop.sources[i], alias != nullptr ? alias->target : variable->type);
    sources.push_back(alias != nullptr ? aliasElements(typer, loop, variable, typed, declarations) : typed.source);
    targets.push_back(alias != nullptr ? typer.typed<Wildcard>(alias->target) : typer.name(variable));
    if (alias == nullptr && !typer.converts(typed.element, variable->type)) {
      sources.back() = typer.reject(typed.source->loc, "type-mismatch",
                                    quoted(typed.source) + " holds " + quoted(typed.element) + ", but `" +
                                        variable->name + "` is of type " + quoted(variable->type));
    }
  }
  return typer.make<SourceLoop>(loop.label, declarations, sources, variables, targets, loop.index,
                                typer.statement(loop.body), loop.infinite);
}

const Exp* typeIndex(Typer& typer, const LoopIndex& index) {
  return index.index->kind == SymbolKind::Unresolved ? typer.invalid() : &index;
}

const Stmt* typeParallel(Typer& typer, const Parallel& parallel) {
  const Exp* threads = typer.integerValue(parallel.threads, "the number of threads");
  if (integerValue(threads).value_or(1) < 1) {
    typer.error(threads->loc, "type-mismatch", "a loop needs one thread at least");
  }
  threads = threads != nullptr ? converted(typer, threads, typer.intType()) : nullptr;
  return typer.make<Parallel>(threads, typer.statement(parallel.loop));
}

const Exp* typeRange(Typer& typer, const InclusiveRange& range) {
  const auto* wanted = as<VectorType>(typer.wanted());
  if (wanted == nullptr) {
    return isInvalid(typer.wanted()) ? typer.invalid()
                                     : typer.reject(typer.here, "vector-constructor",
                                                    "a range stands only as a source or a vector's contents");
  }
  const Exp* first = typer.integerValue(range.first, "the start of a range");
  const Exp* last = typer.integerValue(range.last, "the end of a range");
  const Type* element = typer.intType();
  if (isInteger(wanted->element)) {
    element = wanted->element;
  } else {
    for (const Type* end : {typer.staticType(first), typer.staticType(last)}) {
      element = isInteger(end) && !isNumber(end, Number::Int) && typer.converts(element, end) ? end : element;
    }
  }
  first = typer.convert(first, element);
  last = typer.convert(last, element);
  if (isInvalid(first) || isInvalid(last)) {
    return typer.invalid();
  }
  return typer.typed<InclusiveRange>(typer.make<VectorType>(element), first, last);
}

Interval lowerRange(Rewriter& pass, const Exp& source, Stmts& before) {
  const Exp* first = readOnce(pass, the<InclusiveRange>(&source).first, "first", before);
  const Exp* last = readOnce(pass, the<InclusiveRange>(&source).last, "last", before);
  return {first, last, true, nullptr, isConstant(first) && isConstant(last)};
}

Sequence openRange(interp::Machine& machine, const Exp& source) {
  const auto& range = the<InclusiveRange>(&source);
  const interp::Value first = machine.evaluate(range.first);
  return integersFrom(first, machine.evaluate(range.last), range.first->type);
}

} // namespace

void addTypes(Registry& registry) {
  auto& typing = registry.hooks<TypingHooks>();
  typing.whenUndeclared[indexName] = "`loop.index` needs the body of a loop with a header in brackets around it";
  typing.rule(typeHeaderLoop);
  typing.rule(typeSourceLoop);
  typing.rule(typeIndex);
  typing.rule(typeParallel);
  typing.rule(typeRange);
  registry.hooks<Iterables>().kinds.push_back(
      {[](const Exp& source) { return is<InclusiveRange>(&source); },
       [](Builder& /*builder*/, const Exp& source) { return the<VectorType>(source.type).element; }, lowerRange,
       openRange});
}

} // namespace ceuc::pascalscript
