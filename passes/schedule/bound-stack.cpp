// bound-stack: NoEvents -> NoJumps
//
//   jump f();            ==>      f(); return;
//   jump/again g();      ==>      t = held; pending = 1; return;        if g may still be on the stack
//   active(t)            ==>      is_active(&&t)                        runs what is pending while t is active
//
// Going round a loop is a call, so `loop do par/or do await e; with emit e; end end` would never return. Such a jump,
// and one that ends a long chain, is left for the nearest caller that still has work to do, and the aborted callers
// above that one unwind first. Only emits that are still alive nest on the stack.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/calls.hpp"
#include "passes/schedule/trails.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

#include <algorithm>

namespace ceuc {
namespace {

using namespace schedule;

constexpr unsigned longestChain = 128;

/// A function that goes round a loop by itself needs no call.
bool repeatsItself(const Jump& jump, const Symbol* function) { return jump.again && jump.function == function; }

llvm::DenseSet<const Jump*> jumpsToDefer(const CallGraph& graph) {
  llvm::DenseSet<const Jump*> deferred;
  std::vector<unsigned> depths(graph.vertices().size());
  const auto depthOf = [&](const CallGraph::Vertex& vertex) -> unsigned& {
    return depths[&vertex - graph.vertices().data()];
  };
  for (const CallGraph::Vertex& caller : graph.vertices()) {
    const unsigned depth = depthOf(caller) + 1;
    llvm::SmallVector<const CallGraph::Vertex*> called(caller.callees.begin(), caller.callees.end());
    for (const Jump* jump : caller.jumps) {
      const CallGraph::Vertex& target = graph.of(jump->function);
      if (jump->again ? target.component == caller.component : depth >= longestChain) {
        called.erase(llvm::find(called, &target));
        if (!repeatsItself(*jump, caller.function->name)) {
          deferred.insert(jump);
        }
      }
    }
    for (const CallGraph::Vertex* callee : called) {
      depthOf(*callee) = std::max(depthOf(*callee), depth);
    }
  }
  return deferred;
}

/// The functions after a call of which something may be pending.
llvm::DenseSet<const Symbol*> functionsThatDefer(const CallGraph& graph, const llvm::DenseSet<const Jump*>& deferred) {
  llvm::DenseSet<const Symbol*> found;
  graph.forEachComponent([&](llvm::ArrayRef<const CallGraph::Vertex*> members) {
    bool defers = false;
    for (const CallGraph::Vertex* member : members) {
      defers = defers || llvm::any_of(member->jumps, [&](const Jump* jump) { return deferred.contains(jump); });
      for (const CallGraph::Vertex* callee : member->callees) {
        defers = defers || found.contains(callee->function->name);
      }
    }
    for (const CallGraph::Vertex* member : members.take_front(defers ? members.size() : 0)) {
      found.insert(member->function->name);
    }
  });
  return found;
}

struct BoundStack : Pass<NoEvents, NoJumps> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    const CallGraph graph(program);
    deferred = jumpsToDefer(graph);
    if (deferred.empty()) {
      return descend(program);
    }
    count("deferred jumps", deferred.size());
    deferring = functionsThatDefer(graph, deferred);
    pending = freshVariable("pending", numberType(Number::Uint));
    pendingFrame = freshVariable("pending_frame", pointerTo(noneType()));
    runPending = freshFunction(*this, "run_pending");
    isActive = freshFunction(*this, "is_active", boolType());
    const Program* lowered = descend(program);
    return withDeclarations(*this, *lowered,
                            {declare(pending), declare(pendingFrame), defineRunPending(), defineIsActive()});
  }

  void enter(const Function& function) {
    current = function.name;
    again = nullptr;
  }
  const Stmt* rewrite(const Function& function) {
    if (again != nullptr) {
      const Stmt* turn = make<Labelled>(again, block({splice(statementsOf(function.body)), make<Return>()}));
      return with(function, &Function::body, block({make<Loop>(freshLabel(""), block({turn}))}));
    }
    const List<Stmt> body = statementsOf(function.body);
    const bool endsBare = !body.empty() && is<Return>(body.back()) && the<Return>(body.back()).value == nullptr;
    return endsBare ? with(function, &Function::body, block(body.drop_back())) : &function;
  }

  const Stmt* replace(const Jump& jump) {
    if (repeatsItself(jump, current)) {
      again = again != nullptr ? again : freshLabel("again");
      return make<Leave>(again);
    }
    if (!deferred.contains(&jump)) {
      return splice({make<Evaluate>(callIn(*this, jump.function, jump.frame)), make<Return>()});
    }
    const auto entry = targets.insert({jump.function, &jump}).first;
    const int64_t number = entry - targets.begin() + 1;
    const Stmt* keepFrame =
        jump.frame != nullptr ? assign(pendingFrame, cast(jump.frame, pendingFrame->type)) : nullptr;
    return splice({setState(*this, jump.trail, state::Held), assign(pending, integer(number, pending->type)), keepFrame,
                   make<Return>()});
  }

  const Exp* rewrite(const IsActive& test) {
    return deferring.contains(current) ? callIn(*this, isActive, addressOf(test.trail))
                                       : hasState(*this, test.trail, state::Active);
  }

  const Stmt* rewrite(const Settle& /*settle*/) {
    return deferring.contains(current) ? runPendingUntil(nonePending()) : splice({});
  }

private:
  const Exp* nonePending() { return binary(name(pending), BinaryOp::Equal, zero(pending->type)); }
  const Stmt* runPendingUntil(const Exp* stop) {
    return loopUntil(*this, stop, {make<Evaluate>(make<Call>(runPending))});
  }

  const Stmt* defineRunPending() {
    llvm::SmallVector<const Part*> cases;
    for (const auto& [function, jump] : targets) {
      const Exp* frame = jump->frame != nullptr ? cast(name(pendingFrame), jump->frame->type) : nullptr;
      const Stmt* body = block({assign(pending, zero(pending->type)),
                                setState(*this, memberOf(*this, frame, symbolOf(jump->trail)), state::Active),
                                make<Evaluate>(callIn(*this, function, frame))});
      cases.push_back(make<Case>(static_cast<int64_t>(cases.size()) + 1, body));
    }
    return defineFunction(*this, runPending, {}, {make<Switch>(name(pending), cases)});
  }

  const Stmt* defineIsActive() {
    Symbol* trail = freshVariable("trail", pointerTo(make<TrailType>()));
    const Exp* cell = deref(name(trail));
    const Stmt* run = runPendingUntil(binary(nonePending(), BinaryOp::Or, lacksState(*this, cell, state::Active)));
    return defineFunction(*this, isActive, trail, {run, make<Return>(hasState(*this, cell, state::Active))});
  }

  llvm::DenseSet<const Jump*> deferred;
  llvm::DenseSet<const Symbol*> deferring;
  /// The functions that deferred jumps go to, each with one of those.
  llvm::MapVector<Symbol*, const Jump*> targets;
  /// All null if no jump is deferred. `pending` counts `targets` from 1.
  Symbol* pending = nullptr;
  Symbol* pendingFrame = nullptr;
  Symbol* runPending = nullptr;
  Symbol* isActive = nullptr;
  const Symbol* current = nullptr;
  /// The label that starts the current function again, once it has needed one.
  Symbol* again = nullptr;
};

} // namespace

CEU_PASS(BoundStack, "bound-stack", "Makes each jump a call, or leaves it for later where calls could pile up.");

} // namespace ceuc
