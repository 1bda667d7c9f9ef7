// The names that C code knows our types by, and those of the records that stand for other types.
#pragma once

#include "ceuc/printer.hpp"

#include <llvm/ADT/StringExtras.h>

#include <string>

namespace ceuc::data {

/// The field that holds the run-time type of a value in a hierarchy.
constexpr llvm::StringLiteral tagName = "_enum";

/// `Shape.Circle` is `Shape__dot__Circle`.
inline std::string nameInC(const Symbol& data) { return llvm::join(llvm::split(data.name, '.'), "__dot__"); }

/// The words and numbers in a type, with `_` between them.
inline std::string nameOf(const Type* type) {
  std::string name;
  for (const char c : toString(type)) {
    if (llvm::isAlnum(c)) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  return llvm::StringRef(name).rtrim('_').str();
}

} // namespace ceuc::data
