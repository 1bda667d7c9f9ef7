#include "ceuc/languages/control.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeControl(Registry& registry) { registry.languages<Hoisted, ExplicitAborts>(); }

} // namespace ceuc
