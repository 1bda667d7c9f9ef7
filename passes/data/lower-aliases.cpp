// lower-aliases: NoVectors -> NoAliases
//
//   var& int a = &x;           var int&& a = &&x;
//   a = a + 1;          ==>    *a = *a + 1;
//   var&? int o = nil;         var int&& o = null;
//   if o? then o! ...          if o != null then *o ...
//
// An alias to the result of a native call is the pointer that the call gave, so C's `NULL` leaves an option unset.
// Relies on expose-checks, after which `o!` tests nothing.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct LowerAliases : Pass<NoVectors, NoAliases> {
  using Pass::Pass;

  static bool isOptionalAlias(const Type* type) {
    return is<OptionType>(type) && is<AliasType>(the<OptionType>(type).value);
  }

  const Type* rewrite(const AliasType& alias) { return pointerTo(alias.target); }
  const Type* rewrite(const OptionType& option) { return isOptionalAlias(&original(option)) ? option.value : &option; }

  const Exp* rewrite(const AliasOf& binding) {
    const Exp* pointer = is<NativeCall>(binding.location) ? binding.location : addressOf(binding.location);
    return same(pointer->type, binding.type) ? pointer : make<Cast>(pointer, binding.type, true);
  }
  const Exp* rewrite(const Through& through) { return deref(through.alias); }

  const Exp* rewrite(const Nil& nil) { return is<PointerType>(nil.type) ? null(nil.type) : &nil; }
  const Exp* rewrite(const Zero& nothing) { return is<PointerType>(nothing.type) ? null(nothing.type) : &nothing; }
  const Exp* rewrite(const Some& some) { return is<PointerType>(some.type) ? some.value : &some; }
  const Exp* rewrite(const Unwrap& unwrap) { return is<PointerType>(unwrap.option->type) ? unwrap.option : &unwrap; }
  const Exp* rewrite(const IsSet& test) {
    const Type* type = test.option->type;
    return is<PointerType>(type) ? binary(test.option, BinaryOp::NotEqual, null(type)) : &test;
  }
  const Exp* rewrite(const Unary& operation) {
    const bool wasIsSet = operation.op == UnaryOp::Not && is<IsSet>(original(operation).operand);
    return wasIsSet ? negate(operation.operand) : &operation;
  }
};

} // namespace

CEU_PASS(LowerAliases, "lower-aliases", "Turns an alias into a pointer, which is null for an option that is not set.");

} // namespace ceuc
