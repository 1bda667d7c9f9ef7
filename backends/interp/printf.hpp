// The one native that needs no host.
#pragma once

#include "backends/interp/memory.hpp"
#include "backends/interp/numbers.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>

namespace ceuc::interp {

/// What `_printf` prints. `next` gives each value; its argument says whether the format asks for a real.
std::string formatPrintf(Address format, llvm::function_ref<Value(bool)> next, Memory& memory, Stop& stop);

} // namespace ceuc::interp
