// The languages in which trails still halt, but say more and more of what they abort.
#pragma once

#include "ceuc/forms/aborts.hpp"
#include "ceuc/languages/data.hpp"

namespace ceuc {

CEU_LANGUAGE(Hoisted, "the program is its declarations, and then one block",
             Extends<PlainData, Minus<Instance>, Plus<Anchor>>);
CEU_LANGUAGE(LabelledExits, "an exit that aborts anything is an `escape` from a labelled block",
             Extends<Hoisted, Minus<Do>>);
CEU_LANGUAGE(PlainPar, "no `par` ends by itself", Extends<LabelledExits, Minus<ParAnd, ParOr>>);
CEU_LANGUAGE(NamedTrails, "each trail has a name", Extends<PlainPar, Minus<>, Plus<Trail>>);
CEU_LANGUAGE(ExplicitAborts, "each block and exit says what it sweeps",
             Extends<NamedTrails, Minus<Escape>, Plus<Region, Sweep, Rejoin>>);

} // namespace ceuc
