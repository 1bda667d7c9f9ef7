// Céu's control: events, time, trails, finalizers and the loops.
//
// A statement that gives values has `targets`: where they go, in order. It is empty if they go nowhere, and may hold
// `Wildcard`s. Each value converts to its target's type as in an assignment, into an option too.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

CEU_CHOICE(TimeUnit, (Microseconds, "us"), (Milliseconds, "ms"), (Seconds, "s"), (Minutes, "min"), (Hours, "h"));
CEU_CHOICE(Direction, (Up, "->"), (Down, "<-"));

CEU_FORM(EventType, Type, Plain, "an event, with the types of its values", "({payload})", (List<Type>, payload));

/// The type of both is an `EventType`. They last to `Low`, where they describe the interface to the host.
CEU_FORM(Input, Stmt, Declares, "declares an event that the host sends", "input {type} {name};", (Def, name),
         (Ref<Type>, type));
CEU_FORM(Output, Stmt, Declares, "declares an event that the host receives", "output {type} {name};", (Def, name),
         (Ref<Type>, type));
/// Follows the `Output` that it implements.
CEU_FORM(OutputBody, Stmt, Scoped, "runs on each emit of an output, which then gives 0",
         "output ({parameters}) {output} do{body}end", (Use, output), (List<Part>, parameters), (Def, label),
         (Ref<Stmt>, body));

/// Only where an event may stand. Its type is an event that gives an `int`: how late the timer was, in microseconds.
/// A literal such as `1s500ms` has an `IntLiteral` of microseconds.
CEU_FORM(Duration, Exp, Plain, "a span of time", "({amount}){unit}", (Ref<Exp>, amount), (Choice<TimeUnit>, unit));
/// Only where an event may stand.
CEU_FORM(PauseChange, Exp, Plain, "the moment when an enclosing `pause/if` stops or goes on", "{paused?pause|resume}",
         (Flag, paused));

/// `event` is the `Name` of an input, the location of an internal event, a `Duration` or a `PauseChange`.
CEU_FORM(Await, Stmt, Yields, "halts until an event occurs", "{targets=}await {event};", (List<Exp>, targets),
         (Ref<Exp>, event));
CEU_FORM(Until, Stmt, Plain, "awaits again until the test holds", "{wait} until {test};", (Ref<Stmt>, wait),
         (Ref<Exp>, test));
CEU_FORM(AwaitForever, Stmt, Yields | Jumps, "halts for good", "await FOREVER;");
CEU_FORM(Emit, Stmt, Yields, "wakes the trails that await an internal event, then goes on",
         "emit {event}{arguments?({arguments})};", (Ref<Exp>, event), (List<Exp>, arguments));
CEU_FORM(EmitOutput, Stmt, Plain, "calls the host, which gives an `int`",
         "{targets=}emit {output}{arguments?({arguments})};", (List<Exp>, targets), (Use, output),
         (List<Exp>, arguments));
CEU_FORM(EmitInput, Stmt, Plain, "runs a whole reaction, from an `async`", "emit {input}{arguments?({arguments})};",
         (Use, input), (List<Exp>, arguments));
CEU_FORM(EmitTime, Stmt, Plain, "moves time on, from an `async`", "emit {duration};", (Ref<Exp>, duration));

/// From the parser, `label` is named as the user named it: "" for a bare `do`, "_" for `do/_`. If `sealed`, only the
/// `visible` variables, and those reached by `outer`, can be named inside.
CEU_FORM(Do, Stmt, Scoped, "a block that `escape` can leave, with a value",
         "{targets=}do{label}{sealed? ({visible})}{body}end", (List<Exp>, targets), (Def, label), (Ref<Stmt>, body),
         (Flag, sealed), (Uses, visible));
/// From the parser, `label` is null or unresolved; then it is that of a `Do`, a code, an `async` or the `Program`.
CEU_FORM(Escape, Stmt, Jumps, "leaves a block, aborting what runs inside it", "escape{label}{value? {value}};",
         (Use, label), (Opt<Exp>, value));

/// Each branch is a `Block`.
CEU_FORM(Par, Stmt, Yields | Jumps, "runs its branches side by side, and never ends", "par do{branches:with}end",
         (List<Stmt>, branches));
