#include "ceuc/languages/schedule.hpp"
#include "ceuc/reflect.hpp"

namespace ceuc {

void describeSchedule(Registry& registry) { registry.languages<Split, Low>(); }

} // namespace ceuc
