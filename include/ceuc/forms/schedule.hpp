// The scheduler's forms. From `split-at-awaits` on, a program is only declarations, and nothing halts: a trail is a
// cell that holds its state, and the code between two awaits is a function.
//
// `Entry(Boot)` starts the program. A `Process` has an empty body and no epilogue, and only declares its fields, until
// `lower-frames` makes it a record; `ContainerOf` works on both. `Emit` and its relatives are calls: they run what they
// wake, and return. `Emit` may then name an input or a `Round`. Until `build-entry-points` the host's inputs, rounds
// and clock act as if they were emitted, and are followed by a `Settle`.
//
// A *frame* is a pointer to an instance, or absent for the main program. A function that runs in a frame takes it as
// its first parameter. A *position* is a frame and a `rank`. Ranks grow in text order; two positions are compared where
// they have a frame in common, by going up through the positions that `Nest` and `NestAt` gave to instances.
#pragma once

#include "ceuc/forms/low.hpp"
#include "ceuc/forms/trails.hpp"

namespace ceuc {

/// What a trail's cell holds. The larger numbers each stand for one of its awaits.
namespace state {
enum : int64_t {
  /// Not started, or aborted.
  Idle,
  /// Running, inside an emit, or claimed and about to run.
  Active,
  /// Alive, but no event wakes it: it is in a `par`, runs an instance or awaits for ever. For a finalizer, armed.
  Held,
  FirstAwait,
};
} // namespace state

/// An unsigned integer in all but name: it is assigned, compared for equality, and switched on.
CEU_FORM(TrailType, Type, Plain, "the state of a trail, a finalizer or a toggle", "trail");
CEU_FORM(TrailState, Exp, Plain, "a state of a trail", "at_{value}", (Int, value));

/// It stores `state` in `trail`, and joins the waiters of `event`, which may be a `Duration`, at the position `frame`,
/// `rank`. A broadcast takes out the waiters whose `guard(frame)` holds, or that have none. Then, by position, for each
/// that has not been stopped since, it does a `Settle`, checks that again, makes the trail active, and calls
/// `then(frame, values)`. The values are left out if `then` has no parameters for them; a timer has none.
///
/// A `toggle` is as in `Toggle`: `then` is called before any other waiter's, and it stays among the waiters.
CEU_FORM(Wait, Stmt, Plain, "makes a trail wait for an event",
         "{toggle?listen|wait} {trail} = at_{state} for {event}{guard? when {guard}} then {then};", (Ref<Exp>, trail),
         (Int, state), (Ref<Exp>, event), (Use, then), (Use, guard), (Opt<Exp>, frame), (Int, rank), (Flag, toggle));
CEU_FORM(Stop, Stmt, Plain, "makes a trail idle, and takes it out of the waiters or the broadcast that it is in",
         "stop {trail};", (Ref<Exp>, trail));
/// `body` holds only plain statements and `Join`s.
CEU_FORM(EmitJoined, Stmt, Plain, "one broadcast to the waiters that its body joins", "emit do{body}end",
         (Ref<Stmt>, body));
/// An `int`: real time less the deadline of the batch that is running, in microseconds, or the largest `int`.
CEU_FORM(Lateness, Exp, Plain, "how late the timers of this batch are", "lateness");

/// `instance` is `&&x`, for a variable x of `frame`.
CEU_FORM(Nest, Stmt, Plain, "gives an instance its position", "nest {instance};", (Ref<Exp>, instance),
         (Opt<Exp>, frame), (Int, rank));
/// `pointer` is the type of a pointer to the instances that run there. Nothing else has the rank after `rank`.
/// If `first` is not null, then while the cell `armed` is not idle, `first(frame)` and `next(frame, instance)` list
/// them, as in `Place`.
CEU_FORM(Locate, Stmt, Plain, "gives a place its position", "locate {place};", (Ref<Exp>, place), (Ref<Type>, pointer),
         (Opt<Exp>, frame), (Int, rank), (Ref<Exp>, armed), (Int, capacity), (Use, first), (Use, next));
CEU_FORM(NestAt, Stmt, Plain, "makes an instance the youngest at a place", "nest {instance} at {place};",
         (Ref<Exp>, instance), (Ref<Exp>, place));

/// `trail` is active, and `function` runs as that trail. `again` says that the jump goes round a loop. It means
/// `function(frame); return;`, but may leave the call until the next `IsActive` or `Settle`.
CEU_FORM(Jump, Stmt, Jumps, "goes on in another function", "jump{again?/again} {function}({frame});", (Use, function),
         (Opt<Exp>, frame), (Ref<Exp>, trail), (Flag, again));
/// Follows each call that may have run other trails. While the trail is active, it first makes any call that a `Jump`
/// has left for later.
CEU_FORM(IsActive, Exp, Effects, "whether a trail is still active", "active({trail})", (Ref<Exp>, trail));
CEU_FORM(Settle, Stmt, Plain, "makes the calls that jumps have left for later, if any", "settle;");

const Type* typeOf(const TrailState& node, Builder& builder);
const Type* typeOf(const Lateness& node, Builder& builder);
const Type* typeOf(const IsActive& node, Builder& builder);

void print(const TrailState& node, Printer& out);

} // namespace ceuc
