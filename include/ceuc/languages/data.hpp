// The languages in which Céu's values become numbers, pointers, arrays and records.
#pragma once

#include "ceuc/forms/data.hpp"
#include "ceuc/languages/lower.hpp"

namespace ceuc {

CEU_LANGUAGE(Functions, "a `code/call` and the body of an output are functions",
             Extends<NoHandles, Minus<Code, CallCode, OutputBody>, Plus<Entry>>);
/// A `Finalize` has just a body. An await has a target for each value, or none at all.
CEU_LANGUAGE(NoAnnotations, "nothing is left that only the checks read", Extends<Functions, Minus<NativeDeclaration>>);
/// A `Data` has no parent and no number.
CEU_LANGUAGE(NoSubtypes, "a value's run-time type is an ordinary field",
             Extends<NoAnnotations, Minus<DataCast, DataNumber, Is>, Plus<Constant>>);
CEU_LANGUAGE(NoConstructors, "a `data` value is built field by field", Extends<NoSubtypes, Minus<Construct, Wildcard>>);
CEU_LANGUAGE(NoConcatenations, "a vector is filled element by element",
             Extends<NoConstructors, Minus<Concatenation, VectorLiteral>, Plus<Item, Lengthen>>);
/// No `Unwrap`, `Shrink` or division can fail.
CEU_LANGUAGE(ExplicitChecks, "each check of a value is an `if` that traps", Extends<NoConcatenations, Minus<Index>>);
CEU_LANGUAGE(ExplicitCopies, "whatever is assigned or passed may be copied bit by bit",
             Extends<ExplicitChecks, Minus<>, Plus<Dispose, Zero>>);
CEU_LANGUAGE(ExplicitZeros, "a variable other than a vector has no value until it is assigned",
             Extends<ExplicitCopies>);
CEU_LANGUAGE(NoVectors, "a vector is a length and an array",
             Extends<ExplicitZeros, Minus<VectorType, Item, Length, Capacity, Lengthen, Shrink, Reserve, Dispose>>);
CEU_LANGUAGE(NoAliases, "an alias is a pointer", Extends<NoVectors, Minus<AliasType, AliasOf, Through>>);
CEU_LANGUAGE(NoOptions, "an option is a flag and a value",
             Extends<NoAliases, Minus<OptionType, Nil, Some, IsSet, Unwrap>>);
CEU_LANGUAGE(NoData, "a `data` is a record", Extends<NoOptions, Minus<Data, DataType>>);
CEU_LANGUAGE(
    PlainData, "values and operators are those of C, with nothing left open",
    Extends<NoData, Minus<>, Plus<Labelled, Leave, Switch, Case, FunctionType, FunctionAddress, CallIndirect>>);

} // namespace ceuc
