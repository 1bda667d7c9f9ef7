#pragma once

#include "backends/wasm/module.hpp"

namespace ceuc::wasm {

/// Makes locals of one type that are never in use together one local. The others are left unused.
void shareLocals(Function& function);

} // namespace ceuc::wasm
