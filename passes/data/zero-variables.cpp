// zero-variables: ExplicitCopies -> ExplicitZeros
//
//   var int total;             var int total = 0;
//   var int? best;      ==>    var int? best = nil;
//   var int x; x = 1;          var int x; x = 1;
//
// A variable of Céu starts as zero each time that its declaration is reached, and one of C does not. Records and arrays
// are those of earlier passes, which give them their values. Vectors are left to lower-vectors, which knows how little
// of one needs a value.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct ZeroVariables : Pass<ExplicitCopies, ExplicitZeros> {
  using Pass::Pass;

  /// How many nodes `assignedFirst` may look at, which keeps the pass linear.
  static constexpr int lookahead = 200;

  const Stmt* replace(const Function& function) { return function.name->internal ? &function : descend(function); }

  const Stmt* rewrite(const Block& whole) {
    Stmts statements;
    for (size_t i = 0; i < whole.statements.size(); ++i) {
      statements.push_back(whole.statements[i]);
      const auto* var = as<Var>(whole.statements[i]);
      int budget = lookahead;
      if (var != nullptr && needsZero(*var) && !assignedFirst(var->name, whole.statements.drop_front(i + 1), budget)) {
        const At position(*this, var->loc);
        statements.push_back(assign(var->name, is<OptionType>(var->type) ? typed<Nil>(var->type) : zero(var->type)));
      }
    }
    return statements.size() == whole.statements.size() ? &whole : block(statements);
  }

  static bool needsZero(const Var& var) {
    return !var.name->internal &&
           is<NumberType, BoolType, PointerType, NativeType, OptionType, DataType, AliasType>(var.type);
  }

  /// Whether the variable gets a value before anything can read it. Nothing in the list jumps within it.
  static bool assignedFirst(const Symbol* variable, List<Stmt> statements, int& budget) {
    for (const Stmt* statement : statements) {
      if (opensBy(variable, statement, budget)) {
        return true;
      }
      if (mentions(variable, statement, budget)) {
        return false;
      }
    }
    return false;
  }

  /// Whether the statement assigns the variable before it can read it or jump.
  static bool opensBy(const Symbol* variable, const Stmt* statement, int& budget) {
    const auto isIt = [&](const Exp* target) { return is<Name>(target) && the<Name>(target).symbol == variable; };
    if (const auto* store = as<Assign>(statement)) {
      return isIt(store->target) && !mentions(variable, store->value, budget);
    }
    if (const auto* wait = as<Await>(statement)) {
      return llvm::any_of(wait->targets, isIt) && !mentions(variable, wait->event, budget);
    }
    if (const auto* loop = as<Loop>(statement)) {
      return opensBy(variable, loop->body, budget);
    }
    for (const Stmt* inner : is<Block>(statement) ? statementsOf(statement) : List<Stmt>()) {
      if (--budget > 0 && opensBy(variable, inner, budget)) {
        return true;
      }
      if (!is<Var, Assign>(inner) || mentions(variable, inner, budget)) {
        break;
      }
    }
    return false;
  }

  /// True once the budget is spent.
  static bool mentions(const Symbol* variable, const Node* tree, int& budget) {
    bool found = false;
    walk(tree, [&](const Node& node) {
      forEachSymbol(node, [&](const Symbol* symbol, Shape /*shape*/) { found |= symbol == variable; });
      return --budget > 0 && !found;
    });
    return found || budget <= 0;
  }
};

} // namespace

CEU_PASS(ZeroVariables, "zero-variables", "Sets each variable to zero, unless it is assigned at once.");

} // namespace ceuc
