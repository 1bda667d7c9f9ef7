// `--ext=muse-loops`: what it registers.
#include "ceuc/reflect.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc {

extern const PassInfo passLowerLoopValues;
extern const PassInfo passLowerWhileLoops;
extern const PassInfo passLowerPatternLoops;

void installMuseLoops(Registry& registry) {
  registry.language<muse::WithLoopValues>();
  registry.language<muse::WithWhile>();
  registry.language<muse::WithPatterns>();
  muse::addSyntax(registry);
  muse::addTypes(registry);
  muse::addMeanings(registry);

  registry.pass(passLowerLoopValues, {.before = "fold-constants", .role = Role::Check});
  registry.pass(passLowerWhileLoops, {.before = "fold-constants", .role = Role::Check});
  registry.pass(passLowerPatternLoops, {.before = "fold-constants", .role = Role::Check});
}

} // namespace ceuc
