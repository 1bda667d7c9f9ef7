// guard-loop-bounds: NoSpawnBlocks -> NoLoopBounds
//
//                          var u8 turns = 0;
//   loop/N do              loop do
//       BODY        ==>        if turns >= N then trap "loop ..."; end
//   end                        turns = turns + 1;
//                              BODY
//                          end
//
// Numeric loops and loops over a pool are counted in the same way. The guard stands at the start of the body, so a
// loop that ends after exactly N iterations passes, and `continue` cannot skip it.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct GuardLoopBounds : Pass<NoSpawnBlocks, NoLoopBounds> {
  using Pass::Pass;

  const Stmt* rewrite(const LoopBound& bounded) {
    const Type* type = counterType(bounded.bound);
    const auto* literal = as<IntLiteral>(bounded.bound);
    const Exp* bound = literal != nullptr ? integer(literal->value, type) : cast(bounded.bound, type);
    Symbol* turns = freshVariable("turns", type);
    const Stmt* trap = make<Trap>("loop overflow: its bound is {} iterations", {bound});
    const Stmt* guard = splice({ifThen(binary(name(turns), BinaryOp::GreaterEqual, bound), {trap}),
                                assign(turns, binary(name(turns), BinaryOp::Add, integer(1, type)))});
    return block({declare(turns), assign(turns, integer(0, type)), withGuard(bounded.loop, guard)});
  }

  /// The counter of a loop that awaits takes RAM.
  const Type* counterType(const Exp* bound) {
    const auto* literal = as<IntLiteral>(bound);
    if (literal == nullptr || literal->value < 0 || literal->value > INT32_MAX) {
      return isInteger(bound->type) ? bound->type : intType();
    }
    if (literal->value <= UINT8_MAX) {
      return numberType(Number::U8);
    }
    return numberType(literal->value <= UINT16_MAX ? Number::U16 : Number::U32);
  }

  template <class F> const Stmt* startWith(const F& loop, const Stmt* guard) {
    return with(loop, &F::body, block({guard, splice(statementsOf(loop.body))}));
  }

  const Stmt* withGuard(const Stmt* loop, const Stmt* guard) {
    if (const auto* plain = as<Loop>(loop)) {
      return startWith(*plain, guard);
    }
    if (const auto* numeric = as<NumericLoop>(loop)) {
      return startWith(*numeric, guard);
    }
    if (const auto* pool = as<PoolLoop>(loop)) {
      return startWith(*pool, guard);
    }
    // An extension has lowered its loop into a block, whose last loop is the one that the user wrote.
    if (!is<Block>(loop)) {
      return loop;
    }
    Stmts statements(statementsOf(loop).begin(), statementsOf(loop).end());
    for (const Stmt*& statement : llvm::reverse(statements)) {
      if (holds<Loop, NumericLoop, PoolLoop>(statement)) {
        statement = withGuard(statement, guard);
        break;
      }
    }
    return block(statements);
  }
};

} // namespace

CEU_PASS(GuardLoopBounds, "guard-loop-bounds", "Counts the iterations of loop/N, and traps on one too many.");

} // namespace ceuc
