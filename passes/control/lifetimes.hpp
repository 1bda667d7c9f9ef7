// Which variables must outlive the function that a trail is running in.
#pragma once

#include "ceuc/forms/aborts.hpp"
#include "ceuc/forms/low.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

namespace ceuc::control {

/// What the types of a program hold.
class Contents {
public:
  explicit Contents(const Program& program);

  /// Whether a value holds an event, an instance or a place. The scheduler may look at those after their block ends.
  bool isScheduled(const Type* type) { return of(type).scheduled; }
  /// Whether a value has too many cells for the stack, or a number that only C knows.
  bool isLarge(const Type* type) { return of(type).cells > largestLocal; }

private:
  static constexpr uint64_t largestLocal = 256;
  struct Summary {
    bool scheduled = false;
    uint64_t cells = 1;
  };
  Summary of(const Type* type);

  llvm::DenseMap<const Symbol*, const Record*> records;
  llvm::DenseMap<const Symbol*, Summary> summaries;
};

/// The variables of trails, finalizers and epilogues that cannot be locals once `split-at-awaits` has cut those into
/// functions. A local may be used in several, as long as each gives it a value first.
llvm::DenseSet<const Symbol*> findLastingVariables(const Program& program, Contents& contents);

} // namespace ceuc::control
