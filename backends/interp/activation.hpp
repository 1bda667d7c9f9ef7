// The variables of one run of a program, a code, a function or a process.
#pragma once

#include "backends/interp/layout.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/IntrusiveRefCntPtr.h>

#include <memory>

namespace ceuc::interp {

class Interpreter;
struct Pool;
struct Trail;

/// Refers to a trail until it leaves the tree.
class TrailRef {
public:
  TrailRef() = default;
  explicit TrailRef(Trail& target);
  Trail* get() const;

private:
  Trail* trail = nullptr;
  uint64_t serial = 0;
};

using EventId = uint64_t;

/// A block of memory that holds one value.
struct Slot {
  Address address = 0;
  const Layout* layout = nullptr;
};

/// A variable keeps its block until the activation ends, and starts afresh in it each time that it is declared.
struct Activation : llvm::RefCountedBase<Activation> {
  Activation(Interpreter& machine, const Node* what, Activation* around)
      : owner(machine), routine(what), outer(around) {}
  Activation(const Activation&) = delete;
  Activation& operator=(const Activation&) = delete;
  ~Activation();

  Interpreter& owner;
  const Node* routine;
  /// That of the code or program which the routine was declared in.
  llvm::IntrusiveRefCntPtr<Activation> outer;
  llvm::SmallVector<Slot, 4> variables;
  llvm::DenseMap<const Node*, Slot> temporaries;
  /// For each loop under a `LoopBound`: how many more iterations it may run, and that bound.
  llvm::DenseMap<const Node*, std::pair<int64_t, const Node*>> bounds;
  /// For each `Region`: what was added to the tree of positions after this mark is inside it.
  llvm::DenseMap<const Symbol*, uint64_t> regions;
  /// What it has escaped with or returned: a number, or else the address of `resultStorage`.
  Value result;
  Slot resultStorage;
  bool hasResult = false;

  // Only an instance has these.
  /// The trail that runs its body, around all of its other trails.
  TrailRef root;
  /// The event of this run's end. A handle holds its number.
  EventId end = 0;
  std::shared_ptr<Pool> pool;
  /// What a pointer to an instance of a process holds.
  Address storage = 0;
  /// Where an `Instance` of a process was declared.
  TrailRef home;
};

using ActivationRef = llvm::IntrusiveRefCntPtr<Activation>;

/// The values of an occurrence.
struct Payload {
  struct Item {
    Value value;
    const Type* type;
  };
  llvm::SmallVector<Item, 2> items;
  /// Holds the storage of those that are addresses of copies.
  ActivationRef keeper = nullptr;
};

/// A `catch` that has been entered, and those around it.
struct Catcher;

/// What a trail's code can see.
struct Scope {
  ActivationRef activation = nullptr;
  std::shared_ptr<const Catcher> catcher;
};

} // namespace ceuc::interp
