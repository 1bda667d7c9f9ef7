// The typing rules of `--ext=muse-loops`.
#include "ceuc/analyses.hpp"
#include "ceuc/constants.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/registry.hpp"
#include "extensions/muse/forms.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::muse {
namespace {

const Stmt* typeWhile(Typer& typer, const While& loop) {
  const Exp* test = typer.condition(loop.test);
  return typer.make<While>(loop.label, test, typer.statement(loop.body));
}

const Stmt* typeLoopWhile(Typer& typer, const LoopWhile& loop) {
  const Stmt* body = typer.statement(loop.body);
  return typer.make<LoopWhile>(loop.label, body, typer.condition(loop.test));
}

// Patterns

const Part* typePattern(Typer& typer, const Part* pattern, const Type* type);

const Part* typeName(Typer& typer, const NamePattern& pattern, const Type* type) {
  const Type* held = is<OptionType>(type) ? the<OptionType>(type).value : type;
  if (is<EventType, PoolType, HandleType, AliasType>(held)) {
    typer.error(typer.here, "invalid-pattern",
                "a name is a copy, and " + quoted(type) + " cannot be copied; write `_`");
    type = typer.errorType();
  }
  typer.bind(pattern.name, type, "this pattern gives it its values");
  return typer.make<NamePattern>(pattern.name, type);
}

const Part* typeLiteral(Typer& typer, const LiteralPattern& pattern, const Type* type) {
  const Exp* written = typer.value(pattern.value);
  if (isInvalid(written) || isInvalid(type)) {
    return typer.make<AnyPattern>();
  }
  if (!isConstant(written) && !is<Null>(written)) {
    typer.error(typer.here, "invalid-pattern", "a pattern is `_`, a name, a tuple, or a number, `bool` or `null`");
  } else if (!is<NumberType, BoolType, PointerType>(type)) {
    typer.error(typer.here, "invalid-pattern", "a literal cannot match a value of type " + quoted(type));
  } else if (const Exp* value = typer.convert(written, type);
             isInteger(value->type) && integerValue(value) != integerValue(written) && isInteger(written->type)) {
    typer.error(typer.here, "invalid-pattern", quoted(written) + " never matches, as it is no " + quoted(type));
  } else {
    return typer.make<LiteralPattern>(value);
  }
  return typer.make<AnyPattern>();
}

const Part* typeTuple(Typer& typer, const TuplePattern& pattern, const Type* type) {
  llvm::SmallVector<Symbol*, 8> fields = typer.fieldsOf(type);
  if (fields.size() != pattern.parts.size()) {
    if (!isInvalid(type)) {
      typer.error(typer.here, "invalid-pattern",
                  "this pattern takes apart a `data` of " + llvm::Twine(pattern.parts.size()) + " fields, but " +
                      quoted(type) + " has " + llvm::Twine(fields.size()));
    }
    fields.clear();
  }
  llvm::SmallVector<const Part*, 4> parts;
  for (size_t i = 0; i < pattern.parts.size(); ++i) {
    const Type* part = fields.empty() ? typer.errorType() : fields[i]->type;
    parts.push_back(typePattern(typer, pattern.parts[i], is<AliasType>(part) ? the<AliasType>(part).target : part));
  }
  return typer.make<TuplePattern>(parts, fields);
}

const Part* typePattern(Typer& typer, const Part* pattern, const Type* type) {
  const At at(typer, pattern->loc);
  if (const auto* name = as<NamePattern>(pattern)) {
    return typeName(typer, *name, type);
  }
  if (const auto* literal = as<LiteralPattern>(pattern)) {
    return typeLiteral(typer, *literal, type);
  }
  return is<TuplePattern>(pattern) ? typeTuple(typer, the<TuplePattern>(pattern), type) : pattern;
}

const Stmt* typeFor(Typer& typer, const PatternFor& loop) {
  const auto [source, element] = typeSource(typer, loop.source, nullptr);
  const Part* pattern = typePattern(typer, loop.pattern, element);
  const Exp* guard = typer.condition(loop.guard);
  return typer.make<PatternFor>(loop.label, source, pattern, guard, typer.statement(loop.body));
}

// Values

/// The loop itself, inside what bounds or marks it.
const Stmt& loopIn(const ValuedLoop& valued) {
  const Stmt* loop = valued.loop;
  while (!loop->form->has(Repeats)) {
    forEachSubstatement(*loop, [&](const Stmt& inner) { loop = &inner; });
  }
  return *loop;
}

Symbol* labelOf(const ValuedLoop& valued) {
  const Stmt& loop = loopIn(valued);
  return valueOf<Def>(loop, *loop.form->definition);
}

/// A plugin's loop says that it has no test and no last element by a field `turns` that is `Endless`.
bool endsOnlyByJump(const Stmt& loop) {
  if (const auto* numeric = as<NumericLoop>(&loop)) {
    return numeric->left == nullptr || numeric->right == nullptr;
  }
  return is<Loop, Every>(&loop) || llvm::any_of(loop.form->fields, [&](const FieldInfo& field) {
           return llvm::StringRef(field.name) == "turns" && valueOf<Turns>(loop, field) == Turns::Endless;
         });
}

void requireValues(Typer& typer, const ValuedLoop& valued) {
  const auto report = [&](Loc loc, llvm::StringRef what) {
    typer.error(loc, "loop-value", what + ", but " + quoted(valued.target) + " needs a value")
        .note(valued.target->loc, "an option would be left unset; this is of type " + quoted(valued.target->type));
  };
  if (!endsOnlyByJump(loopIn(valued))) {
    report({valued.loop->loc.begin, valued.loop->loc.begin + 1}, "this loop may end by itself");
  }
  const Symbol* label = labelOf(valued);
  forEach<Break>(valued.loop, [&](const Break& jump) {
    if (jump.label == label) {
      report(jump.loc, "this `break` gives nothing");
    }
  });
}

const Stmt* typeValuedLoop(Typer& typer, const ValuedLoop& valued) {
  const Exp* target = typer.target(valued.target);
  const Type* held = is<OptionType>(target->type) ? the<OptionType>(target->type).value : target->type;
  if (is<VectorType, HandleType, AliasType>(held)) {
    target = typer.reject(target->loc, "loop-value", "a loop gives a value, which a vector or an alias cannot take");
  }
  typer.expectJumps(labelOf(valued), typer.with(valued, &ValuedLoop::target, target));
  const auto* result = typer.make<ValuedLoop>(target, valued.label, typer.statement(valued.loop));
  if (!is<OptionType, ErrorType>(target->type)) {
    requireValues(typer, *result);
  }
  return result;
}

const Stmt* typeBreak(Typer& typer, const BreakWith& jump) {
  const auto* valued = as<ValuedLoop>(typer.receiverOf(jump.label));
  if (valued == nullptr) {
    typer.error(typer.here, "loop-value", "this `break` has a value, but its loop is not assigned to anything");
    return typer.make<Break>(jump.label);
  }
  return typer.make<BreakWith>(valued->label, typer.valueAs(jump.value, valued->target->type));
}

} // namespace

void addTypes(Registry& registry) {
  auto& typing = registry.hooks<TypingHooks>();
  typing.rule(typeWhile);
  typing.rule(typeLoopWhile);
  typing.rule(typeFor);
  typing.rule(typeValuedLoop);
  typing.rule(typeBreak);
}

} // namespace ceuc::muse
