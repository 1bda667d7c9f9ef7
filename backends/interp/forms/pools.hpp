// A pool, whether of codes or of processes.
#pragma once

#include "backends/interp/interpreter.hpp"

#include <map>

namespace ceuc::interp {

struct Pool {
  /// Where its instances nest.
  TrailRef place;
  const Symbol* code = nullptr;
  uint64_t capacity = 0;
  uint64_t taken = 0;
  uint64_t iterators = 0;
  /// What refers to each live instance, by the serial number of its trail.
  std::map<uint64_t, Value> members;
  /// The storage of processes: that which is free, and that which will be when the last iterator leaves.
  std::vector<Address> spare;
  std::vector<Address> deferred;

  void settle();
};

void openPool(Interpreter& machine, Address cell, const PoolType& type);
/// A pool whose block has ended has no room.
std::shared_ptr<Pool> poolAt(Interpreter& machine, const Exp* pool);
/// Broadcasts the end of the running instance. If it has a pool, its slot is freed as the broadcast passes that.
Routine announceEnd(Interpreter& machine, EventId event, const Payload& result);

} // namespace ceuc::interp
