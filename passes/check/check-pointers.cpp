// check-pointers: Typed
//
//   var int&& p = &&x;
//   await 1s;
//   escape *p;           // error: what `p` points to may have ended during the `await`
//
// Other trails run at a yield, and may end whatever a pointer points to. So a pointer may be used only until the first
// yield after its declaration, in the order of the text, and never from a nested code. Values of native types that
// are not plain count as pointers, and so does a `data` that holds one.
//
// The await that gives a pointer its value does not count. Nor does the way back in a loop: warn-stale-pointers does.
#include "passes/check/scopes.hpp"

#include <llvm/Support/SaveAndRestore.h>

#include <optional>

namespace ceuc {
namespace {

struct CheckPointers : StatementCheck {
  using StatementCheck::StatementCheck;

  void enter(const Program& program) { references.emplace(program, false); }
  static const Stmt* replace(const Data& data) { return &data; }

  const Stmt* replace(const Var& variable) {
    if (isUsers(variable.name) && references->countsAsPointer(variable.type)) {
      pointers[variable.name] = {++clock, routine};
    }
    return &variable;
  }

  const Stmt* replace(const If& conditional) {
    check(conditional);
    return arms(conditional, {conditional.then, conditional.otherwise});
  }

  const Stmt* replace(const Until& until) {
    visit(until.wait);
    check(until);
    return &until;
  }

  const Stmt* replace(const Watching& watching) {
    for (const Stmt* wait : watching.waits) {
      check(*wait);
    }
    lastYield = {++clock, &watching};
    visit(watching.body);
    return &watching;
  }

  const Node* replaceAny(const Node& node) {
    const auto& statement = static_cast<const Stmt&>(node);
    check(statement);
    const unsigned start = clock;
    if (node.form->has(Yields)) {
      lastYield = {++clock, &statement};
    }
    if (is<Every>(&node)) {
      renewTargets(statement);
    }
    const llvm::SaveAndRestore<const Stmt*> inside(routine, isRoutine(&node) ? &statement : routine);
    const Moment before = lastYield;
    if (is<Par, ParAnd, ParOr>(&node)) {
      arms(statement, valueOf<List<Stmt>>(node, node.form->fields.front()));
    } else {
      visitChildren(statement);
    }
    if (isRoutine(&node) || is<SpawnBlock>(&node)) {
      lastYield = before;
    }
    if (lastYield.time > start) {
      renewTargets(statement);
    }
    return &statement;
  }

private:
  struct Moment {
    unsigned time = 0;
    /// For a yield, its statement; for a pointer, its code.
    const Stmt* place = nullptr;
  };

  const Stmt* arms(const Stmt& fork, List<Stmt> all) {
    const Moment before = lastYield;
    Moment latest = before;
    for (const Stmt* arm : all) {
      visit(arm);
      latest = lastYield.time > latest.time ? lastYield : latest;
      lastYield = before;
    }
    lastYield = latest;
    return &fork;
  }

  void check(const Stmt& statement) {
    if (!pointers.empty()) {
      forEachRead(statement, [this](const Name& name) { checkUse(name.symbol, name.loc); });
      forEachWrite(statement, [this](const Name& name) { checkUse(name.symbol, name.loc); });
    }
  }

  void checkUse(const Symbol* variable, Loc loc) {
    const auto found = pointers.find(variable);
    if (found == pointers.end() || (found->second.place == routine && found->second.time > lastYield.time)) {
      return;
    }
    const bool isOuter = found->second.place != routine;
    const Stmt& crossed = isOuter ? *routine : *lastYield.place;
    pointers.erase(found);
    const char* what = is<PointerType>(variable->type) ? "the pointer " : "a pointer in ";
    error(loc, "pointer-across-yield",
          what + quoted(variable) + " may dangle " + (isOuter ? "by the time this code runs" : "after a yield"))
        .note(headOf(crossed),
              isOuter ? "it is used from inside this body" : "other trails run at this " + wordFor(crossed))
        .note(variable->loc, is<NativeType>(variable->type)
                                 ? "it is declared here; declare its type `native/plain` if that holds no pointer"
                                 : "it is declared here; an alias, `var&`, may cross a yield");
  }

  void renewTargets(const Stmt& statement) {
    forEachWrite(statement, [this](const Name& name) {
      if (const auto found = pointers.find(name.symbol); found != pointers.end()) {
        found->second.time = ++clock;
      }
    });
  }

  std::optional<References> references;
  llvm::DenseMap<const Symbol*, Moment> pointers;
  Moment lastYield;
  unsigned clock = 0;
  const Stmt* routine = nullptr;
};

} // namespace

CEU_PASS(CheckPointers, "check-pointers", "Checks that no pointer is used after a yield.");

} // namespace ceuc
