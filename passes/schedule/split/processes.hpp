// How an instance is started, ended and returned from, once its process is a set of functions.
#pragma once

#include "passes/control/structure.hpp"
#include "passes/schedule/split/sweeps.hpp"

namespace ceuc::schedule {

/// A process or the main program, as other machines see it.
class Unit {
public:
  /// `declaration` is null for the main program.
  Unit(Builder& builder, const Process* declaration, const Trail& body);

  /// Notes that the program has a statement that starts an instance, or one that waits for its end too.
  void countStart(bool runs);
  /// Makes the root trail of the instance active, before `start` is called.
  const Stmt* prepare(const Exp* instance, int64_t site = 0);
  /// The same for a `Run` of `variable` by `trail` of `owner`, which goes on in `then`.
  const Stmt* prepareRun(Unit& owner, Symbol* variable, Symbol* trail, Symbol* then);

  /// Writes `abort` and `finish`. `end` is where the latter goes on.
  void defineAborts(Symbol* sweep, Symbol* end, bool loud);
  /// Adds the return to whoever runs the instance, at the cursor. All of them must be known.
  void returnToRunner(bool mayBeDying);

  Machine machine;
  Sweeps sweeps;
  const Process* const process;
  const Trail& root;
  Symbol* const rootCell;
  /// Functions that take the instance. `finish` is null if nothing uses it.
  Symbol* const start;
  Symbol* const abort;
  Symbol* finish = nullptr;

private:
  struct Runner {
    Unit* owner;
    Symbol* variable;
    Symbol* trail;
    Symbol* then;
  };

  const Stmt* returnTo(const Runner& runner, bool mayBeDying);

  unsigned starts = 0;
  unsigned runs = 0;
  std::vector<Runner> runners;
  /// Which runner started the instance, from 1. Null if that is always the same.
  Symbol* site = nullptr;
};

/// Makes a trail active for a jump from another. While a loud finalizer runs, it may have been stopped already; then
/// the jump is dropped, and `otherwise` is done. Or it may be in the middle of a sweep, which is given up.
const Stmt* takeOver(Builder& builder, const Exp* trail, bool mayBeDying, const Stmt* otherwise = nullptr);

} // namespace ceuc::schedule
