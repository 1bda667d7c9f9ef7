// drop-dead-stores: Low -> Low
//
//   state = 1;
//   count = count + 1;          ==>    count = count + 1;
//   state = 2;                         state = 2;
//
// Walks each function backwards, with the variables that are certain to be overwritten before they are read. A call may
// read any global, and so may whoever runs after a `return`. Variables that escape are left alone.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/usage.hpp"

#include <optional>

namespace ceuc {
namespace {

struct DropDeadStores : Pass<Low> {
  using Pass::Pass;

  using Variables = llvm::SmallVector<const Symbol*, 8>;
  /// Keeps the cost of a branch bounded.
  static constexpr size_t mostVariables = 16;

  void enter(const Program& program) { usage.emplace(compilation, program); }

  const Stmt* replace(const Function& function) {
    dead.clear();
    const Stmt* body = backwards(function.body);
    return body == function.body ? &function : with(function, &Function::body, body);
  }

  const Stmt* backwards(const Stmt* statement) {
    if (statement == nullptr) {
      return nullptr;
    }
    const At position(*this, statement->loc);
    if (const auto* whole = as<Block>(statement)) {
      return backwardsThrough(*whole);
    }
    if (const auto* choice = as<If>(statement)) {
      return backwardsThrough(*choice);
    }
    if (const auto* labelled = as<Labelled>(statement)) {
      deadAfter[labelled->label] = dead;
      return withBody(*labelled);
    }
    if (const auto* loop = as<Loop>(statement)) {
      deadAfter[loop->label] = std::exchange(dead, {});
      return withBody(*loop);
    }
    if (const auto* store = as<Assign>(statement); store != nullptr && is<Name>(store->target)) {
      return backwardsThrough(*store);
    }
    if (is<Leave, Break>(statement)) {
      dead = deadAfter.lookup(is<Leave>(statement) ? the<Leave>(statement).label : the<Break>(statement).label);
    } else if (is<Return, Switch>(statement)) {
      dead.clear();
    } else {
      read(statement);
    }
    return statement;
  }

  const Stmt* backwardsThrough(const Block& whole) {
    Stmts statements(whole.statements.begin(), whole.statements.end());
    for (const Stmt* statement : whole.statements) {
      if (const auto* var = as<Var>(statement)) {
        kill(var->name);
      }
    }
    for (const Stmt*& statement : llvm::reverse(statements)) {
      statement = backwards(statement);
    }
    return whole.statements.equals(statements) ? &whole : block(statements);
  }

  const Stmt* backwardsThrough(const If& choice) {
    Variables other = dead;
    const Stmt* then = backwards(choice.then);
    std::swap(dead, other);
    const Stmt* otherwise = backwards(choice.otherwise);
    llvm::erase_if(dead, [&](const Symbol* variable) { return !llvm::is_contained(other, variable); });
    read(choice.test);
    return then == choice.then && otherwise == choice.otherwise ? &choice : make<If>(choice.test, then, otherwise);
  }

  const Stmt* backwardsThrough(const Assign& store) {
    const Symbol* variable = variableOf(store.target);
    if (llvm::is_contained(dead, variable) && !hasEffects(store.value)) {
      count("stores");
      return nullptr;
    }
    kill(variable);
    read(store.value);
    return &store;
  }

  template <class F> const Stmt* withBody(const F& node) {
    const Stmt* body = backwards(node.body);
    return body == node.body ? &node : with(node, &F::body, body);
  }

  void kill(const Symbol* variable) {
    if ((*usage)[variable].escapes || llvm::is_contained(dead, variable)) {
      return;
    }
    if (dead.size() == mostVariables) {
      dead.erase(dead.begin());
    }
    dead.push_back(variable);
  }

  void read(const Node* tree) {
    if (usage->runsFunctions(tree)) {
      llvm::erase_if(dead, [&](const Symbol* variable) { return (*usage)[variable].global; });
    }
    if (!dead.empty()) {
      forEach<Name>(tree, [&](const Name& variable) { llvm::erase_value(dead, variable.symbol); });
    }
  }

  std::optional<Usage> usage;
  Variables dead;
  llvm::DenseMap<const Symbol*, Variables> deadAfter;
};

} // namespace

CEU_PASS(DropDeadStores, "drop-dead-stores", "Drops a store that is overwritten before anything can read it.");

} // namespace ceuc
