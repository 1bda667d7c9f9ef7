// Builds the small pieces of code that the scheduler's passes share.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/schedule.hpp"

namespace ceuc::schedule {

const Stmt* setState(Builder& builder, const Exp* trail, int64_t value);
const Exp* hasState(Builder& builder, const Exp* trail, int64_t value);
const Exp* lacksState(Builder& builder, const Exp* trail, int64_t value);
/// Whether a location is a variable or a field that holds a trail's state.
bool isCell(const Exp* location);
bool isState(const Exp* value, int64_t state);
const Exp* isNull(Builder& builder, const Exp* pointer);

/// A call of a function that runs in `frame`, which may be null.
const Exp* callIn(Builder& builder, Symbol* function, const Exp* frame, List<Exp> arguments = {});
/// A variable of the main program if `frame` is null, and otherwise a field of the record that it points to.
const Exp* memberOf(Builder& builder, const Exp* frame, Symbol* member);
/// Another variable of the frame that holds a trail's cell.
const Exp* besideTrail(Builder& builder, const Exp* trail, Symbol* member);
/// The variable or field that a location is, or null.
Symbol* symbolOf(const Exp* location);
/// The record that a frame points to; null for the main program.
Symbol* recordOf(const Exp* frame);
/// The record of the instances in a pool.
Symbol* recordOf(const Locate& pool);

/// The record that a function's first parameter points to, if any: its frame, if it runs in one.
Symbol* frameRecordOf(const Function& function);

/// A symbol for a function, which gives nothing unless a result is named.
Symbol* freshFunction(Builder& builder, const llvm::Twine& name, const Type* result = nullptr);
const Stmt* defineFunction(Builder& builder, Symbol* function, llvm::ArrayRef<Symbol*> parameters, List<Stmt> body);
/// A new variable for each value of an event.
llvm::SmallVector<Symbol*> freshValues(Builder& builder, const Type* event);
Exps namesOf(Builder& builder, llvm::ArrayRef<Symbol*> variables);
/// Stands for an emit that wakes nothing: evaluates just the arguments that have effects.
const Stmt* discard(Builder& builder, List<Exp> arguments);
/// `loop do if stop then break; end body end`
const Stmt* loopUntil(Builder& builder, const Exp* stop, List<Stmt> body);

/// The program with more declarations at its end.
const Program* withDeclarations(Builder& builder, const Program& program, List<Stmt> declarations);
/// The program with a statement at the end of each function through which the host starts a reaction.
const Program* afterEachReaction(Builder& builder, const Program& program, const Stmt* statement);

} // namespace ceuc::schedule
