// What the functions of one module share: their numbers, the imports, the strings and the table.
#pragma once

#include "backends/wasm/description.hpp"
#include "ceuc/forms/control.hpp"
#include "ceuc/forms/flat.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/Twine.h>

namespace ceuc::wasm {

/// A program pays only for what it uses: each thing joins the module when a function first asks for it.
class Linker {
public:
  Linker(const Sources& sources, const Program& flat, bool wasi);

  /// Exports the entries, with all that they reach. Under WASI the boot entry is `_start`, and there is no interface.
  Module link();

  int64_t function(const Symbol* name);
  const ceuc::Function& declarationOf(const Symbol* name) const { return *declarations.lookup(name); }
  /// The index of a function in the table, which is what its address is. None has 0.
  int64_t slot(const Symbol* name);
  int64_t import(llvm::StringRef from, llvm::StringRef name, const Signature& signature);
  /// The type of an indirect call.
  int64_t type(const Signature& signature);
  int64_t address(const Symbol* variable) const { return addresses.lookup(variable); }
  int64_t string(llvm::StringRef bytes);
  /// Known only once every string is, so it is a global.
  int64_t heapStart();

  const bool forWasi;
  Layout layout;
  Description description;

private:
  void exportAs(llvm::StringRef name, const Symbol* target);
  void exportInput(const Input& input, const Symbol* entry);

  const Program& program;
  Module module;
  llvm::DenseMap<const Symbol*, const ceuc::Function*> declarations;
  llvm::DenseMap<const Symbol*, int64_t> functions;
  llvm::DenseMap<const Symbol*, int64_t> slots;
  llvm::DenseMap<const Symbol*, int64_t> addresses;
  /// By module and name, one for each signature.
  llvm::StringMap<std::vector<int64_t>> imports;
  llvm::StringMap<int64_t> strings;
  /// The functions that have a number, in its order.
  std::vector<const Symbol*> reached;
  Segment text;
};

} // namespace ceuc::wasm
