// What the stage `lower` says instances, pools, pauses, exceptions and asyncs with.
//
// A *broadcast* claims the trails that wait for an event, and then runs them by position. Events are cells of an
// `EventType`, which variables and fields hold and pointers reach. A cell of zeros has no waiters.
#pragma once

#include "ceuc/forms/control.hpp"

namespace ceuc {

/// The storage of one run of a process. It may be an element of an array or a field, and is never copied. Once it
/// exists, it stays readable until the reaction ends, even if its block ends or it is released.
CEU_FORM(InstanceType, Type, Plain, "the storage of one run of a process", "instance {process}", (Use, process));
/// A cell that `Place` gives a position. It is never copied.
CEU_FORM(PlaceType, Type, Plain, "a position at which instances nest", "place");

/// Each of `fields` is a `Var` that lasts as long as the storage: it is zero at first, and keeps its value from one run
/// to the next. `body` and `epilogue` are blocks. They name the fields and their own variables, which are those of the
/// running instance, and the variables of the main program. `epilogue` never halts, and holds no `par`, finalizer or
/// instance. It runs, as a trail of the instance, once `body` has ended or `Finish` has left it; an abort skips it.
CEU_FORM(Process, Stmt, Declares | Scoped, "declares what an instance runs",
         "process {name}{fields? with{fields}| }do{body}{epilogue?then{epilogue}}end", (Def, name),
         (List<Stmt>, fields), (Ref<Stmt>, body), (Opt<Stmt>, epilogue));
CEU_FORM(Self, Exp, Plain, "a pointer to the running instance of the enclosing process", "self", (Use, process));
/// `instance` is a pointer. `variable` is a field of its process, or any `Var` or `Instance` of the body, which has one
/// cell in each instance.
CEU_FORM(InstanceVar, Exp, Selects, "a variable of an instance", "{^instance}:{variable}", (Ref<Exp>, instance),
         (Use, variable));

/// `type` is an `InstanceType`. When the block ends, however it does, the instance is aborted, in the turn that a
/// finalizer here would have. Reaching the statement does nothing else.
CEU_FORM(Instance, Stmt, Declares, "declares an instance that nests here", "{type} {name};", (Def, name),
         (Ref<Type>, type));
/// Gives its own position to `place`, a location of a `PlaceType`. The instances started there, all of `process`,
/// nest at it, oldest first. `sweep` is a finalizer that must `Abort` each of them. Unlike another finalizer, if a new
/// abort cuts it short then that abort runs it again from its start.
///
/// `capacity` is how many can run there at once, or 0 if that is unknown. `first`, if given, points to the oldest
/// instance, and `next` to the one after the variable `each`; both are null at the end, have no effects, and may also
/// visit instances that do not run. They only let a broadcast find its waiters faster.
CEU_FORM(Place, Stmt, Scoped, "a position for the instances of a pool",
         "place {place} for {process}{capacity? [{capacity}] from {first} by {each} -> {next}} finalize with{sweep}end",
         (Ref<Exp>, place), (Use, process), (Ref<Stmt>, sweep), (Int, capacity), (Opt<Exp>, first), (Opt<Part>, each),
         (Opt<Exp>, next));

/// `instance` is a pointer. With no `place` it is `&&x`, for an `Instance` x of the same process or program. With one,
/// a location of a `PlaceType`, the instance is the youngest there. It must not be running, except for an emit at the
/// end of its epilogue, which then never resumes. It runs until it halts; then this trail goes on, unless aborted.
CEU_FORM(Start, Stmt, Yields, "runs an instance until it halts", "start {instance}{place? at {place}};",
         (Ref<Exp>, instance), (Opt<Exp>, place));
/// `instance` is an `Instance` of the same process or program. This trail goes on as soon as the epilogue has ended.
CEU_FORM(Run, Stmt, Yields, "starts an instance, and halts until it ends", "run {instance};", (Use, instance));
/// `instance` is a pointer. Its trails stop and its finalizers run, in reverse position order; nothing happens if it
/// does not run. Then this trail goes on, unless aborted.
CEU_FORM(Abort, Stmt, Yields, "stops an instance silently", "abort {instance};", (Ref<Exp>, instance));
/// `instance` is a pointer, and its epilogue must not have begun. This is an `escape` from its whole body, and so is
/// dropped if an abort has reached the instance. Then this trail goes on, unless aborted, as it is if it lay within.
CEU_FORM(Finish, Stmt, Yields, "makes an instance leave its body and run its epilogue", "finish {instance};",
         (Ref<Exp>, instance));
/// Null if there is no memory. The fields are zero, or as a released instance left them.
CEU_FORM(NewInstance, Exp, Effects, "a pointer to storage on the heap", "new {process}", (Use, process));
/// The instance must not be running, except in its epilogue. `NewInstance` may give it out again at once.
CEU_FORM(Release, Stmt, Plain, "gives back the storage of a `NewInstance`", "release {instance};",
         (Ref<Exp>, instance));

/// `event` is not a `Duration`. Each broadcast evaluates `guard`, which has no effects, before any toggle runs. If it
/// is false the trail is not claimed, and goes on waiting.
CEU_FORM(AwaitWhen, Stmt, Yields, "halts until an event occurs while a test holds",
         "{targets=}await {event} when {guard};", (List<Exp>, targets), (Ref<Exp>, event), (Ref<Exp>, guard));
/// It listens until its block ends, as a finalizer here would. `guard` is as in `AwaitWhen`. After all claims, and
/// before any trail runs, each claimed toggle stores the values in `targets` and runs `body`, in position order. That
/// holds only plain statements and `Join`s.
CEU_FORM(Toggle, Stmt, Plain, "runs its body in each broadcast of an event, before any trail",
         "on {targets=}{event}{guard? when {guard}} do{body}end", (List<Exp>, targets), (Ref<Exp>, event),
         (Opt<Exp>, guard), (Ref<Stmt>, body));
/// `event` has no values and no toggles. Its guards are evaluated now.
CEU_FORM(Join, Stmt, Plain, "in a toggle, claims the waiters of another event for the same broadcast", "join {event};",
         (Ref<Exp>, event));
/// `event` has no values. `place` is a location of a `PlaceType`; which waiters lie before or inside it is settled when
/// they are claimed. `body` holds only plain statements and `Release`s. It runs after those waiters and before the
/// others, even if this trail has been aborted by then.
CEU_FORM(EmitPassing, Stmt, Yields, "an emit that runs its body when the broadcast passes a place",
         "emit {event} passing {place} do{body}end", (Ref<Exp>, event), (Ref<Exp>, place), (Ref<Stmt>, body));

/// Copying the bytes of an event, as part of a record, leaves garbage in the copy.
///
///   Open   the cell holds garbage or zeros; now it has no waiters
///   Close  its waiters, if any, now wait for ever. Due before a cell that may have some is overwritten or freed
///   Moved  the cell's bytes were moved here, and its waiters follow; no trail has run since
///
/// A `Var` whose own type is an `EventType`, outside a record and `Process::fields`, needs none of them.
CEU_CHOICE(Upkeep, (Open, "open"), (Close, "close"), (Moved, "moved"));
CEU_FORM(EventUpkeep, Stmt, Plain, "looks after the waiters of an event's cell", "{op} {event};", (Choice<Upkeep>, op),
         (Ref<Exp>, event));

/// Only where an event may stand. It has no values. The host sends it only after `host.async_pending()`.
CEU_FORM(Round, Exp, Plain, "the input that gives each `async` a slice", "ASYNC");
/// An `s64` of microseconds: the deadline of the batch that is running, or else real time.
CEU_FORM(Now, Exp, Plain, "the time from which a timer armed now would count", "now");
/// `amount` is an `s64` of microseconds. No timer wakes yet.
CEU_FORM(AdvanceTime, Stmt, Plain, "moves real time on, from an `async`", "advance {amount};", (Ref<Exp>, amount));
CEU_FORM(TimerDue, Exp, Plain, "whether real time has reached the deadline of a waiting timer", "due");
/// Nothing happens if none is due. Then this trail goes on, unless aborted.
CEU_FORM(RunTimers, Stmt, Yields, "wakes the due timers with the smallest deadline, as one batch", "emit timers;");

const Type* typeOf(const Self& node, Builder& builder);
const Type* typeOf(const InstanceVar& node, Builder& builder);
const Type* typeOf(const NewInstance& node, Builder& builder);
const Type* typeOf(const Round& node, Builder& builder);
const Type* typeOf(const Now& node, Builder& builder);
const Type* typeOf(const TimerDue& node, Builder& builder);

void print(const InstanceVar& node, Printer& out);

} // namespace ceuc
