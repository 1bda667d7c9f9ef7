// Literals and operators. Each number has two types: the static one, by Céu's rules, which says where it may go, and
// the one that it is computed in, by C's promotions, which is the one in the tree.
#include "ceuc/constants.hpp"
#include "passes/understand/typer/typer.hpp"

#include <limits>

namespace ceuc {

using namespace understand;

namespace {

/// `u16` goes to `s32`, as `int` may be too narrow for it.
Number promoted(Number number) {
  if (number == Number::U16) {
    return Number::S32;
  }
  return bitsOf(number) < 32 ? Number::Int : number;
}

/// C's usual arithmetic conversions, as a type that holds both operands on every target.
Number commonNumber(Number left, Number right) {
  using enum Number;
  if (isReal(left) || isReal(right)) {
    return isReal(left) && (!isReal(right) || bitsOf(left) >= bitsOf(right)) ? left : right;
  }
  const auto holds = [](Number wide, Number narrow) {
    return narrow == U16 ? wide == Uint || wide == Usize : narrow == Uint && wide == Usize;
  };
  if (holds(left, right) || holds(right, left)) {
    return holds(left, right) ? left : right;
  }
  const Number a = promoted(left);
  const Number b = promoted(right);
  if (a == b || a == Int || b == Int) {
    return a == Int ? b : a;
  }
  const unsigned bits = std::max(bitsOf(a), bitsOf(b));
  const bool isUnsigned = (!isSigned(a) && bitsOf(a) == bits) || (!isSigned(b) && bitsOf(b) == bits);
  if (leastBitsOf(a) == 16 && leastBitsOf(b) == 16) {
    return isUnsigned ? Usize : Ssize;
  }
  if (bits == 32) {
    return isUnsigned ? U32 : S32;
  }
  return isUnsigned ? U64 : S64;
}

Number numberOf(const Exp* exp) { return the<NumberType>(exp->type).number; }

const Exp* computedAs(Typer& typer, const Exp* operand, Number number) {
  if (numberOf(operand) == number) {
    return operand;
  }
  const At at(typer, operand->loc);
  const Exp* cast = typer.make<Cast>(operand, typer.numberType(number), true);
  const auto* literal = as<IntLiteral>(operand);
  const bool keepsValue = literal != nullptr && integerValue(cast) == literal->value;
  return keepsValue ? typer.integer(literal->value, cast->type) : cast;
}

const Exp* seenAs(Typer& typer, const Exp* exp, const Type* type) {
  if (!same(exp->type, type)) {
    typer.state.staticTypes[exp] = type;
  }
  return exp;
}

const Exp* typeIntLiteral(Typer& typer, const IntLiteral& literal) {
  Number number = literal.value < 0 ? Number::U64 : Number::Int;
  if (literal.value > std::numeric_limits<int32_t>::max()) {
    number = Number::S64;
  }
  return seenAs(typer, typer.integer(literal.value, typer.numberType(number)), typer.intType());
}

const Exp* typeRealLiteral(Typer& typer, const RealLiteral& literal) {
  const Exp* exact = typer.typed<RealLiteral>(typer.numberType(Number::R64), literal.value);
  return seenAs(typer, exact, typer.numberType(Number::Real));
}

const Exp* typeString(Typer& typer, const StringLiteral& literal) {
  return typer.withType(&literal, typer.pointerTo(typer.make<NativeType>("char")));
}

const Exp* typeNull(Typer& typer, const Null& /*null*/) { return typer.null(typer.pointerTo(typer.noneType())); }

const Exp* typeSizeOfValue(Typer& typer, const SizeOfValue& size) {
  const Exp* value = typer.expression(size.value);
  const bool isFixedVector = is<VectorType>(value->type) && the<VectorType>(value->type).dimension != nullptr;
  if (is<NativeType>(value->type) && the<NativeType>(value->type).name.empty()) {
    const Exps pieces = {typer.typed<Verbatim>(value->type, "sizeof("), value, typer.typed<Verbatim>(value->type, ")")};
    const auto* native = as<NativeName>(value);
    return native != nullptr ? typer.make<SizeOf>(typer.make<NativeType>(native->name))
                             : typer.cast(typer.typed<NativeExpression>(value->type, pieces), typer.usizeType());
  }
  if ((!isValue(value->type) && !isFixedVector) || isInvalid(value)) {
    return wrongKind(typer, value, "`sizeof` takes a value or a type");
  }
  return typer.make<SizeOf>(typer.staticType(value));
}

const Exp* wrongOperand(Typer& typer, const Exp* operand, llvm::StringRef op, llvm::StringRef takes) {
  const char* hint = is<OptionType>(operand->type) ? "; `!` gives the value of an option" : "";
  return wrongKind(typer, operand, "`" + op.trim() + "` takes " + takes + hint, "operand-type");
}

const Exp* typeUnary(Typer& typer, const Unary& unary) {
  const Exp* operand = typer.value(unary.operand);
  if (isInvalid(operand)) {
    return operand;
  }
  if (unary.op == UnaryOp::Not) {
    return typer.converts(operand->type, typer.boolType())
               ? typer.make<Unary>(unary.op, typer.convert(operand, typer.boolType()))
               : wrongOperand(typer, operand, "not", "a `bool`");
  }
  const bool takesInteger = unary.op == UnaryOp::BitNot;
  if (takesInteger ? !isIntegral(operand->type) : !isNumeric(operand->type)) {
    return wrongOperand(typer, operand, spelling(unary.op), takesInteger ? "an integer" : "a number");
  }
  if (is<NativeType>(operand->type)) {
    return typer.make<Unary>(unary.op, operand);
  }
  const Exp* result = typer.make<Unary>(unary.op, computedAs(typer, operand, promoted(numberOf(operand))));
  return seenAs(typer, result, typer.staticType(operand));
}

bool isEquality(BinaryOp op) { return op == BinaryOp::Equal || op == BinaryOp::NotEqual; }
bool isShift(BinaryOp op) { return op == BinaryOp::ShiftLeft || op == BinaryOp::ShiftRight; }

/// What the operator takes, if it does not take this type.
llvm::StringRef unmetNeed(BinaryOp op, const Type* type) {
  if (isLogical(op)) {
    return is<BoolType, NativeType>(type) ? "" : "`bool`s";
  }
  if (isEquality(op)) {
    return is<BoolType, NumberType, PointerType, NativeType>(type) ? "" : "numbers, `bool`s or pointers";
  }
  if (op >= BinaryOp::Remainder && op <= BinaryOp::ShiftRight) {
    return isIntegral(type) ? "" : "integers";
  }
  return isNumeric(type) ? "" : "numbers";
}

/// The static type of the operand that the other converts to, or null.
const Type* widerOf(const Typer& typer, const Exp* left, const Exp* right) {
  const Type* a = typer.staticType(left);
  const Type* b = typer.staticType(right);
  if (is<PointerType>(a) && is<PointerType>(b) && (is<Null>(left) || is<Null>(right))) {
    return is<Null>(left) ? b : a;
  }
  if (typer.converts(b, a)) {
    return a;
  }
  return typer.converts(a, b) ? b : nullptr;
}

const Exp* typeBinary(Typer& typer, const Binary& binary) {
  const Exp* left = typer.value(binary.left);
  return typer.operate(left, binary.op, typer.value(binary.right));
}

} // namespace

const Exp* Typer::operate(const Exp* left, BinaryOp op, const Exp* right) {
  if (isInvalid(left) || isInvalid(right)) {
    return invalid();
  }
  for (const Exp* operand : {left, right}) {
    if (const llvm::StringRef need = unmetNeed(op, operand->type); !need.empty()) {
      return wrongOperand(*this, operand, spelling(op), need);
    }
  }
  if (isLogical(op)) {
    return make<Binary>(op, convert(left, boolType()), convert(right, boolType()));
  }
  if (is<NativeType>(left->type) || is<NativeType>(right->type)) {
    return make<Binary>(op, left, right);
  }
  const Type* wider = widerOf(*this, left, right);
  if (wider == nullptr && (isEquality(op) || !isComparison(op))) {
    error(here, "operand-type",
          "`" + spelling(op) + "` cannot mix " + quoted(staticType(left)) + " and " + quoted(staticType(right)) +
              ", as neither converts to the other")
        .note({}, "convert one operand with `as`");
    return invalid();
  }
  if (!is<NumberType>(left->type)) {
    return make<Binary>(op, convert(left, wider), convert(right, wider));
  }
  const Number number = isShift(op) ? promoted(numberOf(left)) : commonNumber(numberOf(left), numberOf(right));
  const Exp* result = make<Binary>(op, computedAs(*this, left, number), computedAs(*this, right, number));
  return isComparison(op) ? result : seenAs(*this, result, wider);
}

void understand::addOperatorRules(TypingHooks& rules) {
  rules.rule(typeIntLiteral);
  rules.rule(typeRealLiteral);
  rules.rule(typeString);
  rules.rule(typeNull);
  rules.rule(typeSizeOfValue);
  rules.rule(typeUnary);
  rules.rule(typeBinary);
}

} // namespace ceuc
