// expose-aborts: NamedTrails -> ExplicitAborts
//
//   trail t0 do do/out                    trail t0 do do/out
//       par do trail t1                       region r1 do par do trail t1
//           escape/out;          ==>              as t0 do sweep r1; leave/out; end
//       with trail t2 ... end                 with trail t2 ... end end
//   end end                               end end
//
// A block that has finalizers or instances is a region too, and ends with a sweep of its own. After this pass nothing
// is aborted or finalized unless a sweep says so. An exit names just the outermost region that it leaves, however much
// that holds, so the program grows by one statement for each.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace control;

struct ExposeAborts : Pass<NamedTrails, ExplicitAborts> {
  using Pass::Pass;

  void enter(const Trail& trail) { trails.push_back(trail.name); }
  void leave(const Trail& /*trail*/) { trails.pop_back(); }
  void enter(const Labelled& labelled) { landings[labelled.label] = {running(), regions.size()}; }

  const Stmt* replace(const Par& par) {
    regions.push_back(nullptr);
    const Stmt* body = descend(par);
    Symbol* region = regions.pop_back_val();
    return region != nullptr ? make<Region>(region, body) : body;
  }

  const Stmt* replace(const Block& scope) {
    const auto* firstTenant = llvm::find_if(scope.statements, isTenant);
    if (firstTenant == scope.statements.end()) {
      return descend(scope);
    }
    const Stmt* before = splice(translate(List<Stmt>(scope.statements.begin(), firstTenant)));
    Symbol* region = freshRegion();
    regions.push_back(region);
    const Stmt* after = splice(translate(List<Stmt>(firstTenant, scope.statements.end())));
    regions.pop_back();
    const Stmt* sweep = fallsThrough(after) ? make<Sweep>(region, true) : nullptr;
    return block({before, make<Region>(region, block({after, sweep}))});
  }

  const Stmt* rewrite(const Escape& escape) {
    const Landing landing = landings.lookup(escape.label);
    if (landing.regionsOutside == regions.size()) {
      return make<Leave>(escape.label);
    }
    Symbol*& outermost = regions[landing.regionsOutside];
    if (outermost == nullptr) {
      outermost = freshRegion();
    }
    if (landing.trail == running()) {
      return splice({make<Sweep>(outermost), make<Leave>(escape.label)});
    }
    return make<Rejoin>(landing.trail, outermost, escape.label);
  }

private:
  /// Where an exit from a labelled block goes on.
  struct Landing {
    Symbol* trail = nullptr;
    size_t regionsOutside = 0;
  };

  Symbol* freshRegion() { return freshLabel("r" + llvm::Twine(++regionCount)); }
  Symbol* running() const { return trails.empty() ? nullptr : trails.back(); }

  unsigned regionCount = 0;
  llvm::SmallVector<Symbol*> trails;
  /// The enclosing regions, outermost first. That of a `par` is null until an exit needs it.
  llvm::SmallVector<Symbol*> regions;
  llvm::DenseMap<const Symbol*, Landing> landings;
};

} // namespace

CEU_PASS(ExposeAborts, "expose-aborts", "Writes out what each exit and each end of a block aborts.");

} // namespace ceuc
