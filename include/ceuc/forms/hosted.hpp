// What only a C host has: threads, interrupts and Lua.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

CEU_FORM(Thread, Stmt, Yields | Scoped, "runs its body on a thread, and gives whether that could start",
         "{targets=}await async/thread{visible? ({visible})} do{body}end", (List<Exp>, targets), (Uses, visible),
         (Def, label), (Ref<Stmt>, body));
CEU_FORM(Interrupt, Stmt, Scoped, "runs its body on each interrupt, until the enclosing block ends",
         "spawn async/isr [{arguments}]{visible? ({visible})} do{body}end", (List<Exp>, arguments), (Uses, visible),
         (Def, label), (Ref<Stmt>, body));
CEU_FORM(Atomic, Stmt, Plain, "runs its body with no thread or interrupt beside it", "atomic do{body}end",
         (Ref<Stmt>, body));

/// Each piece is `Verbatim`, or a Céu expression that `@` brought in.
CEU_FORM(LuaStatement, Stmt, Plain, "Lua statements", "[[{pieces:}]];", (List<Exp>, pieces));
/// It is the source of an assignment, or a piece of a `Concatenation`, and has the type that is wanted there.
CEU_FORM(LuaExpression, Exp, Effects, "a Lua expression", "[[{pieces:}]]", (List<Exp>, pieces));
CEU_FORM(LuaBlock, Stmt, Plain, "gives its body a Lua state of its own", "lua [{size}] do{body}end", (Opt<Exp>, size),
         (Ref<Stmt>, body));

} // namespace ceuc
