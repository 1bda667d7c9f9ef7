// The core's languages and passes.
#pragma once

namespace ceuc {

class Registry;

void addCorePasses(Registry& registry);

} // namespace ceuc
