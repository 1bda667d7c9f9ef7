// The languages from the parser's to the typed one, which the checks read.
#pragma once

#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/common.hpp"
#include "ceuc/forms/control.hpp"
#include "ceuc/forms/hosted.hpp"
#include "ceuc/forms/native.hpp"
#include "ceuc/forms/surface.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/language.hpp"

namespace ceuc {

CEU_LANGUAGE(
    Surface, "what the parser writes",
    Extends<NoForms, Minus<>,
            Plus<Program, Block, Declarations, Initialized, PreBlock, Deterministic, Var, Parameter, Assign, Evaluate,
                 If, Loop, Break, Continue, Every, LoopBound, NumericLoop, PoolLoop, Do, Escape, Input, Output,
                 OutputBody, Await, Until, AwaitForever, Emit, EmitExternal, EmitTime, Par, ParAnd, ParOr, Watching,
                 SpawnBlock, Finalize, PauseIf, Lock, Async, Throw, Catch, Data, Code, AwaitCode, Spawn, Kill,
                 NativeDeclaration, NativeEnd, NativeBlock, NativeStatement, Thread, Interrupt, Atomic, LuaStatement,
                 LuaBlock, IntLiteral, RealLiteral, BoolLiteral, StringLiteral, Null, Nil, Wildcard, Identifier, Outer,
                 Member, Index, Deref, AddressOf, AliasOf, Unary, Binary, Cast, Is, SizeOf, SizeOfValue, IsSet, Unwrap,
                 Length, Capacity, VectorLiteral, Concatenation, Construct, CallCode, Duration, PauseChange,
                 NativeExpression, NativeCall, Verbatim, LuaExpression, NoneType, BoolType, NumberType, PointerType,
                 TypeName, AliasType, OptionType, VectorType, PoolType, EventType, NeverType>>);
CEU_LANGUAGE(SingleDeclarations, "a declaration declares one name, and assigns nothing",
             Extends<Surface, Minus<Declarations, Initialized>, Plus<FieldDefault>>);
CEU_LANGUAGE(NoPre, "statements stand in the order in which they run", Extends<SingleDeclarations, Minus<PreBlock>>);
CEU_LANGUAGE(Resolved, "each name points to its symbol",
             Extends<NoPre, Minus<Identifier, TypeName, EmitExternal, NativeEnd, Deterministic>,
                     Plus<Name, NativeName, NativeType, DataType, HandleType, ErrorType, EmitInput, EmitOutput>>);
CEU_LANGUAGE(Typed, "each expression has a type, and each implicit step is written out",
             Extends<Resolved, Minus<Member, SizeOfValue>,
                     Plus<Field, PublicField, NativeField, Element, Through, Some, DataCast, DataNumber, Shrink,
                          Reserve, AwaitEnd>>);

} // namespace ceuc
