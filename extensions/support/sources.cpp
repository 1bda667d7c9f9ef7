// The sources that every loop knows, and the search for a plugin's.
#include "ceuc/languages/understand.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/registry.hpp"

namespace ceuc {
namespace {

using interp::Machine;
using interp::Value;

const VectorType& vectorOf(const Exp& source) { return the<VectorType>(source.type); }

Interval lowerVector(Rewriter& builder, const Exp& source, Stmts& before) {
  const Exp* vector = pinned(builder, &source, before);
  const Exp* length = readOnce(builder, builder.make<Length>(vector), "length", before);
  return {builder.integer(0, length->type), length, false, vector, vectorOf(source).dimension != nullptr};
}

Sequence openVector(Machine& machine, const Exp& source) {
  const interp::Address vector = machine.locate(&source);
  const uint64_t length = machine.length(vector);
  const Type* element = vectorOf(source).element;
  return {length == 0, length - 1, element, [&machine, &source, vector, element](uint64_t turn) {
            return machine.load(machine.element(vector, source.type, turn), element);
          }};
}

/// As a source, a string is cast to a pointer to bytes.
bool isString(const Exp& source) {
  return is<Cast>(&source) && the<Cast>(&source).implicit && is<StringLiteral>(the<Cast>(&source).value);
}
Text bytesOf(const Exp& source) { return the<StringLiteral>(the<Cast>(&source).value).bytes; }
const Type* byteOf(const Exp& source) { return the<PointerType>(source.type).target; }

Interval lowerString(Rewriter& builder, const Exp& source, Stmts& /*before*/) {
  const auto length = static_cast<int64_t>(bytesOf(source).size());
  return {builder.integer(0, builder.usizeType()), builder.integer(length, builder.usizeType()), false, &source, true};
}

Sequence openString(Machine& /*machine*/, const Exp& source) {
  const Text bytes = bytesOf(source);
  return {bytes.empty(), bytes.size() - 1, byteOf(source),
          [bytes](uint64_t turn) { return Value::ofInteger(static_cast<uint8_t>(bytes[turn])); }};
}

constexpr Iterable coreKinds[] = {
    {[](const Exp& source) { return is<VectorType>(source.type); },
     [](Builder& /*builder*/, const Exp& source) { return vectorOf(source).element; }, lowerVector, openVector},
    {isString, [](Builder& /*builder*/, const Exp& source) { return byteOf(source); }, lowerString, openString},
};

/// A plugin's kinds come first, as its source may have the type of a vector.
const Iterable* kindOf(const Registry& registry, const Exp& source) {
  const llvm::ArrayRef<Iterable> added = registry.hooks<Iterables>().kinds;
  for (const llvm::ArrayRef<Iterable> kinds : {added, llvm::ArrayRef<Iterable>(coreKinds)}) {
    for (const Iterable& kind : kinds) {
      if (kind.covers(source)) {
        return &kind;
      }
    }
  }
  return nullptr;
}

/// The type of one of the elements that the others convert to.
const Type* commonType(Typer& typer, const VectorLiteral& literal) {
  const Type* common = nullptr;
  for (const Exp* element : literal.elements) {
    const Type* type = typer.staticType(typer.peek(element));
    if (common == nullptr || (!typer.converts(type, common) && typer.converts(common, type))) {
      common = type;
    }
  }
  return common == nullptr || is<NativeType>(common) ? typer.intType() : common;
}

const Exp* typeTree(Typer& typer, const Exp* tree, const Type* hint) {
  if (is<StringLiteral>(tree)) {
    return typer.valueAs(tree, typer.pointerTo(typer.numberType(Number::Byte)));
  }
  const auto* literal = as<VectorLiteral>(tree);
  if (literal == nullptr) {
    // A plugin's literal is asked for a vector of `none` if any elements will do.
    const bool isContents = !Resolved::info.has(*tree->form) || (is<Concatenation>(tree) && hint != nullptr);
    return typer.expression(tree,
                            isContents ? typer.make<VectorType>(hint != nullptr ? hint : typer.noneType()) : nullptr);
  }
  const Type* element = hint != nullptr ? hint : commonType(typer, *literal);
  const Exp* size = typer.integer(static_cast<int64_t>(literal->elements.size()));
  return isInvalid(element) ? typer.invalid() : typer.valueAs(tree, typer.make<VectorType>(element, size));
}

} // namespace

TypedSource typeSource(Typer& typer, const Exp* tree, const Type* hint) {
  const Exp* source = typeTree(typer, tree, isInvalid(hint) ? nullptr : hint);
  if (const Iterable* kind = kindOf(typer.compilation.registry, *source)) {
    return {source, kind->elementType(typer, *source)};
  }
  if (!isInvalid(source)) {
    typer.error(source->loc, "not-iterable",
                quoted(source) + " is of type " + quoted(typer.staticType(source)) +
                    ", which has no elements to visit");
  }
  return {typer.invalid(), typer.errorType()};
}

Interval lowerSource(Rewriter& pass, const Exp* source, Stmts& before) {
  const At at(pass, source->loc);
  const Iterable* kind = kindOf(pass.compilation.registry, *source);
  return kind != nullptr ? kind->lower(pass, *source, before) : Interval{source, source, false, nullptr, true};
}

Sequence openSource(Machine& machine, const Exp* source) {
  return kindOf(machine.registry(), *source)->open(machine, *source);
}

Sequence integersFrom(Value first, Value last, const Type* type) {
  const bool crossed =
      isSigned(the<NumberType>(type).number) ? first.integer() > last.integer() : first.bits > last.bits;
  return {crossed, last.bits - first.bits, type, [first](uint64_t turn) { return Value{first.bits + turn}; }};
}

} // namespace ceuc
