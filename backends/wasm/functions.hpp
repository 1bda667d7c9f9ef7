#pragma once

#include "backends/wasm/linker.hpp"

namespace ceuc::wasm {

/// Spells out a function of `Flat`. The origin of each statement's instructions is where its position begins.
Function translateFunction(const ceuc::Function& source, Linker& linker);

} // namespace ceuc::wasm
