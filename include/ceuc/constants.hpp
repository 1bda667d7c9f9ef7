// The expressions whose value is known before the program runs. Each function takes a typed expression.
#pragma once

#include "ceuc/builder.hpp"

#include <optional>

namespace ceuc {

/// Made of literals, `sizeof`, `native/const` names, `$$` of a bounded vector, operators and casts. Only C may know the
/// value.
bool isConstant(const Exp* exp);

/// The value of a constant integer, where `int` has 32 bits and `usize` 64. Null has none.
std::optional<int64_t> integerValue(const Exp* exp);
/// The same for any number.
std::optional<double> realValue(const Exp* exp);
std::optional<bool> booleanValue(const Exp* exp);

/// The literal that an operator or a cast on literals gives on every target, or else the expression itself.
const Exp* foldLiterals(Builder& builder, const Exp* exp);

} // namespace ceuc
