// The plugins that ship with `ceuc`, for `--ext`.
#include "ceuc/registry.hpp"

namespace ceuc {

void installMuseLoops(Registry& registry);
void installPascalScriptLoops(Registry& registry);
void installAdAstraLoops(Registry& registry);

void addExtensions(Registry& registry) {
  registry.extension({"muse-loops", "while, for with patterns, and loops that give a value", installMuseLoops});
  registry.extension({"pascalscript-loops", "loop headers, loop.index and parallel loops", installPascalScriptLoops});
  registry.extension({"adastra-loops", "ranges as values, and for over them", installAdAstraLoops});
}

} // namespace ceuc
