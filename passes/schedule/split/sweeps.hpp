// Collects what each region holds, and writes the code that aborts it: straight code, in reverse position order.
//
// A loud finalizer may cause a newer sweep of the same things. That one runs to its end before the older goes on, and
// leaves every cell idle. So a loud sweep has a cell of its own, and gives up once that is no longer active.
#pragma once

#include "passes/schedule/split/machine.hpp"

namespace ceuc::schedule {

/// Something that a sweep ends.
struct Swept {
  enum Kind : uint8_t { Trail, Finalizer, Pool, Instance, Region };

  Kind kind = Trail;
  /// The state of a trail, toggle or finalizer, or the instance. For a large region, a trail that is idle only when
  /// there is nothing to sweep. Null for a finalizer that is always armed.
  Symbol* cell = nullptr;
  Symbol* function = nullptr;
  bool loud = false;
  /// Whether it belongs to the innermost region's own block.
  bool own = true;
};

class Sweeps {
public:
  explicit Sweeps(Machine& owner) : machine(owner) {}

  /// Regions are opened and closed in text order, and what they hold is added in position order.
  void open(const Symbol* region);
  void add(Swept swept) { contents.push_back(swept); }
  /// `witness`, if any, is a trail that is idle whenever nothing in the region is alive.
  void close(Symbol* witness = nullptr);

  /// The function that sweeps an open region, which is written when that is closed.
  Symbol* functionOf(const Symbol* region);
  /// Ends what the innermost region's own block holds, at the end of that block. `runner` is the cell of who does it.
  const Stmt* finishBlock(Symbol* runner);

private:
  struct Open {
    const Symbol* region;
    size_t start;
    Symbol* function;
  };

  const Stmt* end(const Swept& swept, Symbol* runner, bool surelyArmed);
  const Stmt* finalize(const Swept& finalizer, Symbol* runner, bool surelyArmed);

  Machine& machine;
  llvm::SmallVector<Open> regions;
  std::vector<Swept> contents;
};

} // namespace ceuc::schedule
