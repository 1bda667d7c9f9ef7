// The conversion that an assignment makes, for the passes that write assignments.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc::desugar {

/// Assigns a value that `infer-types` has found fit for the target.
inline const Stmt* assignConverted(Builder& builder, const Exp* target, const Exp* value) {
  if (is<Wildcard>(target) || is<Wildcard, Concatenation>(value) || same(value->type, target->type)) {
    return builder.assign(target, value);
  }
  const auto convert = [&](const Exp* from, const Type* to) -> const Exp* {
    if (same(from->type, to) || is<AliasType>(to)) {
      return from;
    }
    if (is<DataType>(to) && is<DataType>(from->type)) {
      return builder.make<DataCast>(from, to);
    }
    return builder.make<Cast>(from, to, true);
  };
  const auto* option = as<OptionType>(target->type);
  if (option == nullptr) {
    return builder.assign(target, convert(value, target->type));
  }
  const auto some = [&](const Exp* from) { return builder.typed<Some>(option, convert(from, option->value)); };
  if (!is<OptionType>(value->type)) {
    return builder.assign(target, some(value));
  }
  return builder.ifThen(builder.make<IsSet>(value), {builder.assign(target, some(builder.make<Unwrap>(value)))},
                        {builder.assign(target, builder.typed<Nil>(option))});
}

} // namespace ceuc::desugar
