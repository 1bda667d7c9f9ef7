// Which functions call which.
#pragma once

#include "ceuc/forms/schedule.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <vector>

namespace ceuc::schedule {

class CallGraph {
public:
  struct Vertex {
    const Function* function = nullptr;
    /// By `Call` and by `Jump`, with repeats.
    llvm::SmallVector<Vertex*, 3> callees;
    llvm::SmallVector<const Jump*, 1> jumps;
    /// Two functions have the same if each can reach the other. A callee's is never the larger.
    unsigned component = 0;
  };

  /// Adds the functions that one may reach by other means.
  using MoreCallees = llvm::function_ref<void(const Function&, std::vector<const Symbol*>&)>;

  explicit CallGraph(const Program& program, MoreCallees more = nullptr);

  const Vertex& of(const Symbol* function) const { return all[indices[function->id]]; }
  /// In the order of their declarations.
  llvm::ArrayRef<Vertex> vertices() const { return all; }
  /// Visits each set of functions that can all reach each other, callees before callers.
  void forEachComponent(llvm::function_ref<void(llvm::ArrayRef<const Vertex*>)> visit) const;

private:
  std::vector<Vertex> all;
  std::vector<const Vertex*> sorted;
  /// Into `all`, by the id of a function's symbol.
  std::vector<uint32_t> indices;
};

} // namespace ceuc::schedule
