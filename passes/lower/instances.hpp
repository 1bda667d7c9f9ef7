// What the passes of this stage say about instances, and the small statements that they all build.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/languages/lower.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

namespace ceuc::lower {

using SymbolSet = llvm::DenseSet<const Symbol*>;
using SymbolGraph = llvm::DenseMap<const Symbol*, llvm::SmallVector<const Symbol*, 2>>;

/// The seeds, and all that the edges lead to from them.
SymbolSet reachable(const SymbolGraph& edges, SymbolSet seeds);

/// Visits the nodes of some forms, each with the code or process that it stands in: null for the main program.
void forEachOwned(const Node* tree, FormSet forms, llvm::function_ref<void(const Node&, Symbol* owner)> visit);

/// The process of an instance or a pool, or of a pointer, an alias or an option that leads to one. Null for any other.
Symbol* processOf(const Type* type);

const Type* instancePointer(Builder& builder, Symbol* process);
/// A pointer to the instance that a handle names. It traps if the handle is not set.
const Exp* pointerOf(Builder& builder, const Exp* handle);
/// A handle of the given type, optional or not, to the instance at a pointer.
const Exp* handleTo(Builder& builder, const Exp* pointer, const Type* type);

/// The process with more fields, and with statements at the start of its body.
const Process* extended(Builder& builder, const Process& process, List<Stmt> fields, List<Stmt> prologue = {});

/// An `s64`.
const Exp* microsecondsOf(Builder& builder, const Duration& duration);
/// `var T variable; variable = value;`
const Stmt* define(Builder& builder, Symbol* variable, const Exp* value);
const Exp* isNull(Builder& builder, const Exp* pointer);
/// `loop do if finished then break; end body end`
const Stmt* loopUntil(Builder& builder, const Exp* finished, List<Stmt> body);
/// `do finalize with body end`
const Stmt* finalizer(Builder& builder, List<Stmt> body);
/// Declares the function, whose symbol has the type of its result. Null parameters are left out.
const Stmt* declareFunction(Builder& builder, Symbol* function, llvm::ArrayRef<Symbol*> parameters, List<Stmt> body);
/// Declares the struct. Null fields are left out.
const Stmt* declareStruct(Builder& builder, Symbol* record, llvm::ArrayRef<Symbol*> fields);

} // namespace ceuc::lower
