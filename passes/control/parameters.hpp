// What the parameters of processes are given, and whether variables change afterwards.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/aborts.hpp"

#include <llvm/ADT/DenseMap.h>

namespace ceuc::control {

/// The variable that a location is, in any instance, or null.
Symbol* variableAt(const Node* location);

class Changes {
public:
  explicit Changes(const Program& program);

  /// How many places may change the variable. Giving an argument to an instance that is about to start does not count.
  int of(const Symbol* variable) const { return counts.lookup(variable); }
  /// The stores that do just that.
  llvm::ArrayRef<const Assign*> argumentsFor(const Symbol* parameter) const;

private:
  void findArguments(const Block& scope);

  llvm::DenseMap<const Symbol*, int> counts;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Assign*, 1>> arguments;
};

} // namespace ceuc::control
