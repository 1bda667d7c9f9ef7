// The forms that live only inside the stage `lower`, between a `code/await` and a process with explicit lists.
//
// From `lower-instances` on, a handle is an alias to an `InstanceType`, or an option of one. `PoolType` names a
// process, and `PoolLoop` and `AwaitEnd` take such aliases. `pause/if` holds whatever nests inside it, and a `Run` that
// is paused when its instance ends never goes on. An instance inherits the catches around the statement that starts it.
#pragma once

#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/trails.hpp"

namespace ceuc {

/// `code` is the innermost `code/await` around it. Where this form may stand, a `PublicField` may name any parameter or
/// variable of its code, and a code names the variables of the main program with no `Outer`.
CEU_FORM(This, Exp, Plain, "a handle to the running instance, which is not optional", "this", (Use, code));

/// `handle` is the `Name` of an option of an alias to an instance. An instance dies when its body has ended, finalizers
/// and all, for whatever reason.
CEU_FORM(Track, Stmt, Plain, "until its block ends, unsets a variable when the instance that it names dies",
         "track {handle};", (Ref<Exp>, handle));
/// `pool` is a location of a `PoolType`. If it has a free slot, then `slot`, a `Parameter`, points to that; `prepare`,
/// which never yields, runs; and the instance starts as the pool's youngest, as with `Start`. Otherwise `full` runs.
CEU_FORM(SpawnIn, Stmt, Yields | Scoped, "starts an instance in a pool, if there is room",
         "spawn {slot} in {pool} with{prepare}{full?else{full}}end", (Ref<Exp>, pool), (Ref<Part>, slot),
         (Ref<Stmt>, prepare), (Opt<Stmt>, full));
/// It is the whole of an epilogue. It wakes each `AwaitEnd` of the instance with the value of the field `result`, if
/// there is one. A pooled instance is no longer iterated, and its slot is freed when the broadcast passes the pool.
CEU_FORM(Terminate, Stmt, Yields, "announces that the running instance has ended", "terminate{result? {result}};",
         (Use, result));
/// The same, where the broadcast is that of `ended`, a field of the process with no values. With none, nobody wakes.
/// Freeing a slot, or aborting its instance, closes that event.
CEU_FORM(Retire, Stmt, Yields, "takes the running instance out of its pool, if it has one, and emits an event",
         "retire{ended? with {ended}};", (Use, ended));

const Type* typeOf(const This& node, Builder& builder);

} // namespace ceuc
