// What `Low` has beside the common and native forms.
//
// The body of a `Low` program holds only declarations, in any order: `Input`, `Output`, `NativeBlock`, `Record`,
// `Function`, `Entry`, `Constant`, and `Var`s, which start as zero. A local starts with no value. The operands of a
// `Binary` have one type, which for integers is at least as wide as `int`, and the result wraps in it; a divisor is
// never 0, nor -1 under the smallest value; a shift count is less than the width. No expression's result depends on the
// order in which its operands are evaluated. Records are assigned, passed and returned by value. `EmitOutput` calls the
// host; it has at most one target, and `EventType` stands only in an `Input` or an `Output`.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

CEU_CHOICE(RecordKind, (Struct, "struct"), (Union, "union"));
/// What a function is for. `Boot` takes nothing. `Input` takes the values of its event. `Clock` takes the `s32`
/// microseconds that have passed, and runs one batch of timers at most. `Async` takes nothing, and runs one round.
/// `Output` is the Céu body of an output: it takes the values of its event, and an `EmitOutput` then gives 0.
CEU_CHOICE(EntryKind, (Boot, "boot"), (Input, "input"), (Clock, "clock"), (Async, "async"), (Output, "output"));
/// What a backend provides:
///
///   Terminating()                the program is about to run its last finalizers
///   Exit(int)                    it has ended, with this result; the host calls no entry again. This returns
///   AsyncPending()               an `async` wants a round
///   NextDeadline(s32)            microseconds until the nearest timer, or the largest `s32` for none; the last counts
///   Reallocate(none&&, usize)    as C's `realloc`, of a size above 0; null if there is no memory
///   Free(none&&)                 as C's `free`
///   Move(none&&, none&&, usize)  as C's `memmove`
///   TimeEmitted(s64)             an `async` is moving time on by these microseconds; for traces
CEU_CHOICE(HostOp, (Terminating, "terminating"), (Exit, "exit"), (AsyncPending, "async_pending"),
           (NextDeadline, "next_deadline"), (Reallocate, "reallocate"), (Free, "free"), (Move, "move"),
           (TimeEmitted, "time_emitted"));

CEU_FORM(RecordType, Type, Plain, "a value of a record", "{record}", (Use, record));
/// `length` is constant, but may be one that only C can work out. `Element` reaches into it.
CEU_FORM(ArrayType, Type, Plain, "a fixed number of elements", "{element}[{length}]", (Ref<Type>, element),
         (Ref<Exp>, length));
CEU_FORM(FunctionType, Type, Plain, "the address of a function", "function ({parameters}) -> {result}",
         (List<Type>, parameters), (Ref<Type>, result));

/// Each field is a `Var` whose symbol is a `Field`. If C code may name the record, `externalName` is what it calls it,
/// and the fields keep their names and order. If `foreign`, the C runtime declares it under that name itself.
CEU_FORM(Record, Stmt, Declares | Scoped, "declares a struct or a union", "{kind} {name} with{fields}end", (Def, name),
         (Choice<RecordKind>, kind), (List<Stmt>, fields), (Text, externalName), (Flag, foreign));
/// Only C code reads it.
CEU_FORM(Constant, Stmt, Plain, "gives C a name for a constant integer", "constant {externalName} = {value};",
         (Text, externalName), (Ref<Exp>, value));
/// `type` is that of the result. The body never halts.
CEU_FORM(Function, Stmt, Declares | Scoped, "declares a function",
         "function {name} ({parameters}) -> {type} do{body}end", (Def, name), (List<Part>, parameters),
         (Ref<Type>, type), (Ref<Stmt>, body));
/// `input` is null but for the kinds `Input` and `Output`. An input that nothing awaits may have no entry.
CEU_FORM(Entry, Stmt, Plain, "offers a function to the host", "on {input?{input}|{kind}} call {function};",
         (Choice<EntryKind>, kind), (Use, input), (Use, function));

CEU_FORM(Return, Stmt, Jumps, "leaves a function", "return{value? {value}};", (Opt<Exp>, value));
CEU_FORM(Labelled, Stmt, Scoped, "a block that `leave` can leave", "do{label}{body}end", (Def, label),
         (Ref<Stmt>, body));
CEU_FORM(Leave, Stmt, Jumps, "goes on after a labelled block, and does nothing else", "leave{label};", (Use, label));
CEU_FORM(Switch, Stmt, Plain, "runs the one case that has an integer's value",
         "switch {value}{cases:}{otherwise? else{otherwise}| }end", (Ref<Exp>, value), (List<Part>, cases),
         (Opt<Stmt>, otherwise));
CEU_FORM(Case, Part, Plain, "a case of a switch", " case {value} then{body}", (Int, value), (Ref<Stmt>, body));
/// The error names the file and line of this node. Each `{}` in `message` stands for the next of `values`, which are
/// integers or strings.
CEU_FORM(Trap, Stmt, Jumps, "stops the program with a runtime error", "trap \"{message}\"{values?, {values}};",
         (Text, message), (List<Exp>, values));
/// The arguments have no effects. The reaction itself follows.
CEU_FORM(InputEmitted, Stmt, Plain, "tells the host, for traces, of an input that an `async` emits",
         "host.emitted {input}{arguments?({arguments})};", (Use, input), (List<Exp>, arguments));

CEU_FORM(Call, Exp, Effects, "calls a function", "{function}({arguments})", (Use, function), (List<Exp>, arguments));
CEU_FORM(FunctionAddress, Exp, Plain, "the address of a function", "&&{function}", (Use, function));
CEU_FORM(CallIndirect, Exp, Effects, "calls a function by its address", "{^callee}({arguments})", (Ref<Exp>, callee),
         (List<Exp>, arguments));
CEU_FORM(HostCall, Exp, Effects, "asks the backend for a service", "host.{op}({arguments})", (Choice<HostOp>, op),
         (List<Exp>, arguments));
CEU_FORM(Zero, Exp, Plain, "the value of a type in which everything is zero", "zero({of})", (Ref<Type>, of));
CEU_FORM(ContainerOf, Exp, Selects, "a pointer to the record that holds a field, from a pointer to that field",
         "container({pointer}, {record}.{field})", (Ref<Exp>, pointer), (Ref<Type>, record), (Use, field));

const Type* typeOf(const Call& node, Builder& builder);
const Type* typeOf(const CallIndirect& node, Builder& builder);
const Type* typeOf(const HostCall& node, Builder& builder);
const Type* typeOf(const Zero& node, Builder& builder);
const Type* typeOf(const ContainerOf& node, Builder& builder);

} // namespace ceuc
