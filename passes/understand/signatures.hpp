// Compares the heads of codes.
#pragma once

#include "ceuc/forms/codes.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>

namespace ceuc::understand {

bool isDynamic(const Code& code);

/// What the head of `code` has that differs from that of `earlier`, such as "its result", or nothing. `agree` compares
/// the types of a dynamic parameter in both.
std::string differenceOf(const Code& code, const Code& earlier,
                         llvm::function_ref<bool(const Type*, const Type*)> agree);

} // namespace ceuc::understand
