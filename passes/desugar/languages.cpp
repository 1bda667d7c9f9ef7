#include "ceuc/languages/desugar.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeDesugar(Registry& registry) { registry.languages<NoEvery, Desugared>(); }

} // namespace ceuc
