// What a program's symbols are called in C.
#pragma once

#include "ceuc/forms/low.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/Support/Allocator.h>
#include <llvm/Support/StringSaver.h>

namespace ceuc::c {

/// A variable or field `x` is `x_`, a function or global `ceu_x_`, and a namesake `x_2`. So no name is a keyword or a
/// macro of a header, and none hides a name that native code uses. Only what C code may name is spelled as it is.
class Names {
public:
  explicit Names(const Program& program);

  llvm::StringRef of(const Symbol* symbol) const { return names.lookup(symbol); }
  /// Forgets which names the last function's locals took.
  void startFunction() { locals = Scope(); }
  llvm::StringRef addLocal(const Symbol* symbol) { return add(symbol, "", locals); }

  /// Whether native code has this word, or one that starts so.
  bool mentions(llvm::StringRef word) const { return nativeWords.contains(word); }
  bool mentionsPrefix(llvm::StringRef prefix) const;

private:
  /// How many names of each stem have been given out.
  using Scope = llvm::StringMap<unsigned>;

  llvm::StringRef add(const Symbol* symbol, llvm::StringRef prefix, Scope& scope);
  void addRecord(const Record& record);
  void noteWords(llvm::StringRef code);

  llvm::BumpPtrAllocator arena;
  llvm::StringSaver saver{arena};
  llvm::DenseMap<const Symbol*, llvm::StringRef> names;
  llvm::StringSet<> nativeWords;
  Scope globals;
  Scope locals;
};

/// The text with `_` for each character that a C name cannot hold.
std::string identifier(llvm::StringRef text);
/// A C string literal.
std::string quoted(llvm::StringRef bytes);

} // namespace ceuc::c
