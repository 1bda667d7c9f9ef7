#include "ceuc/languages/lower.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeLower(Registry& registry) { registry.languages<NoDispatch, NoHandles>(); }

} // namespace ceuc
