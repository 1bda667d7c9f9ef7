// What a program declares that can be used before control reaches the declaration.
#pragma once

#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/low.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

#include <vector>

namespace ceuc::interp {

class Declarations {
public:
  struct Found {
    const Node* node = nullptr;
    /// The code, process or program that it stands in.
    const Node* around = nullptr;
  };

  explicit Declarations(const Program& program);

  /// Of a `data`, a record, a code, a function, a process, an input or an output.
  Found find(const Symbol* name) const { return byName.lookup(name); }
  /// The `OutputBody` of an output, or the function of its `Entry`.
  Found bodyOf(const Symbol* output) const;
  /// The direct subtypes of a `data`, or the other variants of a dynamic code, in the order of the text.
  llvm::ArrayRef<const Symbol*> subtypesOf(const Symbol* name) const;
  /// The function of an `Entry`, or null.
  const Symbol* entry(EntryKind kind, const Symbol* event = nullptr) const;

  std::vector<const Input*> inputs;
  std::vector<const Output*> outputs;

private:
  void collect(const Node& node, const Node* around);

  FormSet wanted;
  llvm::DenseMap<const Symbol*, Found> byName;
  llvm::DenseMap<const Symbol*, Found> bodies;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Symbol*, 2>> subtypes;
  llvm::DenseMap<std::pair<unsigned, const Symbol*>, const Symbol*> entries;
};

} // namespace ceuc::interp
