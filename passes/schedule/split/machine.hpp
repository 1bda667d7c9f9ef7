// The functions and cells that `split-at-awaits` makes for one process, or for the main program.
#pragma once

#include "ceuc/traverse.hpp"
#include "passes/schedule/trails.hpp"

#include <deque>

namespace ceuc::schedule {

/// A function that is being written.
struct Routine {
  Symbol* name = nullptr;
  /// The frame, which is null in the main program, and then any others.
  llvm::SmallVector<Symbol*, 2> parameters;
  /// The first parameter's name, which all its uses share.
  const Exp* frame = nullptr;
  /// Its own copy of each variable whose block was cut into several functions.
  Renaming copies;
  Stmts locals;
  Stmts body;
  Loc loc;
};

/// Somewhere that control reaches, and code can be added: the end of a function, or of an arm of an `if`.
struct Cursor {
  Routine* routine = nullptr;
  Stmts* statements = nullptr;
};

class Machine {
public:
  /// `owner` is null for the main program.
  Machine(Builder& target, Symbol* owner);

  /// Named after the process.
  Symbol* newFunction(const llvm::Twine& name, const Type* result = nullptr);
  /// A variable of the frame, for the state of a trail, a finalizer, a toggle or a sweep.
  Symbol* newCell(const llvm::Twine& name, const Type* type = nullptr);
  /// Starts a function, and moves the cursor there.
  Routine& begin(Symbol* function);
  /// Writes a whole function, and puts the cursor back.
  void define(Symbol* function, llvm::function_ref<void()> write);
  void add(const Stmt* statement) const { cursor.statements->push_back(statement); }

  /// The pointer to the instance, in the function at the cursor. Null in the main program.
  const Exp* frame() const { return cursor.routine->frame; }
  const Exp* cell(Symbol* variable) const { return cellOf(frame(), variable); }
  const Exp* cellOf(const Exp* instance, Symbol* variable) const;
  const Stmt* call(Symbol* function) const;
  /// `if not active(trail) then return; end`
  const Stmt* returnUnlessActive(Symbol* trail) const;

  void appendFunctions(Stmts& declarations) const;

  Builder& builder;
  Symbol* const process;
  Cursor cursor;
  Stmts cells;

private:
  const Type* pointer = nullptr;
  std::deque<Routine> routines;
};

} // namespace ceuc::schedule
