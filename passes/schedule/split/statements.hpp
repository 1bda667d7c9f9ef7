// The rules of `split-at-awaits` for the statements that do not halt.
#pragma once

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/split/processes.hpp"

#include <optional>

namespace ceuc::schedule {

struct SplitStatements : Pass<ExplicitAborts, Split> {
  using Pass::Pass;

  const Exp* replace(const Name& variable);
  const Exp* replace(const Self& /*self*/) { return machine().frame(); }

  const Stmt* replace(const Region& region);
  const Stmt* replace(const Sweep& sweep);
  const Stmt* replace(const Rejoin& rejoin);
  const Stmt* replace(const Leave& leave);

  const Stmt* replace(const Finalize& finalize) { return arm(Swept::Finalizer, finalize.body).first; }
  const Stmt* replace(const Place& place);
  const Stmt* replace(const Toggle& toggle);
  const Stmt* replace(const Anchor& anchor);

  const Stmt* rewrite(const Start& start);
  const Stmt* rewrite(const Abort& abort) { return callOn(abort.instance, unitOf(abort.instance).abort); }
  const Stmt* rewrite(const Finish& finish) { return callOn(finish.instance, unitOf(finish.instance).finish); }
  const Stmt* rewrite(const Emit& emit) { return goOnAfter(&emit); }
  const Stmt* rewrite(const EmitPassing& emit) { return goOnAfter(&emit); }
  const Stmt* rewrite(const EmitInput& emit) { return goOnAfter(&emit); }
  const Stmt* rewrite(const RunTimers& emit) { return goOnAfter(&emit); }

protected:
  Machine& machine() const { return unit->machine; }
  Unit& unitOf(const Exp* instance) const { return *units.lookup(control::processOf(instance->type)); }
  /// A function that evaluates an expression in the frame, or null for null.
  Symbol* defineGetter(llvm::StringRef spelling, const Exp* value, const Part* parameter = nullptr);
  /// Gives the function at the cursor a parameter for each value of an event, and stores them.
  void receive(List<Exp> targets);
  const Stmt* jumpTo(Symbol* function, bool again = false);
  void openRegion(const Region& region);

  std::optional<control::Loudness> loudness;
  llvm::DenseMap<const Symbol*, Unit*> units;
  Unit* unit = nullptr;
  /// The cell of the trail or loud finalizer that runs the code. Null in a quiet finalizer, which nothing can abort.
  Symbol* running = nullptr;
  int64_t ranks = 0;
  llvm::DenseSet<const Symbol*> fields;
  /// The variables that are no fields, but whose block halts. Each function that uses one has its own copy.
  llvm::DenseSet<const Symbol*> floating;
  llvm::DenseMap<const Symbol*, Symbol*> trailCells;
  /// For each labelled block that halts, the function that follows it, once an exit has needed that.
  llvm::DenseMap<const Symbol*, Symbol*> landings;

private:
  std::pair<const Stmt*, Symbol*> arm(Swept::Kind kind, const Stmt* body);
  const Stmt* callOn(const Exp* instance, Symbol* function);
  const Stmt* goOnAfter(const Stmt* statement);
  const Stmt* sweepAs(Symbol* trail, const Symbol* region);
  const Stmt* leaveAs(Symbol* trail, Symbol* label);

  llvm::DenseSet<const Symbol*> loudRegions;
  /// The body of the finalizer that comes next, if it is lifelong.
  const Stmt* lifelong = nullptr;
};

} // namespace ceuc::schedule
