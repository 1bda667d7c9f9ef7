// expose-checks: NoConcatenations -> ExplicitChecks
//
//                                  if i >= $v then trap "index {} is out of bounds ...", i, $v; end
//   x = v[i] / o!;          ==>    if not o? then trap "... not set"; end
//                                  if o! == 0 then trap "division by zero"; end
//                                  x = v[i] / o!;
//
// The tests stand in the order of evaluation, an assignment's source before its target. Relies on order-operands: no
// call comes between a test and what it guards, and nothing that needs one is on the right of `and` or `or`.
//
// `&&v[i]` is for C to fill the vector, so it is checked against the room, and may point just past it.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/printer.hpp"
#include "passes/data/elements.hpp"

namespace ceuc {
namespace {

using namespace data;

struct ExposeChecks : Pass<NoConcatenations, ExplicitChecks> {
  using Pass::Pass;

  const Stmt* replace(const Assign& store) {
    const Exp* value = translate(store.value);
    const Exp* target = translate(store.target);
    return value == store.value && target == store.target ? &store : assign(target, value);
  }

  /// C's `NULL` leaves an option unset, but an alias must name something.
  const Exp* rewrite(const AliasOf& binding) {
    if (!is<NativeCall>(binding.location) || !is<AliasType>(binding.type)) {
      return &binding;
    }
    const Exp* pointer =
        saved(make<Cast>(binding.location, pointerTo(the<AliasType>(binding.type).target), true), "resource");
    trapIf(binary(pointer, BinaryOp::Equal, null(pointer->type)), "the alias is not set: the call gave `NULL`", {});
    return typed<AliasOf>(binding.type, deref(pointer));
  }

  const Exp* replace(const AddressOf& address) {
    const auto* index = as<Index>(address.location);
    if (index == nullptr) {
      return descend(address);
    }
    const At position(*this, index->loc);
    return make<AddressOf>(checked(*descend(*index), BinaryOp::Greater, true));
  }

  const Exp* rewrite(const Index& index) {
    return checked(index, BinaryOp::GreaterEqual, hasNativeElements(the<VectorType>(index.vector->type)));
  }

  const Exp* checked(const Index& access, BinaryOp beyond, bool againstRoom) {
    const Exp* written = once(access.index, "index");
    const Exp* index = asSize(written);
    const Exp* limit =
        againstRoom ? static_cast<const Exp*>(make<Capacity>(access.vector)) : make<Length>(access.vector);
    const char* message = againstRoom ? "index {} is out of bounds: the vector has room for {}"
                                      : "index {} is out of bounds: the vector has length {}";
    const auto* literal = as<IntLiteral>(written);
    if (beyond != BinaryOp::Greater || literal == nullptr || literal->value != 0) {
      trapIf(binary(index, beyond, limit), message, {written, limit});
    }
    return make<Item>(access.vector, index);
  }

  const Stmt* rewrite(const Shrink& shrink) {
    if (const auto* literal = as<IntLiteral>(shrink.length); literal != nullptr && literal->value == 0) {
      return &shrink;
    }
    const Exp* written = once(shrink.length, "length");
    const Exp* length = asSize(written);
    const Exp* present = make<Length>(shrink.vector);
    trapIf(binary(length, BinaryOp::Greater, present), "length {} is out of bounds: `$` can only shrink a vector of {}",
           {written, present});
    return make<Shrink>(shrink.vector, length);
  }

  const Exp* rewrite(const Unwrap& unwrap) {
    const Exp* option = original(unwrap).option;
    const auto* variable = as<Name>(option);
    const bool isUsers = variable != nullptr ? !variable->symbol->generated : false;
    const std::string what = isUsers ? "`" + toString(option) + "`" : "the option";
    trapIf(negate(make<IsSet>(unwrap.option)), text(what + " is not set"), {});
    return &unwrap;
  }

  const Exp* rewrite(const Binary& operation) {
    const auto* literal = as<IntLiteral>(operation.right);
    if ((operation.op != BinaryOp::Divide && operation.op != BinaryOp::Remainder) || !isInteger(operation.type) ||
        !isInteger(operation.right->type) || (literal != nullptr && literal->value != 0)) {
      return &operation;
    }
    const Exp* divisor = holdsTrait(operation.right, Effects) ? saved(operation.right, "divisor") : operation.right;
    trapIf(binary(divisor, BinaryOp::Equal, zero(divisor->type)), "division by zero", {});
    return with(operation, &Binary::right, divisor);
  }

  /// Constant expressions have no place for a test, and the checks have seen to theirs.
  const Stmt* replace(const Constant& constant) { return &constant; }
  /// The prelude keeps the rules by itself.
  const Stmt* replace(const Function& function) { return function.name->internal ? &function : descend(function); }

  /// The integer as the user wrote it, in a form that is cheap and harmless to evaluate again.
  const Exp* once(const Exp* value, llvm::StringRef role) {
    const auto* conversion = as<Cast>(value);
    if (conversion != nullptr && conversion->implicit && isInteger(conversion->value->type)) {
      value = conversion->value;
    }
    if (!isInteger(value->type)) {
      value = cast(value, numberType(Number::Ssize));
    }
    return holdsTrait(value, Effects) || holds<Item>(value) ? saved(value, role) : value;
  }

  const Exp* asSize(const Exp* value) {
    const auto* literal = as<IntLiteral>(value);
    if (literal != nullptr && literal->value >= 0) {
      return integer(literal->value, usizeType());
    }
    return same(value->type, usizeType()) ? value : make<Cast>(value, usizeType(), true);
  }

  const Exp* saved(const Exp* value, llvm::StringRef role) {
    Symbol* variable = freshVariable(role, value->type);
    hoist(declare(variable));
    hoist(assign(variable, value));
    return name(variable);
  }

  void trapIf(const Exp* test, Text message, List<Exp> values) { hoist(ifThen(test, {make<Trap>(message, values)})); }
};

} // namespace

CEU_PASS(ExposeChecks, "expose-checks", "Puts an explicit test before each index, unwrapping, shrinking and division.");

} // namespace ceuc
