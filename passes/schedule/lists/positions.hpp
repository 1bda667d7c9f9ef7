// The positions of instances, as far as lists of waiters must be sorted by them.
#pragma once

#include "passes/schedule/lists/channel.hpp"
#include "passes/schedule/outline.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc::schedule {

class Positions {
public:
  Positions(Lists& shared, const Program& program);

  /// The field that a record must get, or null.
  Symbol* fieldOf(const Symbol* record) const { return fields.lookup(record); }
  /// Notes a `Waiter` among the fields of a record. It gets its owner when the instance gets its position.
  void addWaiter(const Symbol* record, Symbol* waiter) { waiters[record].push_back(waiter); }
  const Type* placeType();

  /// What each of these becomes, with its children translated.
  const Stmt* lower(const Nest& nest);
  const Stmt* lower(const NestAt& nest);
  const Stmt* lower(const Locate& locate);

private:
  void require(const Symbol* record);
  /// A pointer to the position of a frame, which is null for the main program.
  const Exp* of(const Exp* frame);
  const Stmt* place(const Exp* instance, const Exp* owner, const Exp* rank);
  const Exp* part(const Exp* place, llvm::StringRef name);

  Lists& lists;
  Outline outline;
  llvm::DenseMap<const Symbol*, Symbol*> fields;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<Symbol*, 2>> waiters;
  /// For each record, the function that gives an instance its position.
  llvm::DenseMap<const Symbol*, Symbol*> placers;
  /// The ranks of the places whose positions are read.
  llvm::DenseSet<int64_t> places;
};

} // namespace ceuc::schedule
