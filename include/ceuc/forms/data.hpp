// The steps that the stage `data` breaks the work on vectors into.
#pragma once

#include "ceuc/forms/values.hpp"

namespace ceuc {

/// The index is a `usize`, and is not checked: it is below the room, or under `AddressOf` at most the room.
CEU_FORM(Item, Exp, Plain, "an element of a vector, with no check", "{^vector}[{index}]", (Ref<Exp>, vector),
         (Ref<Exp>, index));
/// `count` is a `usize`. The new elements have no value yet. It traps if the vector has no room, and can get none.
CEU_FORM(Lengthen, Stmt, Plain, "adds elements at the end of a vector", "lengthen {vector} by {count};",
         (Ref<Exp>, vector), (Ref<Exp>, count));
/// The vector is on the heap. It is not used again until it has been set to zero.
CEU_FORM(Dispose, Stmt, Plain, "gives back the memory of a vector", "dispose {vector};", (Ref<Exp>, vector));

const Type* typeOf(const Item& node, Builder& builder);

} // namespace ceuc
