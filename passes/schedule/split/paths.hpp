// Keeps track, for `split-at-awaits`, of the paths that reach a statement. They may be in several functions, and are
// joined in a new one only when there is code to follow.
#pragma once

#include "passes/schedule/split/statements.hpp"

namespace ceuc::schedule {

struct SplitPaths : SplitStatements {
  using SplitStatements::SplitStatements;

protected:
  ~SplitPaths() = default;

  /// Adds a statement to the paths in `ends`, and leaves there those that come out of it.
  virtual void split(const Stmt* statement) = 0;

  /// An arm that does not halt runs on into what follows the whole statement, which `build` makes from the new arms.
  void splitArms(List<Stmt> arms, llvm::function_ref<const Stmt*(List<Stmt>)> build) {
    const Cursor outer = machine().cursor;
    llvm::SmallVector<Cursor> after;
    Stmts done;
    bool runsOn = false;
    for (const Stmt* arm : arms) {
      Stmts statements;
      ends = {{outer.routine, &statements}};
      split(arm);
      for (const Cursor& end : ends) {
        if (end.statements == &statements) {
          runsOn = true;
        } else {
          after.push_back(end);
        }
      }
      done.push_back(arm != nullptr ? block(statements) : nullptr);
    }
    outer.statements->push_back(build(done));
    if (runsOn) {
      after.push_back(outer);
    }
    ends = after;
  }

  void begin(Symbol* function) {
    machine().begin(function);
    ends = {machine().cursor};
  }

  /// Ends each path that reaches this point with a last statement.
  void endAll(llvm::function_ref<const Stmt*()> last) {
    for (const Cursor& end : ends) {
      machine().cursor = end;
      const Stmt* statement = last();
      machine().add(statement);
      if (end.statements != &end.routine->body && control::fallsThrough(statement)) {
        machine().add(make<Return>());
      }
    }
    ends.clear();
  }

  void halt() {
    endAll([&] { return setState(*this, machine().cell(running), state::Held); });
  }

  void continueIn(Symbol* function) {
    endAll([&] { return jumpTo(function); });
    begin(function);
  }

  /// Puts the cursor where all paths to this point meet. False if there are none.
  bool reach() {
    if (ends.size() > 1) {
      continueIn(machine().newFunction("join"));
    }
    if (!ends.empty()) {
      machine().cursor = ends.front();
    }
    return !ends.empty();
  }

  /// The paths that reach the statement being split.
  llvm::SmallVector<Cursor> ends;
};

} // namespace ceuc::schedule
