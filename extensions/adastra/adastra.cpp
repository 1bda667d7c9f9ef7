// `--ext=adastra-loops`: its syntax, types and meaning.
#include "ceuc/constants.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/parser.hpp"
#include "ceuc/reflect.hpp"
#include "extensions/adastra/forms.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

extern const PassInfo passLowerRangeLoops;
extern const PassInfo passLowerRanges;

namespace {

using namespace adastra;
using interp::Machine;
using interp::Value;

const Stmt* declareRange(Builder& builder) {
  const Stmt* from = builder.declare(builder.symbol("from", SymbolKind::Field, builder.intType()));
  const Stmt* to = builder.declare(builder.symbol("to", SymbolKind::Field, builder.intType()));
  return builder.make<Data>(builder.symbol("Range", SymbolKind::Data), nullptr, false, nullptr, {from, to});
}

// Syntax

const Stmt* parseFor(Parser& parser) {
  // The `for` of muse-loops runs over any source, so it serves both.
  if (parser.compilation.registry.findForm("PatternFor") != nullptr) {
    return nullptr;
  }
  parser.expect("for");
  Symbol* variable = parser.identifier(SymbolKind::Variable);
  parser.expect("in");
  const Exp* range = parser.value();
  const Stmt* body = parser.body();
  return parser.make<RangeFor>(nullptr, range, variable, body);
}

const Exp* joinEnds(Parser& parser, const Exp* from, const Exp* to) { return parser.make<RangeOf>(from, to); }

// Types

bool isRange(const Exp& source) {
  const auto* type = as<DataType>(source.type);
  return type != nullptr && type->data->internal && type->data->name == "Range";
}

const Exp* typeRange(Typer& typer, const RangeOf& range) {
  const Exp* from = converted(typer, typer.integerValue(range.from, "the start of a range"), typer.intType());
  const Exp* to = converted(typer, typer.integerValue(range.to, "the end of a range"), typer.intType());
  return typer.typed<RangeOf>(typer.predefined("Range"), from, to);
}

/// Where a vector could stand, the parser cannot tell a range from a concatenation.
const Exp* typeDots(Typer& typer, const Concatenation& dots) {
  const Exp* first = dots.pieces.front();
  const bool isList = llvm::StringRef(first->form->format).startswith("[");
  const Type* type = isList ? nullptr : typer.peek(first)->type;
  if (!is<NumberType>(type) && !(is<NativeType, ErrorType>(type) && !is<VectorType>(typer.wanted()))) {
    return nullptr;
  }
  if (dots.pieces.size() != 2) {
    return typer.reject(dots.pieces[2]->loc, "operand-type", "a range has two ends, and this is a third");
  }
  return typeRange(typer, *typer.make<RangeOf>(first, dots.pieces.back()));
}

const Stmt* typeFor(Typer& typer, const RangeFor& loop) {
  const Exp* range = typer.expression(loop.range);
  if (!isRange(*range) && !isInvalid(range)) {
    const char* hint = is<VectorType>(range->type) ? "; `--ext=muse-loops` lets it visit a vector" : ", such as `0..n`";
    range = typer.reject(range->loc, "not-iterable",
                         quoted(range) + " is of type " + quoted(typer.staticType(range)) +
                             ", but `for` takes a `Range`" + hint);
  }
  typer.bind(loop.variable, typer.intType(), "this `for` gives it its values");
  return typer.make<RangeFor>(loop.label, range, loop.variable, typer.statement(loop.body));
}

// A range as a source, of this `for` and of other plugins' loops

Interval lowerRange(Rewriter& builder, const Exp& source, Stmts& before) {
  if (const auto* range = as<RangeOf>(&source)) {
    const Exp* from = readOnce(builder, range->from, "from", before);
    const Exp* to = readOnce(builder, range->to, "to", before);
    return {from, to, false, nullptr, isConstant(from) && isConstant(to)};
  }
  const Exp* range = readOnce(builder, &source, "range", before);
  const auto declares = [&](const Stmt* each) { return declaredBy(each) == the<DataType>(source.type).data; };
  const List<Stmt> fields = the<Data>(*llvm::find_if(statementsOf(builder.program().body), declares)).fields;
  return {builder.field(range, declaredBy(fields.front())), builder.field(range, declaredBy(fields.back()))};
}

Sequence openRange(Machine& machine, const Exp& source) {
  const interp::Address range = machine.evaluate(&source).bits;
  const auto [fromAddress, type] = machine.field(range, source.type, 0);
  const Value to = machine.load(machine.field(range, source.type, 1).address, type);
  return integersFrom(machine.load(fromAddress, type), Value::ofInteger(to.integer() - 1), type);
}

// Meaning

Value evaluateRange(Machine& machine, const RangeOf& range) {
  const Value ends[] = {machine.evaluate(range.from), machine.evaluate(range.to)};
  const interp::Address result = machine.temporary(range, range.type);
  for (size_t i = 0; i < 2; ++i) {
    const interp::Location field = machine.field(result, range.type, i);
    machine.store(field.address, field.type, ends[i]);
  }
  return {result};
}

interp::Routine runFor(Machine& machine, const RangeFor& loop) {
  const Sequence range = openSource(machine, loop.range);
  for (uint64_t turn = 0; range.reaches(turn); ++turn) {
    machine.store(machine.declare(loop.variable, range.type), range.type, range.element(turn));
    co_await machine.turn(loop, loop.body);
  }
}

} // namespace

void installAdAstraLoops(Registry& registry) {
  registry.language<WithRangeFor>();
  registry.language<WithRanges>();
  registry.hooks<SyntaxHooks>().token("for").statement("for", parseFor);
  registry.hooks<SyntaxHooks>().infix("..", {precedence::Concatenation, joinEnds});

  auto& typing = registry.hooks<TypingHooks>();
  typing.predefined.push_back({"Range", {declareRange, {&RangeOf::info, &Concatenation::info}}});
  typing.rule(typeRange);
  typing.rule(typeDots);
  typing.rule(typeFor);
  registry.hooks<Iterables>().kinds.push_back(
      {isRange, [](Builder& builder, const Exp& /*source*/) { return builder.intType(); }, lowerRange, openRange});

  registry.hooks<interp::Meanings>().value<evaluateRange>();
  registry.hooks<interp::Meanings>().statement<runFor>();

  registry.pass(passLowerRangeLoops, {.before = "fold-constants", .role = Role::Check});
  registry.pass(passLowerRanges, {.after = "fold-constants", .role = Role::Check});
}

} // namespace ceuc
