// `&x`: what an alias or a handle can be bound to.
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

/// Whether an alias to `to` can name a location of type `from`: both must be the same in memory.
bool names(const Typer& typer, const Type* to, const Type* from) {
  if (same(to, from) || isSubtype(typer, from, to)) {
    return true;
  }
  if (is<VectorType>(to) && is<VectorType>(from)) {
    const auto& mine = the<VectorType>(to);
    const auto& theirs = the<VectorType>(from);
    const bool elementsAgree =
        same(mine.element, theirs.element) || is<NoneType, NativeType>(mine.element) || is<NativeType>(theirs.element);
    return elementsAgree && (mine.dimension == nullptr || same(mine.dimension, theirs.dimension));
  }
  if (is<PoolType>(to) && is<PoolType>(from)) {
    return the<PoolType>(to).code == the<PoolType>(from).code;
  }
  const auto isPlain = [](const Type* type) { return is<NumberType, BoolType, DataType, NativeType>(type); };
  return isPlain(from) && (is<NoneType, NativeType>(to) || (is<NativeType>(from) && isPlain(to)));
}

const Exp* reportUnlike(Typer& typer, const Exp* source, const Type* to) {
  if (is<VectorType>(to) && is<VectorType>(source->type)) {
    return typer.reject(source->loc, "invalid-binding",
                        quoted(source) + " is " + quoted(source->type) + ", but the alias is " + quoted(to) +
                            "; it needs the same elements, and the same dimension or `[]`");
  }
  const std::string hint = is<OptionType>(source->type) ? "; `!` gives the value of an option" : "";
  return wrongKind(typer, source, "the alias is " + kindOf(to) + hint, "invalid-binding");
}

const Exp* bindHandle(Typer& typer, const Exp* source, const HandleType& to) {
  const auto* from = as<HandleType>(source->type);
  if (from == nullptr || from->code != to.code) {
    return reportUnlike(typer, source, &to);
  }
  const Exp* handle = to.optional ? source : liveHandle(typer, source);
  return isInvalid(handle) ? handle : typer.typed<AliasOf>(&to, handle);
}

/// Why the location cannot have an alias, or nothing.
llvm::StringRef obstacleOf(const Exp* location) {
  if (is<NativeName, NativeExpression>(location)) {
    return "of natives, only the result of a call can be aliased";
  }
  const Exp* whole = location;
  while (is<Field>(whole)) {
    whole = the<Field>(whole).base;
  }
  if (is<Index>(whole)) {
    return "an element moves when its vector grows";
  }
  return isLocation(location) ? "" : "it is not stored anywhere";
}

const Exp* bindLocation(Typer& typer, const Exp* source, const AliasType& alias) {
  if (const llvm::StringRef obstacle = obstacleOf(source); !obstacle.empty()) {
    return typer.reject(source->loc, "invalid-binding", quoted(source) + " cannot have an alias: " + obstacle);
  }
  if (!names(typer, alias.target, source->type)) {
    return reportUnlike(typer, source, alias.target);
  }
  const bool climbs = isSubtype(typer, source->type, alias.target) && !same(source->type, alias.target);
  return typer.typed<AliasOf>(&alias, climbs ? typer.make<DataCast>(source, alias.target) : source);
}

const Exp* typeAliasOf(Typer& typer, const AliasOf& binding) {
  const Type* to = typer.wanted();
  const Exp* source = typer.expression(binding.location);
  if (isInvalid(source) || isInvalid(to)) {
    return typer.invalid();
  }
  if (!isBindable(to)) {
    return typer.reject(typer.here, "invalid-binding",
                        "`&` binds an alias, but a value is needed here; drop the `&`, or write `&&` for a pointer");
  }
  if (const auto* handle = as<HandleType>(to)) {
    return bindHandle(typer, source, *handle);
  }
  const auto& alias = the<AliasType>(withoutOption(to));
  if (is<NativeCall>(source)) {
    return is<NativeType>(alias.target)
               ? typer.typed<AliasOf>(to, source)
               : typer.reject(typer.here, "invalid-binding",
                              "an alias to the result of a native call has a native type, not " + quoted(alias.target));
  }
  // `&x as _t&&` names the same location, as C sees it through another type.
  if (const auto* cast = as<Cast>(source);
      cast != nullptr && isLocation(cast->value) && is<NativeType>(referent(cast->to))) {
    source = typer.deref(typer.make<Cast>(typer.addressOf(cast->value), typer.pointerTo(referent(cast->to))));
  }
  const auto* other = is<OptionType>(source->type) ? as<AliasType>(withoutOption(source->type)) : nullptr;
  if (other != nullptr && is<OptionType>(to) && names(typer, alias.target, other->target)) {
    if (same(source->type, to)) {
      return source;
    }
    return is<DataType>(alias.target) ? typer.make<DataCast>(source, to)
                                      : static_cast<const Exp*>(typer.make<Cast>(source, to, true));
  }
  const Exp* bound = bindLocation(typer, source, alias);
  return is<OptionType>(to) && !isInvalid(bound) ? typer.make<Some>(bound) : bound;
}

} // namespace

const Exp* bindingTarget(Typer& typer, const Exp* tree) {
  const Exp* alias = bare(typer.expression(tree));
  if (!isBindable(alias->type)) {
    return wrongKind(typer, alias, "only an alias, such as a `var&`, can be bound", "invalid-binding");
  }
  if (!is<Name, Outer>(alias)) {
    return typer.reject(alias->loc, "invalid-binding",
                        is<Unwrap>(alias) ? "an option alias is bound without `!`"
                                          : "a field is bound by its constructor or its own code, not from outside");
  }
  return is<HandleType>(alias->type) ? typer.target(tree) : alias;
}

void addBindingRules(TypingHooks& rules) { rules.rule(typeAliasOf); }

} // namespace ceuc::understand
