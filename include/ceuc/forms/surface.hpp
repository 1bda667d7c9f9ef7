// What only the parser writes. The passes up to `infer-types` replace each.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

CEU_FORM(Declarations, Stmt, Plain, "several declarations that share a keyword and a type", "{each: }",
         (List<Stmt>, each));
/// `initializer` is what the parser writes for `NAME = SOURCE`, with an `Identifier` as its target.
CEU_FORM(Initialized, Stmt, Plain, "a declaration, then its first assignment", "{declaration} {initializer}",
         (Ref<Stmt>, declaration), (Ref<Stmt>, initializer));
CEU_FORM(PreBlock, Stmt, Plain, "statements that move to the start of the program", "pre do{body}end",
         (Ref<Stmt>, body));
CEU_FORM(Deterministic, Stmt, Plain, "an old annotation, whose names are looked up and which does nothing",
         "deterministic {name}{others? with {others}};", (Use, name), (Uses, others));

/// Of a variable, an input, an output or, with its underscore, a native.
CEU_FORM(Identifier, Exp, Plain, "a name that has not been looked up", "{name}", (Text, name));
/// Of a `data`, a code or, with its underscore, a native. `var& Code` is an `AliasType` of one until it is resolved.
CEU_FORM(TypeName, Type, Plain, "a type's name that has not been looked up", "{name}", (Text, name));
/// `a:b` is a member of a `Deref`.
CEU_FORM(Member, Exp, Plain, "a field that has not been looked up", "{^base}.{name}", (Ref<Exp>, base), (Text, name));
CEU_FORM(SizeOfValue, Exp, Plain, "the size of an expression's type", "sizeof({value})", (Ref<Exp>, value));
/// `event` is an `Identifier` of an input or an output.
CEU_FORM(EmitExternal, Stmt, Plain, "emits an input or an output", "{targets=}emit {event}{arguments?({arguments})};",
         (List<Exp>, targets), (Ref<Exp>, event), (List<Exp>, arguments));
/// Passes run on a tree with errors only to find more of them.
CEU_FORM(ErrorType, Type, Plain, "the type of an expression whose error has been reported", "<error>");

void print(const Initialized& node, Printer& out);

} // namespace ceuc
