// Questions about statements that the passes of this stage share.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/aborts.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

namespace ceuc::control {

/// Whether the trail that runs the tree may halt in it.
inline bool halts(const Node* tree) { return holds<Await, AwaitWhen, AwaitForever, Par, ParAnd, ParOr, Run>(tree); }

/// A *tenant* of a block is something that must be ended with it.
inline bool isTenant(const Node* node) { return is<Finalize, Anchor, Place, Toggle>(node); }
inline bool holdsTenant(const Node* tree) { return holds<Finalize, Anchor, Place, Toggle>(tree); }

/// Whether the tree may run other trails, and then go on.
inline bool wakes(const Node* tree) { return holds<Emit, EmitPassing, EmitInput, RunTimers, Start, Finish>(tree); }

/// False only if control surely never reaches the next statement.
bool fallsThrough(const Stmt* statement);

/// The main program, which follows the declarations.
inline const Stmt* mainOf(const Program& program) { return statementsOf(program.body).back(); }
/// The program with `main` in its place, after some more declarations.
const Program* withMain(Builder& builder, const Program& program, List<Stmt> declarations, const Stmt* main);

/// The process whose instance has this type, or is pointed to by it.
Symbol* processOf(const Type* type);

/// A finalizer is *loud* if it can run other trails, so that anything may happen in the middle of a sweep. Most
/// programs have none, and their sweeps are straight code.
class Loudness {
public:
  explicit Loudness(const Program& program);

  bool anywhere() const { return any; }
  /// Whether aborting an instance may run a loud finalizer.
  bool ofProcess(const Symbol* process) const { return loudProcesses.contains(process); }
  /// Whether a finalizer with this body is loud.
  bool ofFinalizer(const Stmt* body) const;
  /// Whether aborting the tree may run a loud finalizer.
  bool ofRegion(const Node* tree);

private:
  bool any = false;
  llvm::DenseSet<const Symbol*> loudProcesses;
  llvm::DenseMap<const Node*, bool> regions;
};

} // namespace ceuc::control
