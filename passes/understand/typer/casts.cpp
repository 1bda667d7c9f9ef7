// `as` and `is`.
#include "passes/understand/typer/typer.hpp"

namespace ceuc::understand {
namespace {

const Type* pointee(const Type* type) { return is<PointerType>(type) ? the<PointerType>(type).target : nullptr; }

bool areRelated(const Typer& typer, const Type* a, const Type* b) {
  return isSubtype(typer, a, b) || isSubtype(typer, b, a);
}

const Exp* castData(Typer& typer, const Exp* value, const Type* to) {
  const Type* from = value->type;
  if (isNumber(to, Number::Int) && isInHierarchy(typer, from)) {
    return typer.make<DataNumber>(value);
  }
  if (areRelated(typer, from, to)) {
    return same(from, to) ? value : typer.make<DataCast>(value, to);
  }
  if (isNumber(to, Number::Int)) {
    return typer.reject(typer.here, "invalid-cast",
                        quoted(from) + " has no number, as it has neither subtypes nor a supertype");
  }
  return typer.reject(typer.here, "invalid-cast",
                      quoted(typer.staticType(value)) + " does not cast to " + quoted(to) +
                          ": a `data` casts only along its hierarchy");
}

const Exp* typeCast(Typer& typer, const Cast& cast) {
  const Exp* value = typer.value(cast.value);
  const Type* to = typer.type(cast.to);
  const Type* from = value->type;
  if (isInvalid(from) || isInvalid(to)) {
    return typer.invalid();
  }
  if (is<OptionType>(from)) {
    return wrongKind(typer, value, "`as` takes no option; `!` gives its value", "invalid-cast");
  }
  const bool isNative = is<NativeType>(from) || is<NativeType>(to);
  if (!isNative && (is<DataType>(from) || is<DataType>(to))) {
    return castData(typer, value, to);
  }
  if (areRelated(typer, pointee(from), pointee(to)) && !same(from, to)) {
    return typer.make<DataCast>(value, to);
  }
  const bool mixesRealAndPointer = (isReal(from) && is<PointerType>(to)) || (is<PointerType>(from) && isReal(to));
  if (mixesRealAndPointer || !is<NumberType, BoolType, PointerType, NativeType, DataType, NoneType>(to)) {
    return typer.reject(typer.here, "invalid-cast",
                        quoted(typer.staticType(value)) + " does not cast to " + quoted(to));
  }
  return typer.make<Cast>(value, to, cast.implicit);
}

const Exp* typeIs(Typer& typer, const Is& test) {
  const Exp* value = typer.value(test.value);
  const Type* of = typer.type(test.of);
  if (!isInHierarchy(typer, value->type)) {
    return wrongKind(typer, value, "`is` takes a `data` that has subtypes or a supertype", "invalid-cast");
  }
  if (isInvalid(of)) {
    return typer.invalid();
  }
  if (!areRelated(typer, value->type, of)) {
    return typer.reject(typer.here, "invalid-cast",
                        quoted(of) + " is neither a subtype nor a supertype of " + quoted(value->type));
  }
  return typer.make<Is>(value, of);
}

} // namespace

void addCastRules(TypingHooks& rules) {
  rules.rule(typeCast);
  rules.rule(typeIs);
}

} // namespace ceuc::understand
