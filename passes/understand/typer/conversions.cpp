// The implicit conversions: which there are, and the forms that write them out.
#include "ceuc/constants.hpp"
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

using namespace understand;

namespace {

bool numberConverts(Number from, Number to) {
  using enum Number;
  const auto climbs = [&](std::initializer_list<Number> chain) {
    const Number* start = llvm::find(chain, from);
    return std::find(start, chain.end(), to) != chain.end();
  };
  return from == Int || climbs({U8, U16, U32, U64}) || climbs({S8, S16, S32, S64}) || climbs({Real, R32, R64}) ||
         climbs({U8, S8, Byte}) || climbs({Byte, Int}) || climbs({Uint, Usize}) || climbs({Usize, Ssize});
}

bool pointerConverts(const Typer& typer, const Type* from, const Type* to) {
  if (is<NoneType, NativeType>(to) || is<NativeType>(from) || isSubtype(typer, from, to)) {
    return true;
  }
  return typer.converts(is<VectorType>(from) ? the<VectorType>(from).element : from, to);
}

void advise(const Typer& typer, Diagnostic& complaint, const Type* from, const Type* to) {
  to = withoutOption(to);
  if (isSubtype(typer, from, to)) {
    complaint.note({}, "a copy would lose the fields that " + quoted(from) + " adds; use an alias, `var&`");
  } else if (isSubtype(typer, to, from) || (is<NumberType, BoolType>(from) && is<NumberType, BoolType>(to)) ||
             (is<PointerType>(from) && is<PointerType>(to))) {
    complaint.note({}, "if that is meant, convert it with `as " + llvm::StringRef(quoted(to)).drop_front().str());
  }
}

const Exp* reportMismatch(Typer& typer, const Exp* value, const Type* to) {
  const Type* from = typer.staticType(value);
  if (is<OptionType>(from) && !is<OptionType>(to)) {
    return wrongKind(typer, value, quoted(to) + " is needed here; `!` gives the value of an option", "option-access");
  }
  if (!isValue(from)) {
    return wrongKind(typer, value, "a value of type " + quoted(to) + " is needed here");
  }
  advise(typer,
         typer.error(value->loc, "type-mismatch",
                     quoted(value) + " is " + kindOf(from) + ", but " + quoted(to) + " is needed here"),
         from, to);
  return typer.invalid();
}

/// A literal that keeps its value just takes the type.
const Exp* convertNumber(Typer& typer, const Exp* value, const Type* to) {
  const Exp* cast = typer.make<Cast>(value, to, true);
  const auto* literal = as<IntLiteral>(value);
  if (literal != nullptr && integerValue(cast) == literal->value) {
    return typer.integer(literal->value, to);
  }
  return is<IntLiteral, RealLiteral>(value) && isReal(to) ? foldLiterals(typer, cast) : cast;
}

} // namespace

const Type* Typer::staticType(const Exp* typedValue) const {
  const Type* narrow = state.staticTypes.lookup(typedValue);
  return narrow != nullptr ? narrow : typedValue->type;
}

bool Typer::converts(const Type* from, const Type* to) const {
  if (isInvalid(from) || isInvalid(to) || same(from, to)) {
    return true;
  }
  if (is<OptionType>(from) && is<OptionType>(to) && is<DataType>(withoutOption(from))) {
    return is<DataType>(withoutOption(to)) && converts(withoutOption(from), withoutOption(to));
  }
  if (is<OptionType>(from) || !isValue(from) || !isValue(to) || isBindable(to)) {
    return false;
  }
  if (const auto* option = as<OptionType>(to)) {
    return converts(from, option->value);
  }
  if (is<NativeType>(from) || is<NativeType>(to)) {
    return true;
  }
  if (is<NumberType>(from) && is<NumberType>(to)) {
    return numberConverts(the<NumberType>(from).number, the<NumberType>(to).number);
  }
  if (is<PointerType>(from) && is<PointerType>(to)) {
    return pointerConverts(*this, the<PointerType>(from).target, the<PointerType>(to).target);
  }
  return isSubtype(*this, from, to) && fieldsOf(from).size() == fieldsOf(to).size();
}

const Exp* Typer::convert(const Exp* typedValue, const Type* to) {
  if (typedValue == nullptr || isInvalid(typedValue) || isInvalid(to)) {
    return typedValue;
  }
  const At at(*this, typedValue->loc);
  const Type* inner = withoutOption(to);
  const bool isNull = is<Null>(typedValue) && is<PointerType>(inner);
  if (!isNull && !converts(staticType(typedValue), to)) {
    return reportMismatch(*this, typedValue, to);
  }
  if (same(typedValue->type, to) || (is<NativeType>(to) && the<NativeType>(to).name.empty())) {
    return typedValue;
  }
  if (inner != to) {
    return is<OptionType>(typedValue->type) ? static_cast<const Exp*>(make<DataCast>(typedValue, to))
                                            : make<Some>(convert(typedValue, inner));
  }
  if (isNull) {
    return null(to);
  }
  if (isSubtype(*this, referent(typedValue->type), referent(to))) {
    return make<DataCast>(typedValue, to);
  }
  return is<NumberType>(to) ? convertNumber(*this, typedValue, to) : make<Cast>(typedValue, to, true);
}

} // namespace ceuc
