// What the page draws, as runtime/explorer/data.d.ts defines it.
#pragma once

#include "ceuc/json.hpp"
#include "driver/explorer/machine.hpp"

namespace ceuc::explorer {

Json describeMachines(const Program& typed, const Sources& sources);
Json describeMemory(const Program& flat, const Sources& sources);

} // namespace ceuc::explorer
