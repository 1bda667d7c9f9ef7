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
  /// A pointer to the position of a frame, which is null for the main program.
  const Exp* of(const Exp* frame);
  const Type* placeType();

  /// What each of these becomes, with its children translated.
  const Stmt* lower(const Nest& nest);
  const Stmt* lower(const NestAt& nest);
  const Stmt* lower(const Locate& locate);

private:
  void require(const Symbol* record);
  const Exp* part(const Exp* place, llvm::StringRef name);

  Lists& lists;
  Outline outline;
  llvm::DenseMap<const Symbol*, Symbol*> fields;
  /// The ranks of the places whose positions are read.
  llvm::DenseSet<int64_t> places;
};

} // namespace ceuc::schedule
