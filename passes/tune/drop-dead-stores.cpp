// drop-dead-stores: Low -> Low
//
//   state = 1;
//   count = count + 1;          ==>    count = count + 1;
//   state = 2;                         state = 2;
//
// Walks each function backwards, with the variables that are certain to be overwritten before they are read. A call may
// read any global or field, and so may whoever runs after a `return`. Variables that escape are left alone.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/cells.hpp"

#include <optional>

namespace ceuc {
namespace {

using namespace tune;

struct DropDeadStores : Pass<Low> {
  using Pass::Pass;

  using Cells = llvm::SmallVector<Cell, 8>;
  /// Keeps the cost of a branch bounded.
  static constexpr size_t mostCells = 16;

  void enter(const Program& program) { usage.emplace(compilation, program, Usage::Detail::Escapes); }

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
    if (const auto* store = as<Assign>(statement); store != nullptr) {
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
        overwrite({nullptr, var->name, nullptr, false});
      }
    }
    for (const Stmt*& statement : llvm::reverse(statements)) {
      statement = backwards(statement);
    }
    return whole.statements.equals(statements) ? &whole : block(statements);
  }

  const Stmt* backwardsThrough(const If& choice) {
    Cells other = dead;
    const Stmt* then = backwards(choice.then);
    std::swap(dead, other);
    const Stmt* otherwise = backwards(choice.otherwise);
    llvm::erase_if(dead, [&](const Cell& cell) { return !llvm::is_contained(other, cell); });
    read(choice.test);
    return then == choice.then && otherwise == choice.otherwise ? &choice : make<If>(choice.test, then, otherwise);
  }

  const Stmt* backwardsThrough(const Assign& store) {
    const bool isScalar = is<NumberType, BoolType, PointerType>(store.target->type);
    const std::optional<Cell> cell = isScalar ? Cell::of(store.target, *usage) : std::nullopt;
    if (cell && llvm::is_contained(dead, *cell) && !hasEffects(store.value)) {
      count("stores");
      return nullptr;
    }
    // Before this store, a pointer led to other cells.
    llvm::erase_if(dead,
                   [&](const Cell& other) { return other.field != nullptr && other.root == variableOf(store.target); });
    if (cell) {
      overwrite(*cell);
    }
    readWithin(*store.target);
    read(store.value);
    return &store;
  }

  template <class F> const Stmt* withBody(const F& node) {
    const Stmt* body = backwards(node.body);
    return body == node.body ? &node : with(node, &F::body, body);
  }

  void overwrite(const Cell& cell) {
    if (llvm::is_contained(dead, cell)) {
      return;
    }
    if (dead.size() == mostCells) {
      dead.erase(dead.begin());
    }
    dead.push_back(cell);
  }

  void read(const Node* tree) {
    if (dead.empty()) {
      return;
    }
    if (is<Call, CallIndirect, EmitOutput>(tree) && usage->runsFunctions(tree)) {
      llvm::erase_if(dead, [](const Cell& cell) { return cell.shared; });
    }
    if (is<Name, Field, Deref, Element>(tree)) {
      const auto* place = static_cast<const Exp*>(tree);
      const bool isPointer = is<Name>(place) && is<PointerType>(place->type);
      llvm::erase_if(dead,
                     [&](const Cell& cell) { return cell.dependsOn(place) && (!isPointer || cell.field == nullptr); });
    }
    readWithin(*tree);
  }

  /// The pointers and indices that lead to a place, or else the operands.
  void readWithin(const Node& node) {
    const Exp* outer = is<Field, Element>(&node) ? enclosingPlace(static_cast<const Exp*>(&node)) : nullptr;
    forEachChild(node, [&](const Node& child) {
      if (&child == outer && is<Name, Field, Deref, Element>(outer)) {
        readWithin(child);
      } else if (child.form->sort == Sort::Exp) {
        read(&child);
      }
    });
  }

  std::optional<Usage> usage;
  Cells dead;
  llvm::DenseMap<const Symbol*, Cells> deadAfter;
};

} // namespace

CEU_PASS(DropDeadStores, "drop-dead-stores", "Drops a store that is overwritten before anything can read it.");

} // namespace ceuc
