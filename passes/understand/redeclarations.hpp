// The names that may be declared more than once: codes, outputs, and the fields that a subtype gives a new default.
// Each function takes a declaration whose types are resolved.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/values.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>

#include <vector>

namespace ceuc::understand {

class Redeclarations {
public:
  explicit Redeclarations(Builder& reporter) : builder(reporter) {}

  /// Records the first declaration of a code in its block.
  void addCode(const Code& code);
  /// A later one repeats a prototype, and takes its `name`, or is a dynamic variant, and gets a `variantOf`. Says
  /// whether the tree needs it.
  bool joinCode(Code& code, Symbol* first);
  bool hasBody(const Symbol* code) const { return withBody.count(code) != 0; }

  /// Whether the input or output is new. One that repeats `earlier` must have its types.
  bool isNewEvent(const Symbol& event, const Type* type, const Symbol* earlier);
  void addBody(const Symbol& output, Loc loc);

  /// Leaves out the fields that only repeat an inherited one, and aims their defaults at that.
  const Stmt* joinFields(const Data& data);

private:
  void reportMismatch(const Code& code, const Code& earlier);
  Symbol* findField(const Symbol* data, llvm::StringRef name) const;

  Builder& builder;
  /// A code's first declaration, and then its variants.
  llvm::DenseMap<const Symbol*, std::vector<Code>> families;
  llvm::DenseMap<const Symbol*, Loc> withBody;
  llvm::DenseMap<const Symbol*, const Symbol*> parents;
  llvm::DenseMap<std::pair<const Symbol*, llvm::StringRef>, Symbol*> fields;
};

} // namespace ceuc::understand
