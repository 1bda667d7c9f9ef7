// Which functions, variables, parameters, fields and records the entries of a `Low` program need.
#pragma once

#include "passes/tune/usage.hpp"

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/SmallVector.h>

namespace ceuc::tune {

class Needs {
public:
  Needs(const Compilation& compilation, const Program& program);

  bool has(const Symbol* symbol) const { return needed.test(symbol->id); }
  const Function* function(const Symbol* symbol) const { return functions.lookup(symbol); }
  /// The variable or field that a store to the place is for, if it is not needed.
  const Symbol* unneededIn(const Exp* place) const;

private:
  void need(const Symbol* symbol);
  /// Keeps a record's layout as it is.
  void pin(const Symbol* record);
  void pinType(const Type* type);
  void pinReferent(const Type* type);
  void needFirstField(const Type* pointer);
  void scan(const Node& node);
  void scanCall(const Call& call);

  llvm::BitVector needed;
  llvm::BitVector pinned;
  llvm::DenseMap<const Symbol*, const Function*> functions;
  llvm::DenseMap<const Symbol*, const Record*> records;
  /// What to scan once a symbol is needed.
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Node*, 2>> waiting;
  llvm::SmallVector<const Node*, 64> work;
};

} // namespace ceuc::tune
