#include "ceuc/languages/understand.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeUnderstand(Registry& registry) { registry.languages<Surface, Typed>(); }

} // namespace ceuc
