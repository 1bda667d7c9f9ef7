// The meanings of `forms/aborts.hpp`.
#include "backends/interp/interpreter.hpp"

#include "ceuc/forms/aborts.hpp"

namespace ceuc::interp {
namespace {

Routine runTrail(Interpreter& machine, const ceuc::Trail& trail) { return machine.run(trail.body); }

Routine runRegion(Interpreter& machine, const Region& region) {
  machine.activation().regions[region.name] = machine.trails.mark();
  return machine.run(region.body);
}

Routine runSweep(Interpreter& machine, const Sweep& sweep) {
  return machine.trails.sweep(*machine.trails.current, machine.activation().regions.lookup(sweep.region));
}

Flow performRejoin(Interpreter& /*machine*/, const Rejoin& rejoin) { return {Flow::Leave, rejoin.label}; }

} // namespace

void addAbortMeanings(Meanings& meanings) {
  meanings.statement<runTrail>();
  meanings.statement<runRegion>();
  meanings.statement<runSweep>();
  meanings.instant<performRejoin>();
}

} // namespace ceuc::interp
