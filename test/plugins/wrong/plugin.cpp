// Wrong passes, with which the tests prove that `ceuc fuzz` finds faults, blames the right pass and shrinks the case.
#include "ceuc/plugin.hpp"
#include "test/plugins/wrong/slip.hpp"

CEU_PLUGIN(registry) {
  ceuc::wrong::addWrongDesugarings(registry);
  ceuc::wrong::addWrongLowerings(registry);
  ceuc::wrong::addWrongSchedulers(registry);
}
