// desugar-spawn-blocks: NoBlockValues -> NoSpawnBlocks
//
//                              par/or do
//   spawn do                       do BODY end
//       BODY            ==>        await FOREVER;
//   end                        with
//   REST                           REST           // of the enclosing block
//                              end
//
// A branch runs until it halts before the next one starts, as a spawned block does, and the end of REST aborts BODY.
// BODY keeps a block of its own, so that its finalizers run when it ends. Spawns in a row share one `par/or`.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

struct DesugarSpawnBlocks : Pass<NoBlockValues, NoSpawnBlocks> {
  using Pass::Pass;
  using Absorbed = Forms<SpawnBlock>;

  /// Works from the end, so that each REST is finished when its spawn is met.
  const Stmt* rewrite(const Block& whole) {
    List<Stmt> left = whole.statements;
    const Stmt* nested = nullptr;
    while (true) {
      const List<Stmt> rest = takeBack(left, [](const Stmt* statement) { return !is<SpawnBlock>(statement); });
      if (left.empty() && nested == nullptr) {
        return &whole;
      }
      const Stmt* last = block({splice(rest), nested});
      if (left.empty()) {
        return last;
      }
      const List<Stmt> spawns = takeBack(left, [](const Stmt* statement) { return is<SpawnBlock>(statement); });
      const At position(*this, spawns.front()->loc);
      Stmts branches;
      for (const Stmt* spawn : spawns) {
        branches.push_back(neverEnding(the<SpawnBlock>(spawn).body));
      }
      branches.push_back(last);
      nested = make<ParOr>(branches);
    }
  }

  static List<Stmt> takeBack(List<Stmt>& from, llvm::function_ref<bool(const Stmt*)> wanted) {
    const auto count = static_cast<size_t>(llvm::find_if_not(llvm::reverse(from), wanted) - from.rbegin());
    const List<Stmt> taken = from.take_back(count);
    from = from.drop_back(count);
    return taken;
  }

  const Stmt* neverEnding(const Stmt* body) {
    const List<Stmt> statements = statementsOf(body);
    if (!statements.empty() && statements.back()->form->has(Jumps)) {
      return body;
    }
    return block({body, make<AwaitForever>()});
  }
};

} // namespace

CEU_PASS(DesugarSpawnBlocks, "desugar-spawn-blocks", "Puts a spawned block beside the rest of its block, in a par/or.");

} // namespace ceuc
