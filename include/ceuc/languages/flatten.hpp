// The languages from `Low` to the one that the WebAssembly backend takes.
#pragma once

#include "ceuc/forms/flat.hpp"
#include "ceuc/languages/schedule.hpp"

namespace ceuc {

CEU_LANGUAGE(OwnHeap, "the program manages its own memory", Extends<Low, Minus<>, Plus<NamedEntry>>);
CEU_LANGUAGE(NoC, "a native is a function of the host",
             Extends<OwnHeap,
                     Minus<NativeBlock, NativeStatement, NativeExpression, Verbatim, NativeName, NativeCall,
                           NativeField, Constant>,
                     Plus<ImportCall, HeapStart, GrowMemory>>);
CEU_LANGUAGE(ScalarValues, "only numbers and pointers are passed, returned or assigned",
             Extends<NoC, Minus<Zero>, Plus<Copy, Clear>>);
CEU_LANGUAGE(Offsets, "a part of a value is so many bytes past its address",
             Extends<ScalarValues, Minus<Field, Element, ContainerOf, SizeOf>, Plus<Displace>>);
CEU_LANGUAGE(Flat, "a variable is a register, and memory is loaded and stored",
             Extends<Offsets, Minus<Deref, AddressOf>, Plus<Static, StaticAddress, Load, Store>>);

} // namespace ceuc
