// Which `data` types are subtypes of which, and the tags that tell them apart at run time.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/values.hpp"

#include <llvm/ADT/MapVector.h>

namespace ceuc::data {

/// A `data`, and its place among its supertypes and subtypes.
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
};

class Hierarchies {
public:
  Hierarchies(Builder& maker, const Program& program);

  /// Null for a `data` that stands alone, and for any other type.
  const Subtype* find(const Type* type) const;
  const Subtype* find(const Symbol* data) const;

  const Data& declarationOf(const Type* type) const { return *all.find(the<DataType>(type).data)->second.data; }
  /// Inherited ones first. A type that is no `data` has none.
  llvm::ArrayRef<Symbol*> fieldsOf(const Type* type) const;

  /// The symbol that a field has in this type once it is flat. Null stands for the tag.
  Symbol* member(const Subtype& type, Symbol* field);
  const Exp* tagFor(const Subtype& type);
  /// Of a flat value, as an `int`.
  const Exp* tagOf(const Exp* value);
  const Exp* hasTag(const Exp* value, const Subtype& type);
  /// A flat constructor that sets every tag in a value and nothing else, or a `Wildcard` if all of them are zero.
  const Exp* tagsAlone(const Type* type);

private:
  Builder& builder;
  llvm::DenseMap<std::pair<const Subtype*, const Symbol*>, Symbol*> members;
  llvm::MapVector<const Symbol*, Subtype> all;
};

} // namespace ceuc::data
