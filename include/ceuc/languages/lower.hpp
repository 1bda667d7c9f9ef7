// The languages in which Céu's abstractions become processes, events and records.
#pragma once

#include "ceuc/forms/low.hpp"
#include "ceuc/forms/lower.hpp"
#include "ceuc/languages/host.hpp"

namespace ceuc {

/// No code is a variant of another, and each invocation is `Dispatch::Direct`.
CEU_LANGUAGE(NoDispatch, "an invocation names the one code that it runs", Extends<NoHosted>);
CEU_LANGUAGE(NoAsyncs, "an `async` is a trail that awaits rounds",
             Extends<NoDispatch, Minus<Async, EmitTime>, Plus<Round, HostCall, AdvanceTime, TimerDue, RunTimers>>);
/// A `Finalize` has no `onPause` and no `onResume`.
CEU_LANGUAGE(NoPauseHandlers, "only an await hears of a pause", Extends<NoAsyncs>);
/// No invocation has a receiver.
CEU_LANGUAGE(NoOuter, "a code names only its own variables and the main program's",
             Extends<NoPauseHandlers, Minus<Outer>, Plus<This>>);
/// Each `Code` that is left is a `code/call`.
CEU_LANGUAGE(
    Processes, "an instance is storage that a statement starts",
    Extends<NoOuter, Minus<AwaitCode, Spawn, Kill, PublicField, This, HandleType, NeverType>,
            Plus<InstanceType, Process, Self, InstanceVar, Instance, Start, Run, Finish, Track, SpawnIn, Terminate>>);
CEU_LANGUAGE(NoTerminations, "the end of an instance is an internal event",
             Extends<Processes, Minus<AwaitEnd, Terminate>, Plus<Retire, Toggle, EventUpkeep>>);
/// A `Var` of a `RecordType` or an `ArrayType` gives no value, except that an event in it has no waiters at first.
CEU_LANGUAGE(NoPools, "a pool is an intrusive list at a place",
             Extends<NoTerminations, Minus<PoolType, PoolLoop, SpawnIn, Retire>,
                     Plus<PlaceType, Place, Abort, NewInstance, Release, EmitPassing, Record, RecordType, ArrayType,
                          Function, Return, Call>>);
CEU_LANGUAGE(NoPauses, "each await that can be paused has a guard",
             Extends<NoPools, Minus<PauseIf, PauseChange>, Plus<AwaitWhen, Join, Now, ContainerOf>>);
CEU_LANGUAGE(NoExceptions, "a throw is an emit that ends a `par/or`", Extends<NoPauses, Minus<Throw, Catch>>);
CEU_LANGUAGE(NoHandles, "an instance unsets its own handles", Extends<NoExceptions, Minus<Track>>);

} // namespace ceuc
