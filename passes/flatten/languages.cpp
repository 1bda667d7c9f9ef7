#include "ceuc/languages/flatten.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeFlatten(Registry& registry) { registry.languages<OwnHeap, Flat>(); }

} // namespace ceuc
