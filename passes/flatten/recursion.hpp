#pragma once

#include "ceuc/forms/low.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {

/// The functions that may be called while they are running. An indirect call may reach any whose address is taken.
llvm::DenseSet<const Symbol*> recursiveFunctions(const Program& program);

} // namespace ceuc
