// Everything that ships with `ceuc`.
#pragma once

namespace ceuc {

class Registry;

void addBuiltins(Registry& registry);

} // namespace ceuc
