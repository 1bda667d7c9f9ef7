// mark-lifelong-finalizers: ExplicitAborts -> ExplicitAborts
//
//   process C do                          process C do
//       region r1 do                          region/lifelong r1 do
//           do finalize with F end    ==>         do finalize with F end
//           BODY                                  BODY
//       end                                   end
//   end                                   end
//
// Such a finalizer is armed whenever its instance runs, so it needs no cell to say so: a byte less in each instance.
// Nothing may look at the instance before it is armed or after it has run, so the code there must not halt or emit.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

#include <optional>

namespace ceuc {
namespace {

using namespace control;

bool isAtomic(const Stmt* statement) {
  return !halts(statement) && !wakes(statement) && !holdsTenant(statement) && !holds<Abort>(statement);
}

/// The region that is all of a statement, but for atomic code around it.
const Region* soleRegionOf(const Stmt* statement) {
  if (const auto* labelled = as<Labelled>(statement)) {
    return soleRegionOf(labelled->body);
  }
  const auto* scope = as<Block>(statement);
  if (scope == nullptr) {
    return as<Region>(statement);
  }
  const auto* core = llvm::find_if_not(scope->statements, isAtomic);
  const bool alone = core != scope->statements.end() && std::all_of(core + 1, scope->statements.end(), isAtomic);
  return alone ? soleRegionOf(*core) : nullptr;
}

struct MarkLifelongFinalizers : Pass<ExplicitAborts> {
  using Pass::Pass;

  void enter(const Program& program) { loudness.emplace(program); }

  const Stmt* replace(const Process& process) {
    lifelong = soleRegionOf(the<Trail>(process.body).body);
    if (lifelong == nullptr || !is<Finalize>(statementsOf(lifelong->body).front()) ||
        loudness->ofProcess(process.name) || !isAtomic(process.epilogue)) {
      lifelong = nullptr;
      return &process;
    }
    count("lifelong finalizers");
    return descend(process);
  }

  const Stmt* replace(const Region& region) {
    return &region == lifelong ? with(region, &Region::lifelong, true) : &region;
  }

private:
  std::optional<Loudness> loudness;
  const Region* lifelong = nullptr;
};

} // namespace

CEU_PASS(MarkLifelongFinalizers, "mark-lifelong-finalizers",
         "Finds the finalizers that are armed as long as their instance runs.");

} // namespace ceuc
