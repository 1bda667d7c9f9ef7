// The globals that only the boot reaction's own function assigns, such as the length of a vector that it fills.
#pragma once

#include "passes/tune/ranges.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

#include <vector>

namespace ceuc::tune {

/// Such a global keeps the range with which that function has left it, or has made the call that is running.
class BootFacts {
public:
  BootFacts(const Program& program, const Usage& usage);

  /// Null if there are no such globals.
  const Function* boot() const { return variables.empty() ? nullptr : bootFunction; }
  const llvm::DenseSet<const Symbol*>& settled() const { return variables; }

  /// While the boot function is followed: control leaves it in this state, for a callee or, with none, for the host.
  void leave(const Ranges& state, const Symbol* callee);
  /// Once it has been followed.
  void finish();
  /// What holds whenever another function runs.
  const RangeContext::Bounds& boundsIn(const Symbol* function) const;

private:
  struct Exit {
    const Symbol* callee;
    RangeContext::Bounds bounds;
  };

  void scan(const Function& function);
  void reach(const Symbol* function, size_t exit);

  const Function* bootFunction = nullptr;
  llvm::DenseSet<const Symbol*> variables;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Symbol*, 2>> callees;
  /// First come the functions that may run at any time. After `finish`, each exit has what holds at it and at all later
  /// ones, and those to the host follow the `calls` others.
  std::vector<Exit> exits;
  size_t calls = 0;
  /// The first exit from which each function can run, if that is a call.
  llvm::DenseMap<const Symbol*, size_t> firstExits;
};

} // namespace ceuc::tune
