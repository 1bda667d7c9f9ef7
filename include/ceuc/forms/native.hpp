// C inside Céu. All but `NativeDeclaration` last to `Low`.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

CEU_CHOICE(NativeMode, (Any, ""), (Pure, "/pure"), (Const, "/const"), (Nohold, "/nohold"), (Plain, "/plain"));
CEU_CHOICE(NativePlace, (Pre, "pre"), (Pos, "pos"));

/// The symbol's name has its underscore.
CEU_FORM(NativeDeclaration, Stmt, Declares, "lets the program use a name of C", "native{mode} {name};", (Def, name),
         (Choice<NativeMode>, mode));
CEU_FORM(NativeEnd, Stmt, Plain, "forbids further native declarations", "native/end;");
CEU_FORM(NativeBlock, Stmt, Plain, "C that goes before or after the generated declarations",
         "native/{place} do{code}end", (Choice<NativePlace>, place), (Text, code));
/// Each piece is `Verbatim`, or a Céu expression that `@` brought in.
CEU_FORM(NativeStatement, Stmt, Plain, "C statements", "\\{{pieces}\\}", (List<Exp>, pieces));
CEU_FORM(NativeExpression, Exp, Effects, "a C expression", "\\{{pieces}\\}", (List<Exp>, pieces));
CEU_FORM(Verbatim, Exp, Plain, "a piece of C, as written", "{code}", (Text, code));
/// `name` is C's, without the underscore, and `mode` that of its declaration. `_printf` exists on every backend.
CEU_FORM(NativeName, Exp, Plain, "a name of C", "_{name}", (Text, name), (Choice<NativeMode>, mode));
CEU_FORM(NativeCall, Exp, Effects, "calls C", "{^callee}({arguments})", (Ref<Exp>, callee), (List<Exp>, arguments));
CEU_FORM(NativeField, Exp, Plain, "a field of a C struct", "{^base}.{name}", (Ref<Exp>, base), (Text, name));
/// `base` is a pointer, a native value or, in the low languages, an array.
CEU_FORM(Element, Exp, Plain, "an element, with no check of the index", "{^base}[{index}]", (Ref<Exp>, base),
         (Ref<Exp>, index));

const Type* typeOf(const Element& node, Builder& builder);

void print(const NativeStatement& node, Printer& out);
void print(const NativeExpression& node, Printer& out);

} // namespace ceuc
