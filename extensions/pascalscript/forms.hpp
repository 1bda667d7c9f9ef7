// The forms of `--ext=pascalscript-loops`.
#pragma once

#include "ceuc/forms/host.hpp"
#include "ceuc/languages/understand.hpp"

namespace ceuc {
class Registry;
}

namespace ceuc::pascalscript {

/// What a loop calls its `index`, which no program can spell but as a `LoopIndex`.
constexpr llvm::StringLiteral indexName = "loop.index";
/// What the names start with by which C calls the chunks of parallel loops.
constexpr llvm::StringLiteral chunkPrefix = "ceu_chunk_";

/// From the parser, `turns` is `Endless` if the loop is marked `infinite`; then only if its test is always true too.
CEU_FORM(HeaderLoop, Stmt, Repeats, "runs its body and its steps for as long as a test holds",
         "{testsLast?do/}loop{turns}{label} ({declarations?{declarations: } }{test}{steps?; {steps: }}) do{body}end",
         (Def, label), (List<Stmt>, declarations), (Ref<Exp>, test), (List<Stmt>, steps), (Def, index),
         (Ref<Stmt>, body), (Flag, testsLast), (Choice<Turns>, turns));
/// `variables` has a `Var` for each source. After `infer-types` so has `targets`: the variable's `Name`, or a
/// `Wildcard` for a `var&`, whose uses have become `source[loop.index]`.
CEU_FORM(SourceLoop, Stmt, Repeats, "runs its body for the elements of its sources, until the shortest ends",
         "loop{label} ({declarations: }{variables: } in {sources}) do{body}end", (Def, label),
         (List<Stmt>, declarations), (List<Exp>, sources), (List<Stmt>, variables), (List<Exp>, targets), (Def, index),
         (Ref<Stmt>, body), (Flag, infinite));
CEU_FORM(LoopIndex, Exp, Plain, "how many iterations of its loop came before this one", "loop.index", (Use, index));
/// `loop` is a `HeaderLoop` or a `SourceLoop`. It means what that does.
CEU_FORM(Parallel, Stmt, Plain, "lets the iterations of its loop run on several threads",
         "loop/parallel({threads}) {loop}", (Opt<Exp>, threads), (Ref<Stmt>, loop));
/// It stands where a vector literal may, and has the type of the vector. The ends have that of the elements.
CEU_FORM(InclusiveRange, Exp, Plain, "the integers from one to another, both included", "[{first} ... {last}]",
         (Ref<Exp>, first), (Ref<Exp>, last));
/// `loop` counts `turn` up to `turns`, two variables around it, and so runs any part of the iterations. Each
/// iteration gives another value to each of `distinct`, which are around it too: `turn` is the first. It means what
/// `loop` does.
CEU_FORM(Split, Stmt, Plain, "a loop that threads may share", "split({threads}) {turn} -> {turns} do{loop}end",
         (Opt<Exp>, threads), (Use, turn), (Use, turns), (Ref<Stmt>, loop), (Uses, distinct));

const Type* typeOf(const LoopIndex& node, Builder& builder);
void print(const HeaderLoop& node, Printer& out);
void print(const SourceLoop& node, Printer& out);
void print(const Parallel& node, Printer& out);

CEU_LANGUAGE(WithSplits, "Typed, and loops that threads may share", Extends<Typed, Minus<>, Plus<Split>>);
CEU_LANGUAGE(WithHeaders, "Typed, and loops with a header",
             Extends<Typed, Minus<>, Plus<HeaderLoop, SourceLoop, LoopIndex, Parallel>>);
CEU_LANGUAGE(WithInclusiveRanges, "Typed, and `[a ... b]`", Extends<Typed, Minus<>, Plus<InclusiveRange>>);
CEU_LANGUAGE(WithChunks, "Typed, and codes that C calls on its threads", Extends<Typed, Minus<>, Plus<Export>>);

void addSyntax(Registry& registry);
void addTypes(Registry& registry);
void addMeanings(Registry& registry);

} // namespace ceuc::pascalscript
