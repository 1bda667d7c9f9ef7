// simplify-control: Low -> Low
//
//   do/return                                 if a then x = 1; else x = 2; end
//       if a then x = 1; leave/return; end
//       x = 2; leave/return;           ==>
//   end
//   if b then else F(); end                   if not b then F(); end
//   if c then if d then G(); end end          if c and d then G(); end
//
// A `leave` or a `return` that would only go where control goes anyway is dropped, and then its label if it was the
// last. A short block that declares no array or record, and has no C statement, is merged into its parent, which brings
// statements side by side for the passes that follow.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/usage.hpp"

namespace ceuc {
namespace {

using namespace tune;

struct SimplifyControl : Pass<Low> {
  using Pass::Pass;

  /// How many early exits in a row may become nested `else` arms.
  static constexpr unsigned deepest = 3;
  /// Merging a longer block would make deep nesting quadratic.
  static constexpr size_t longest = 64;

  void enter(const Leave& jump) { ++jumps[jump.label]; }

  const Stmt* rewrite(const Block& whole) {
    if (llvm::none_of(whole.statements, merges)) {
      return &whole;
    }
    Stmts statements;
    for (const Stmt* statement : whole.statements) {
      llvm::append_range(statements, merges(statement) ? statementsOf(statement) : List<Stmt>(statement));
    }
    return block(statements);
  }

  static bool merges(const Stmt* statement) {
    const auto needsScope = [](const Stmt* inner) {
      return is<NativeStatement>(inner) || (is<Var>(inner) && is<RecordType, ArrayType>(the<Var>(inner).type));
    };
    return is<Block>(statement) && statementsOf(statement).size() <= longest &&
           llvm::none_of(statementsOf(statement), needsScope);
  }

  const Stmt* rewrite(const If& choice) { return simplest(choice); }

  const Stmt* simplest(const If& choice) {
    const List<Stmt> then = statementsOf(choice.then);
    if (!statementsOf(choice.otherwise).empty()) {
      return then.empty() ? simplest(*make<If>(negate(choice.test), choice.otherwise)) : &choice;
    }
    if (then.empty() && !hasEffects(choice.test)) {
      return splice({});
    }
    const auto* inner = then.size() == 1 ? as<If>(then.front()) : nullptr;
    if (inner != nullptr && inner->otherwise == nullptr && !hasEffects(inner->test) && !hasEffects(choice.test) &&
        is<BoolType>(inner->test->type) && is<BoolType>(choice.test->type)) {
      return make<If>(binary(choice.test, BinaryOp::And, inner->test), inner->then);
    }
    return choice.otherwise == nullptr ? &choice : make<If>(choice.test, choice.then);
  }

  const Stmt* rewrite(const Labelled& labelled) {
    const Stmt* body = withoutLastJump(labelled.body, labelled.label, 0);
    if (jumps.lookup(labelled.label) == 0) {
      return body;
    }
    return body == labelled.body ? &labelled : with(labelled, &Labelled::body, body);
  }

  const Stmt* rewrite(const Function& function) {
    const Stmt* body = is<NoneType>(function.type) ? withoutLastJump(function.body, nullptr, deepest) : function.body;
    return body == function.body ? &function : with(function, &Function::body, body);
  }

  /// With no label, the jump is a `return`.
  static bool isJump(const Stmt* statement, const Symbol* label) {
    return label != nullptr ? is<Leave>(statement) && the<Leave>(statement).label == label : is<Return>(statement);
  }

  /// The statement's end is where the jump goes.
  const Stmt* withoutLastJump(const Stmt* statement, const Symbol* label, unsigned depth) {
    if (!holds<Leave, Return>(statement)) {
      return statement;
    }
    if (isJump(statement, label)) {
      --jumps[label];
      return splice({});
    }
    if (const auto* choice = as<If>(statement)) {
      const Stmt* then = withoutLastJump(choice->then, label, depth);
      const Stmt* otherwise = withoutLastJump(choice->otherwise, label, depth);
      const bool unchanged = then == choice->then && otherwise == choice->otherwise;
      return unchanged ? choice : simplest(*make<If>(choice->test, then, otherwise));
    }
    if (!is<Block>(statement)) {
      return statement;
    }
    const List<Stmt> statements = statementsOf(statement);
    for (size_t i = 0; depth < deepest && i + 1 < statements.size(); ++i) {
      const auto* early = as<If>(statements[i]);
      if (early != nullptr && early->otherwise == nullptr && !statementsOf(early->then).empty() &&
          isJump(statementsOf(early->then).back(), label)) {
        const Stmt* both = make<If>(early->test, early->then, block(statements.drop_front(i + 1)));
        return block({splice(statements.take_front(i)), withoutLastJump(both, label, depth + 1)});
      }
    }
    const Stmt* last = withoutLastJump(statements.back(), label, depth);
    return last == statements.back() ? statement : block({splice(statements.drop_back()), last});
  }

  /// How many `leave`s aim at each label.
  llvm::DenseMap<const Symbol*, int> jumps;
};

} // namespace

CEU_PASS(SimplifyControl, "simplify-control",
         "Removes jumps to the next statement, empty branches, and blocks that serve nothing.");

} // namespace ceuc
