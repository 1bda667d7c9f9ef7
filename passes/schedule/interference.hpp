// Which waiters of a broadcast the earlier ones can disturb. Only those must be claimed before any runs.
#pragma once

#include "ceuc/traverse.hpp"
#include "passes/schedule/effects.hpp"
#include "passes/schedule/events.hpp"
#include "passes/schedule/outline.hpp"

namespace ceuc::schedule {

/// A gate is disturbed by a store to its trail, or to something that its guard reads. Events must not be lowered yet.
class Interference {
public:
  Interference(const Program& program, const Events& known);

  /// Sets `undisturbed` in each gate, and in each group for a pool.
  void mark(llvm::MutableArrayRef<Gates> groups);

private:
  /// What a function may store into, with all that it calls or wakes.
  struct Stores {
    TrailSet all;
    /// Those that it does not reach from its own frame.
    TrailSet elsewhere;
    /// Whether it goes from its frame to the one around that.
    bool climbs = false;

    Stores& operator|=(const Stores& other);
  };

  /// A function, or the emit of an event.
  struct Vertex {
    llvm::SmallVector<Vertex*, 2> callees;
    /// The callees that run in a frame that is not reached from this one's.
    llvm::SmallVector<Vertex*, 2> strangers;
    Stores stores;
  };

  /// What waking one gate may do.
  struct Turn {
    llvm::ArrayRef<Symbol*> path;
    Stores stores;

    bool disturbs(llvm::ArrayRef<Symbol*> later, const TrailSet& watched) const;
  };

  void addWaits();
  void addFunction(const Function& function);
  Vertex& emitOf(const Exp* event);
  TrailSet bitOf(const Symbol* symbol);
  TrailSet readBy(const Symbol* guard);
  TrailSet watchedBy(const Gate& gate);
  Stores storesOf(const Gate& gate) const;
  void markEach(Gates& group, std::vector<Turn>& earlier);
  void markPool(Gates& group, std::vector<Turn>& earlier);

  const Events& events;
  llvm::DenseMap<const Symbol*, const Function*> functions;
  llvm::DenseMap<const Symbol*, const Record*> records;
  std::vector<Vertex> vertices;
  /// Of functions and of events.
  llvm::DenseMap<const Symbol*, Vertex*> named;
  TreeMap<Vertex*> aliased;
  /// The symbols that some gate watches.
  llvm::DenseMap<const Symbol*, size_t> bits;
};

/// The trail that runs the body of a process, which every start and end of an instance stores into.
const Symbol* rootTrailOf(const Record& frame);

} // namespace ceuc::schedule
