// lower-rejoins: LabelledExits -> PlainPar
//
//   par/or do          do/joined par do            par/and do         running = 2;
//       A                  A; escape/joined;           A              do/joined par do
//   with        ==>    with                        with        ==>        A; running = running - 1;
//       B                  B; escape/joined;           B                  if running == 0 then escape/joined; end
//   end                end end                     end                with ...
//
// A rejoin is immediate in Céu, just as an `escape` is, so it needs no priority of its own. A branch stays a block
// inside the new one: it runs its own finalizers before it aborts its siblings.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace control;

struct LowerRejoins : Pass<LabelledExits, PlainPar> {
  using Pass::Pass;

  const Stmt* rewrite(const ParOr& par) {
    Symbol* joined = freshLabel("joined");
    return parEndingIn(par.branches, joined, {make<Escape>(joined)});
  }

  const Stmt* rewrite(const ParAnd& par) {
    const auto count = static_cast<int64_t>(par.branches.size());
    const Type* narrow = numberType(count <= UINT8_MAX ? Number::U8 : Number::U32);
    const Type* wide = count <= UINT8_MAX ? intType() : narrow;
    Symbol* running = freshVariable("running", narrow);
    Symbol* joined = freshLabel("joined");
    const Exp* remaining = cast(name(running), wide);
    const Stmt* countDown = assign(running, cast(binary(remaining, BinaryOp::Subtract, integer(1, wide)), narrow));
    const Stmt* rejoin = ifThen(binary(remaining, BinaryOp::Equal, integer(0, wide)), {make<Escape>(joined)});
    return splice({declare(running), assign(running, integer(count, narrow)),
                   parEndingIn(par.branches, joined, {countDown, rejoin})});
  }

private:
  const Stmt* parEndingIn(List<Stmt> branches, Symbol* label, List<Stmt> ending) {
    Stmts ended;
    for (const Stmt* const& branch : branches) {
      const List<Stmt> own = statementsOf(branch);
      const Stmt* body = llvm::any_of(own, isTenant) ? branch : splice(own);
      ended.push_back(fallsThrough(branch) ? block({body, splice(ending)}) : branch);
    }
    return make<Labelled>(label, block({make<Par>(ended)}));
  }
};

} // namespace

CEU_PASS(LowerRejoins, "lower-rejoins", "Turns par/or and par/and into a plain par and an escape.");

} // namespace ceuc