CEU_FORM(ParAnd, Stmt, Yields, "ends when all its branches have", "par/and do{branches:with}end",
         (List<Stmt>, branches));
CEU_FORM(ParOr, Stmt, Yields, "ends when one branch does, and aborts the others", "par/or do{branches:with}end",
         (List<Stmt>, branches));
/// Each of `waits` is an `Await`, an `AwaitEnd` or an `AwaitCode`. The first has the targets, if any.
CEU_FORM(Watching, Stmt, Yields, "runs its body until one of some events occurs", "watching {waits:, } do{body}end",
         (List<Stmt>, waits), (Ref<Stmt>, body));
CEU_FORM(SpawnBlock, Stmt, Plain, "runs its body beside the rest of the enclosing block",
         "spawn{sealed? ({visible})} do{body}end", (Ref<Stmt>, body), (Flag, sealed), (Uses, visible));
/// `action` runs first, in the enclosing scope, and `resources` lists what it lends to C. `body` may be null.
CEU_FORM(Finalize, Stmt, Plain, "runs its body when the enclosing block ends, however it does",
         "do{action?{action}| }finalize{resources? ({resources})}{body? with{body}| }{onPause?pause with{onPause}}"
         "{onResume?resume with{onResume}}end",
         (Opt<Stmt>, body), (List<Stmt>, action), (List<Exp>, resources), (Opt<Stmt>, onPause), (Opt<Stmt>, onResume));
CEU_FORM(PauseIf, Stmt, Plain, "hides events from its body while an event last gave true",
         "pause/if {event} do{body}end", (Ref<Exp>, event), (Ref<Stmt>, body));
CEU_FORM(Lock, Stmt, Yields, "runs its body when no other trail holds the lock", "lock {lock} do{body}end",
         (Ref<Exp>, lock), (Ref<Stmt>, body));
CEU_FORM(Async, Stmt, Yields | Scoped, "runs its body in slices, while nothing else is due",
         "{targets=}await async{visible? ({visible})} do{body}end", (List<Exp>, targets), (Uses, visible), (Def, label),
         (Ref<Stmt>, body));
CEU_FORM(Throw, Stmt, Jumps, "hands an exception to the nearest `catch` of its type", "throw {exception};",
         (Ref<Exp>, exception));
CEU_FORM(Catch, Stmt, Plain, "runs its body until it throws what one of some options can hold",
         "catch {targets} do{body}end", (List<Exp>, targets), (Ref<Stmt>, body));

CEU_FORM(Every, Stmt, Repeats | Yields, "runs its body on each occurrence of an event",
         "every{label} {targets} in {event} do{body}end", (Def, label), (List<Exp>, targets), (Ref<Exp>, event),
         (Ref<Stmt>, body));
/// `loop` is a `Loop`, a `NumericLoop`, a `PoolLoop` or a plugin's loop.
CEU_FORM(LoopBound, Stmt, Plain, "allows its loop a constant number of iterations", "loop/{bound} {loop}",
         (Ref<Exp>, bound), (Ref<Stmt>, loop));
/// `left` and `right` are as written, and null for `_`. From the parser, `variable` may be a `Wildcard` and `step`
/// null; after `infer-types` neither is, and the ends and the step have the type of `variable`.
CEU_FORM(NumericLoop, Stmt, Repeats, "steps a variable through an interval",
         "loop{label} {variable} in {leftOpen?]|[}{left?{left}|_} {direction} {right?{right}|_}{rightOpen?[|]}"
         "{step?, {step}} do{body}end",
         (Def, label), (Ref<Exp>, variable), (Opt<Exp>, left), (Flag, leftOpen), (Choice<Direction>, direction),
         (Opt<Exp>, right), (Flag, rightOpen), (Opt<Exp>, step), (Ref<Stmt>, body));

int64_t microsecondsIn(TimeUnit unit);

const Type* typeOf(const Duration& node, Builder& builder);

void print(const EventType& node, Printer& out);
void print(const Duration& node, Printer& out);
void print(const Until& node, Printer& out);
void print(const Watching& node, Printer& out);
void print(const Every& node, Printer& out);
void print(const LoopBound& node, Printer& out);

} // namespace ceuc
