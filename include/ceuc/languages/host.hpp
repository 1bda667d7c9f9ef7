// The languages in which what only a C host has becomes codes, finalizers and native calls.
#pragma once

#include "ceuc/forms/host.hpp"
#include "ceuc/languages/desugar.hpp"

namespace ceuc {

CEU_LANGUAGE(NoLua, "Lua is reached through calls to C",
             Extends<Desugared, Minus<LuaStatement, LuaExpression, LuaBlock>>);
CEU_LANGUAGE(NoThreads, "a thread is a code that C starts", Extends<NoLua, Minus<Thread>, Plus<Export>>);
CEU_LANGUAGE(NoHosted, "an interrupt is a code that C calls", Extends<NoThreads, Minus<Interrupt, Atomic>>);

} // namespace ceuc
