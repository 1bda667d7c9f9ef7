// The C backend.
#pragma once

#include "ceuc/registry.hpp"

namespace ceuc {

void addCBackend(Registry& registry);

} // namespace ceuc
