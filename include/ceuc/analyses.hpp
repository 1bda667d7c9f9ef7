// What a pass can ask about a program: what its statements touch, its control flow, where a variable is live, and who
// awaits or emits each event. They know the forms of `Typed`, and take any other by its traits and its fields.
#pragma once

#include "ceuc/compilation.hpp"
#include "ceuc/forms/common.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <vector>

namespace ceuc {

/// Where the statement stores: its `targets`, the target of an `Assign`, or the variable of a loop.
List<Exp> targetsOf(const Stmt& statement);
/// The statement's own expressions that are no targets. Those of the statements inside it are not its own.
void forEachOperand(const Stmt& statement, llvm::function_ref<void(const Exp&)> visit);
/// The statements directly inside it, in the order of its fields.
void forEachSubstatement(const Stmt& statement, llvm::function_ref<void(const Stmt&)> visit);

/// The variable, if the expression is all of one: `x` or `outer.x`, and not a field of it or what its alias names.
const Name* wholeVariable(const Exp* exp);
/// What a location is part of, or a pointer leads from: `x` for `&&x.items[2]`. Null for anything else.
const Exp* baseOf(const Exp* exp);
/// The end of the chain of `baseOf`: most often a `Name` or a `NativeName`.
const Exp* rootOf(const Exp* exp);

/// The names that the statement itself reads. Storing into a part of a variable reads the variable.
void forEachRead(const Stmt& statement, llvm::function_ref<void(const Name&)> visit);
/// The variables that the statement itself assigns whole, or binds.
void forEachWrite(const Stmt& statement, llvm::function_ref<void(const Name&)> visit);

/// The paths that control may take. No condition counts as constant. The body of each code is a graph of its own; a
/// finalizer's branches off where it is armed, and leads nowhere.
class ControlFlow {
public:
  /// Steps are numbered in the order of the text, so only the way back to the start of a loop leads to a lower number.
  using Index = uint32_t;

  enum class Kind : uint8_t {
    /// Starts a statement, and does its reads.
    Enter,
    /// Ends a statement, and does its writes. For a loop, it starts an iteration.
    Store,
    /// The same, after other trails may have run.
    Resume,
    /// Where paths meet, at the end of a statement or at the start of a loop.
    Meet,
    /// The end of a `par/and`, which waits for all its predecessors.
    Rejoin,
  };
  struct Step {
    const Stmt* statement;
    Kind kind;
    llvm::SmallVector<Index, 2> next;
    llvm::SmallVector<Index, 2> previous;
  };
  struct Access {
    Index step;
    const Name* name;
  };
  struct Variable {
    /// The step of its `Var`, or of the code whose parameter it is.
    Index declared = 0;
    /// The first step after its block.
    Index ended = 0;
    /// In the order of the steps. What a nested code does through `outer` is among them.
    std::vector<Access> reads;
    std::vector<Access> writes;

    /// Null if the step has none.
    const Name* readAt(Index step) const;
    const Name* writeAt(Index step) const;
  };
  /// A loop's steps run from `head`, where each iteration is decided on, up to `end`, which follows the loop.
  struct Cycle {
    Index head = 0;
    Index end = 0;
  };

  explicit ControlFlow(const Program& program);

  /// The first step from `start` on, and below `end`, for which `found` holds, along steps for which `passes` holds.
  /// Gives the path to it, without `start`; empty if there is none. A `Rejoin` is passed only from all its branches.
  std::vector<Index> search(Index start, Index end, llvm::function_ref<bool(Index)> passes,
                            llvm::function_ref<bool(Index)> found) const;

  std::vector<Step> steps;
  /// In the order of their declarations.
  llvm::MapVector<const Symbol*, Variable> variables;
  llvm::DenseMap<const Stmt*, Cycle> loops;
};

/// The program's control flow, built once for as long as the tree stays the same.
const ControlFlow& controlFlowOf(Compilation& compilation, const Program& program);

/// Where one variable is live: some path leads from there to a read of it, with no write of all of it on the way. It
/// costs in proportion to the steps where it is.
class Liveness {
public:
  Liveness(const ControlFlow& flow, const Symbol* variable);

  /// A read that may see the value which the variable has after the step; null if it is not live there.
  const Name* readAfter(ControlFlow::Index step) const { return reads.lookup(step); }
  /// The steps after which it is live.
  const llvm::MapVector<ControlFlow::Index, const Name*>& steps() const { return reads; }

private:
  llvm::MapVector<ControlFlow::Index, const Name*> reads;
};

/// Who awaits or emits one event, in the order of the text. `every`, `watching` and `pause/if` await.
struct AwaitsAndEmits {
  std::vector<const Stmt*> awaits;
  std::vector<const Stmt*> emits;
};
/// By input, output, internal event or field. An alias has an entry of its own, and timers are under null.
llvm::MapVector<const Symbol*, AwaitsAndEmits> eventUsesOf(const Node* tree);

} // namespace ceuc
