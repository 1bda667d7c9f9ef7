// The languages in which nothing halts, from the first with functions in place of trails to `Low`.
#pragma once

#include "ceuc/forms/schedule.hpp"
#include "ceuc/languages/control.hpp"

namespace ceuc {

CEU_LANGUAGE(Split, "the code between two awaits is a function",
             Extends<ExplicitAborts,
                     Minus<Trail, Region, Sweep, Rejoin, Par, Await, AwaitWhen, AwaitForever, Finalize, Toggle, Anchor,
                           Place, Start, Run, Abort, Finish, Self>,
                     Plus<TrailType, TrailState, Wait, Stop, Lateness, Nest, Locate, NestAt, Jump, IsActive, Settle>>);
CEU_LANGUAGE(Entered, "the host calls functions", Extends<Split, Minus<EmitInput>, Plus<InputEmitted>>);
CEU_LANGUAGE(NoInstances, "an instance is a record",
             Extends<Entered, Minus<Process, InstanceType, InstanceVar, NewInstance, Release>>);
CEU_LANGUAGE(NoTimers, "a timer is a deadline and an event",
             Extends<NoInstances, Minus<Duration, Lateness, Now, AdvanceTime, TimerDue, RunTimers>, Plus<EmitJoined>>);
CEU_LANGUAGE(NoEvents, "a broadcast is a function",
             Extends<NoTimers, Minus<Wait, Stop, Emit, EmitPassing, EmitJoined, Join, EventUpkeep, Round, Nest, Locate,
                                     NestAt, PlaceType>>);
CEU_LANGUAGE(NoJumps, "the stack holds only live trails", Extends<NoEvents, Minus<Jump, IsActive, Settle>>);
CEU_LANGUAGE(Low, "functions, records, pointers and integers", Extends<NoJumps, Minus<TrailType, TrailState>>);

} // namespace ceuc
