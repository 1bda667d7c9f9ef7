// Céu's abstractions: codes, their instances, and pools.
#pragma once

#include "ceuc/forms/control.hpp"

namespace ceuc {

CEU_CHOICE(CodeKind, (Call, "call"), (Await, "await"));
CEU_CHOICE(Dispatch, (Direct, ""), (Static, "/static"), (Dynamic, "/dynamic"));

CEU_FORM(NeverType, Type, Plain, "the result of a code that cannot end", "NEVER");
/// `var& Code h` or, if `optional`, `var&? Code h`, which becomes unset when the instance dies.
CEU_FORM(HandleType, Type, Plain, "refers to an instance", "{code}&{optional??}", (Use, code), (Flag, optional));
CEU_FORM(PoolType, Type, Plain, "room for instances of a code", "[{dimension}] {code}", (Use, code),
         (Opt<Exp>, dimension));

/// `type` is that of the result. `fields` declares the public fields, as a block would, and runs before `body`. A
/// prototype has no body, and is gone after `infer-types`. Each variant of a dynamic code has a symbol of its own,
/// and names the most general one in `variantOf`; calls name that one, unless they are `/static`.
CEU_FORM(Code, Stmt, Declares | Scoped, "declares a subprogram",
         "code/{kind}{recursive?/recursive} {name} ({parameters?{parameters}|none}){fields? -> ({fields: })} -> {type}"
         "{throws? throws {throws}}{body? do{body}end|;}",
         (Def, name), (Choice<CodeKind>, kind), (Flag, recursive), (Use, variantOf), (List<Part>, parameters),
         (List<Stmt>, fields), (Ref<Type>, type), (List<Type>, throws), (Def, label), (Opt<Stmt>, body));

/// `receiver` is the handle in `h.Method()`: the instance whose variables the method reaches through `outer`.
CEU_FORM(CallCode, Exp, Effects, "runs a `code/call`",
         "call{dispatch}{recursive?/recursive} {receiver?{^receiver}.}{code}({arguments})", (Use, code),
         (List<Exp>, arguments), (Choice<Dispatch>, dispatch), (Opt<Exp>, receiver), (Flag, recursive));
CEU_FORM(AwaitCode, Stmt, Yields, "runs an instance here, until it ends",
         "{targets=}await{dispatch} {receiver?{^receiver}.}{code}({arguments});", (List<Exp>, targets), (Use, code),
         (List<Exp>, arguments), (Choice<Dispatch>, dispatch), (Opt<Exp>, receiver));
/// The target, if any, is a handle. With no pool the instance lives until the enclosing block ends.
CEU_FORM(Spawn, Stmt, Plain, "starts an instance, and goes on when it halts",
         "{targets=}spawn{dispatch} {receiver?{^receiver}.}{code}({arguments}){pool? in {pool}};", (List<Exp>, targets),
         (Use, code), (List<Exp>, arguments), (Choice<Dispatch>, dispatch), (Opt<Exp>, receiver), (Opt<Exp>, pool));
CEU_FORM(AwaitEnd, Stmt, Yields, "halts until an instance ends, and gives an option of its result",
         "{targets=}await {handle};", (List<Exp>, targets), (Ref<Exp>, handle));
CEU_FORM(Kill, Stmt, Plain, "ends an instance", "kill {handle}{result?({result})};", (Ref<Exp>, handle),
         (Opt<Exp>, result));
/// `variable` is a handle or a `Wildcard`. It need not be optional if the code cannot end.
CEU_FORM(PoolLoop, Stmt, Repeats, "visits the live instances of a pool, oldest first",
         "loop{label} {variable} in {pool} do{body}end", (Def, label), (Ref<Exp>, variable), (Ref<Exp>, pool),
         (Ref<Stmt>, body));
/// `handle` is not optional: inside `watching h`, `h.x` has an `Unwrap` too.
CEU_FORM(PublicField, Exp, Selects, "a public field of an instance", "{^handle}.{field}", (Ref<Exp>, handle),
         (Use, field));
/// `value` is a variable of an enclosing code or block, in the instance that the current one was declared in.
CEU_FORM(Outer, Exp, Plain, "a name from outside a code or a sealed block", "outer.{value}", (Ref<Exp>, value));

const Type* typeOf(const CallCode& node, Builder& builder);
const Type* typeOf(const PublicField& node, Builder& builder);
const Type* typeOf(const Outer& node, Builder& builder);

inline int precedenceOf(const CallCode&) { return precedence::Prefix; }

} // namespace ceuc
