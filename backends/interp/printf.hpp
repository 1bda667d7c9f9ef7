// The one native that needs no host.
#pragma once

#include "backends/interp/memory.hpp"
#include "backends/interp/numbers.hpp"

#include <llvm/ADT/ArrayRef.h>

#include <string>

namespace ceuc::interp {

struct Printed {
  Value value;
  bool isReal;
};

/// What `_printf` prints. The first argument is the address of the format.
std::string formatPrintf(llvm::ArrayRef<Printed> arguments, Memory& memory, Stop& stop);

} // namespace ceuc::interp
