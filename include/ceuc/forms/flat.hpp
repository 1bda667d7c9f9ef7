// What the languages after `Low` have. They lead to WebAssembly, where memory is one array of bytes.
//
// `layout.hpp` gives each type its size. Records stay declared, to describe memory and payloads to hosts. A pointer
// keeps its type for the reader's sake, but is just a 32-bit address.
#pragma once

#include "ceuc/forms/low.hpp"

namespace ceuc {

CEU_FORM(NamedEntry, Stmt, Plain, "offers a function to the host, under a name", "export {function} as \"{name}\";",
         (Text, name), (Use, function));
/// Its signature is the types of its arguments and its own. The module `native` holds the program's native functions;
/// `probe` and `wasi_snapshot_preview1` are described in docs/webassembly.md.
CEU_FORM(ImportCall, Exp, Effects, "calls a function of the host", "{module}.{name}({arguments})", (Text, module),
         (Text, name), (List<Exp>, arguments));
CEU_FORM(HeapStart, Exp, Plain, "the first address past all static data, a `u32` that 8 divides", "heap_start()");
/// `end` is a `u32`.
CEU_FORM(GrowMemory, Exp, Effects, "makes memory reach up to an address, and gives whether it could", "grow({end})",
         (Ref<Exp>, end));

/// `to` and `from` are pointers, to bytes that may overlap.
CEU_FORM(Copy, Stmt, Plain, "copies a value in memory", "copy({to}, {from}, sizeof({of}));", (Ref<Exp>, to),
         (Ref<Exp>, from), (Ref<Type>, of));
CEU_FORM(Clear, Stmt, Plain, "sets a value in memory to zero", "clear({to}, sizeof({of}));", (Ref<Exp>, to),
         (Ref<Type>, of));
/// `bytes` is an `s32`, or a `u32` if it cannot be negative. `field` names what lies there, if that is a field.
CEU_FORM(Displace, Exp, Plain, "the address that is some bytes past another",
         "{^pointer} + {^^bytes}{field? /*{field}*/}", (Ref<Exp>, pointer), (Ref<Exp>, bytes), (Text, field));

/// It starts as zero, and lasts as long as the program, wherever it is declared.
CEU_FORM(Static, Stmt, Declares, "declares a variable at a fixed address", "var {type} {name} at {address};",
         (Def, name), (Ref<Type>, type), (Int, address));
CEU_FORM(StaticAddress, Exp, Plain, "the address of a static variable", "&&{variable}", (Use, variable));
/// It reads as many bytes as its own type has, which is no record or array.
CEU_FORM(Load, Exp, Plain, "the value at an address", "load({address})", (Ref<Exp>, address));
CEU_FORM(Store, Stmt, Plain, "evaluates the value, then the address, and writes it there", "store({address}, {value});",
         (Ref<Exp>, address), (Ref<Exp>, value));

inline int precedenceOf(const Displace&) { return precedence::Sum; }
inline int precedenceOf(const StaticAddress&) { return precedence::Prefix; }

} // namespace ceuc
