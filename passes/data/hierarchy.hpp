// Which `data` types are subtypes of which, and the tags that tell them apart at run time.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/values.hpp"

#include <llvm/ADT/MapVector.h>

namespace ceuc {

/// A `data` that has a supertype or a subtype.
struct Subtype {
  const Data* data = nullptr;
  /// Its index in a pre-order walk of its hierarchy, so it and its subtypes have the tags up to `lastTag`.
  int64_t tag = 0;
  int64_t lastTag = 0;
  Subtype* parent = nullptr;
  llvm::SmallVector<Subtype*, 2> children;
  /// Inherited ones first.
  llvm::SmallVector<Symbol*, 4> fields;

  bool includes(const Subtype& other) const { return tag <= other.tag && other.tag <= lastTag; }
  const Subtype& root() const { return parent != nullptr ? parent->root() : *this; }
};

class Hierarchies {
public:
  explicit Hierarchies(const Program& program);

  /// Null for a `data` that stands alone, and for any other type.
  const Subtype* find(const Type* type) const;
  const Subtype* find(const Symbol* data) const;

private:
  llvm::MapVector<const Symbol*, Subtype> all;
};

} // namespace ceuc
