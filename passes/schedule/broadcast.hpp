// Writes a broadcast to waiters that are found by their states alone.
#pragma once

#include "passes/schedule/outline.hpp"

namespace ceuc::schedule {

/// Claims the trails that wait at `gates`, as seen from the frame `from`, and then calls each that is still active.
const Stmt* broadcast(Builder& builder, llvm::ArrayRef<Gates> gates, const Exp* from, List<Exp> values,
                      const llvm::DenseMap<const Symbol*, const Function*>& functions);

/// The call of the function that follows an await, with the values if it takes them.
const Stmt* resume(Builder& builder, const Function& then, const Exp* frame, List<Exp> values);

} // namespace ceuc::schedule
