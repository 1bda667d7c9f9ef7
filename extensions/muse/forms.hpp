// The forms of `--ext=muse-loops`.
#pragma once

#include "ceuc/languages/understand.hpp"

namespace ceuc {
class Registry;
}

namespace ceuc::muse {

CEU_FORM(While, Stmt, Repeats, "runs its body for as long as a test holds", "while{label} {test} do{body}end",
         (Def, label), (Ref<Exp>, test), (Ref<Stmt>, body));
CEU_FORM(LoopWhile, Stmt, Repeats, "runs its body, and again for as long as a test holds",
         "loop{label} do{body}end while {test};", (Def, label), (Ref<Stmt>, body), (Ref<Exp>, test));

/// The fields stand in the order in which they see each other's names.
CEU_FORM(PatternFor, Stmt, Repeats, "runs its body for each element that matches a pattern and passes a guard",
         "for{label} {pattern}{guard? if {guard}} in {source} do{body}end", (Def, label), (Ref<Exp>, source),
         (Ref<Part>, pattern), (Opt<Exp>, guard), (Ref<Stmt>, body));
CEU_FORM(AnyPattern, Part, Plain, "matches anything", "_");
CEU_FORM(NamePattern, Part, Declares, "matches anything, and names a copy of it", "{name}", (Def, name),
         (Opt<Type>, type));
CEU_FORM(LiteralPattern, Part, Plain, "matches one value", "{value}", (Ref<Exp>, value));
/// `infer-types` finds the `fields`, one for each of the `parts`.
CEU_FORM(TuplePattern, Part, Selects, "matches a `data` value whose fields match, in order", "({parts})",
         (List<Part>, parts), (Uses, fields));

/// `loop` is any form that `Repeats`, or a `LoopBound`. If it ends in another way than by a `BreakWith`, the target is
/// an option, and is unset.
CEU_FORM(ValuedLoop, Stmt, Plain, "gives a target the value that its loop breaks with", "{target} ={label} {loop}",
         (Ref<Exp>, target), (Def, label), (Ref<Stmt>, loop));
/// `label` is that of a loop, and after `infer-types` that of the `ValuedLoop` around it.
CEU_FORM(BreakWith, Stmt, Jumps, "stores the value of a loop, and then leaves it", "break{label} {value};",
         (Use, label), (Ref<Exp>, value));

CEU_LANGUAGE(WithLoopValues, "Typed, and loops that give a value",
             Extends<Typed, Minus<>, Plus<ValuedLoop, BreakWith>>);
CEU_LANGUAGE(WithWhile, "Typed, and loops with a condition", Extends<Typed, Minus<>, Plus<While, LoopWhile>>);
CEU_LANGUAGE(WithPatterns, "Typed, and `for` with a pattern",
             Extends<Typed, Minus<>, Plus<PatternFor, AnyPattern, NamePattern, LiteralPattern, TuplePattern>>);

void addSyntax(Registry& registry);
void addTypes(Registry& registry);
void addMeanings(Registry& registry);

} // namespace ceuc::muse
