// The forms of `--ext=adastra-loops`.
#pragma once

#include "ceuc/languages/understand.hpp"

namespace ceuc::adastra {

CEU_FORM(RangeFor, Stmt, Repeats, "runs its body for each integer of a `Range`",
         "for{label} {variable} in {range} do{body}end", (Def, label), (Ref<Exp>, range), (Def, variable),
         (Ref<Stmt>, body));
/// After `infer-types` both ends are `int`s, and its type is the predefined `Range`.
CEU_FORM(RangeOf, Exp, Plain, "the integers from one up to, and without, another", "{^^from}..{^^to}", (Ref<Exp>, from),
         (Ref<Exp>, to));

inline int precedenceOf(const RangeOf&) { return precedence::Concatenation; }

CEU_LANGUAGE(WithRangeFor, "Typed, and `for` over a range", Extends<Typed, Minus<>, Plus<RangeFor>>);
CEU_LANGUAGE(WithRanges, "Typed, and `a..b`", Extends<Typed, Minus<>, Plus<RangeOf>>);

} // namespace ceuc::adastra
