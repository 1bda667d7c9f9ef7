#include "ceuc/languages/data.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeData(Registry& registry) { registry.languages<Functions, PlainData>(); }

} // namespace ceuc
