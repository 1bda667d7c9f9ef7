// What the pools of each process need, so that a program pays for no more.
#pragma once

#include "passes/lower/instances.hpp"

#include <llvm/ADT/MapVector.h>

#include <optional>

namespace ceuc::lower {

/// A pool of at most this many may be linked by bytes.
inline constexpr int64_t smallPool = 32;

/// The link fields are in the instance, so all pools of one process share a plan.
struct PoolPlan {
  /// The pool, if the process runs nowhere else and the pool is a variable of the main program with no alias. Then
  /// instances need not point to it.
  Symbol* sole = nullptr;
  /// The size of a sole pool that is small, or else 0. Its links are indices, and go forwards only.
  int64_t byteLinks = 0;
  bool someInArrays = false;
  bool someOnHeap = false;
  /// The process also runs outside any pool.
  bool alsoAlone = false;
  /// Some loop lets instances come and go while it runs.
  bool iterators = false;
  /// The event of its end, if anyone awaits that.
  Symbol* ended = nullptr;
};

struct PoolPlans {
  explicit PoolPlans(const Program& program);

  llvm::MapVector<Symbol*, PoolPlan> byProcess;
  /// The labels of the loops that can just follow the links: nothing starts while they run, and nothing ends before
  /// their last turn.
  SymbolSet quietLoops;
};

/// The bound of a pool, unless it has none or only C knows it.
std::optional<int64_t> knownSize(const PoolType& type);

} // namespace ceuc::lower
