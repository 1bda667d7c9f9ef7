// `--ext=muse-loops`: what it registers.
#include "ceuc/analyses.hpp"
#include "ceuc/reflect.hpp"
#include "extensions/muse/forms.hpp"

namespace ceuc {

extern const PassInfo passLowerLoopValues;
extern const PassInfo passLowerWhileLoops;
extern const PassInfo passLowerPatternLoops;

const Stmt& muse::loopIn(const ValuedLoop& valued) {
  const Stmt* loop = valued.loop;
  while (!loop->form->has(Repeats)) {
    forEachSubstatement(*loop, [&](const Stmt& inner) { loop = &inner; });
  }
  return *loop;
}

Symbol* muse::labelOf(const ValuedLoop& valued) {
  const Stmt& loop = loopIn(valued);
  return valueOf<Def>(loop, *loop.form->definition);
}

void installMuseLoops(Registry& registry) {
  registry.language<muse::WithLoopValues>();
  registry.language<muse::WithWhile>();
  registry.language<muse::WithPatterns>();
  muse::addSyntax(registry);
  muse::addTypes(registry);
  muse::addMeanings(registry);

  // Values go first, while each plugin's loop is still in one piece.
  registry.pass(passLowerLoopValues, {.after = "infer-types", .role = Role::Check});
  registry.pass(passLowerWhileLoops, {.before = "fold-constants", .role = Role::Check});
  registry.pass(passLowerPatternLoops, {.before = "fold-constants", .role = Role::Check});
}

} // namespace ceuc
