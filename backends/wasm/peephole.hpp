#pragma once

#include "backends/wasm/module.hpp"

namespace ceuc::wasm {

/// Shortens a function with what only WebAssembly can say: `br_if`, `local.tee`, falling out of a block, and values
/// that stay on the operand stack. All that C would gain from too is the job of the tuning passes.
void simplify(Function& function);

} // namespace ceuc::wasm
