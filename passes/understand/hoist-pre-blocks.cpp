// hoist-pre-blocks: SingleDeclarations -> NoPre
//
//   A                             P
//   do                    ==>     A
//       pre do P end              do
//       B                             B
//   end                           end
//
// The blocks keep their order, and lose their scope: the whole program sees what they declare.
// That is why this runs before any name is looked up.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct HoistPreBlocks : Pass<SingleDeclarations, NoPre> {
  using Pass::Pass;

  const Stmt* rewrite(const PreBlock& pre) {
    for (const Stmt* statement : statementsOf(pre.body)) {
      addGlobal(statement);
    }
    return splice({});
  }
};

} // namespace

CEU_PASS(HoistPreBlocks, "hoist-pre-blocks", "Moves what `pre do` holds to the start of the program.");

} // namespace ceuc
