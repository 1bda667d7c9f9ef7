// Describes the languages of the host stage.
#include "ceuc/languages/host.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeHost(Registry& registry) { registry.languages<NoLua, NoHosted>(); }

} // namespace ceuc
