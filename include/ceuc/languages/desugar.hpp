// The languages in which Céu's conveniences are gone, one by one.
#pragma once

#include "ceuc/forms/low.hpp"
#include "ceuc/languages/understand.hpp"

namespace ceuc {

CEU_LANGUAGE(NoEvery, "each loop says where it awaits", Extends<Typed, Minus<Every>>);
CEU_LANGUAGE(NoUntil, "an await wakes on the first occurrence", Extends<NoEvery, Minus<Until>>);
CEU_LANGUAGE(NoWatching, "what aborts a block is a branch beside it", Extends<NoUntil, Minus<Watching>>);
CEU_LANGUAGE(NoLock, "a lock is a flag and an event", Extends<NoWatching, Minus<Lock>>);
/// A `Do` or an `Async` has no targets, so only an `escape` from a code or the program has a value. Neither the program
/// nor a code with a result can reach its end.
CEU_LANGUAGE(NoBlockValues, "a block gives no value, and an end that must not be reached traps",
             Extends<NoLock, Minus<>, Plus<Trap>>);
CEU_LANGUAGE(NoSpawnBlocks, "only a `par` or an instance starts a trail", Extends<NoBlockValues, Minus<SpawnBlock>>);
CEU_LANGUAGE(NoLoopBounds, "a loop counts its own iterations", Extends<NoSpawnBlocks, Minus<LoopBound>>);
CEU_LANGUAGE(NoContinue, "each iteration ends at the end of the body", Extends<NoLoopBounds, Minus<Continue>>);
CEU_LANGUAGE(NoNumericLoops, "a loop steps and tests its own variable", Extends<NoContinue, Minus<NumericLoop>>);
/// Each target of an `Await`, an `AwaitCode` or an `EmitOutput` is a `Wildcard`, or the `Name` of a variable that has
/// just the type of its value.
CEU_LANGUAGE(PlainTargets, "what an await gives goes straight into a variable", Extends<NoNumericLoops>);
/// A variable starts as zero. A `Wildcard` is no value but in a `Construct`, where it leaves a field as it is.
CEU_LANGUAGE(NoDefaults, "each default stands where it is used", Extends<PlainTargets, Minus<FieldDefault>>);
/// A call is the whole of an `Evaluate`, or the whole value of an `Assign` to a variable. The right side of `and` and
/// `or` has no effect and no check, so a pass may hoist either. There are two exceptions: C whose type only C knows
/// stays where it is, and so do the arguments of a `spawn` into a pool, which a full pool does not evaluate.
CEU_LANGUAGE(Desugared, "the operands of an expression may be evaluated in any order", Extends<NoDefaults>);

} // namespace ceuc
