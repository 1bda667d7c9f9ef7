// Names for trails and for what can be aborted, so that a program can say what each exit does.
#pragma once

#include "ceuc/forms/trails.hpp"

namespace ceuc {

/// `instance` is a variable of an `InstanceType`. A `Var` and an `Anchor` together mean what an `Instance` does.
CEU_FORM(Anchor, Stmt, Plain, "makes an instance nest here, until the end of the block", "nest {instance};",
         (Use, instance));

/// It is a whole `branch` of a `par`, or else the body of a process or the last statement of the program. `body` is a
/// block.
CEU_FORM(Trail, Stmt, Scoped, "names the trail that runs its body",
         "{branch? trail {name}{body}|trail {name} do{body}end}", (Def, name), (Ref<Stmt>, body), (Flag, branch));
/// `body` is a block or a `par`. `lifelong` promises that it starts with a finalizer, which is armed at every moment
/// when anything can abort or finish the instance.
CEU_FORM(Region, Stmt, Scoped, "names its body, for sweeps", "region{lifelong?/lifelong} {name} do{body}end",
         (Def, name), (Ref<Stmt>, body), (Flag, lifelong));
/// The running trail is the one that entered the region, which encloses this statement. The finalizers, instances,
/// places and toggles inside are ended in reverse position order, as if their blocks had; each ends only once. Then the
/// trail goes on, unless aborted. `complete` promises that this is the last statement of the region's own block.
CEU_FORM(Sweep, Stmt, Yields, "runs the finalizers that are armed in a region", "sweep{complete?/own} {region};",
         (Use, region), (Flag, complete));
/// It means `escape/label`. `trail` is the one that entered the labelled block, and `region` holds all that the escape
/// aborts, including the running trail.
CEU_FORM(Rejoin, Stmt, Yields | Jumps, "aborts a region, and goes on as an enclosing trail",
         "as {trail} do sweep {region}; leave{label}; end", (Use, trail), (Use, region), (Use, label));

} // namespace ceuc
