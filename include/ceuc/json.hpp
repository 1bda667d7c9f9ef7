// Writes JSON. LLVM 14's own header does not compile with clang as C++20.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/StringRef.h>

#include <concepts>
#include <string>
#include <utility>
#include <vector>

namespace ceuc {

/// A value, held as its text. That is valid UTF-8 with no `<`, so it may stand inside a page's `<script>`.
class Json {
public:
  // NOLINTBEGIN(google-explicit-constructor): values convert, as in `Json::object({{"line", 3}})`.
  Json() = default;
  Json(bool value) : written(value ? "true" : "false") {}
  template <std::integral T> Json(T value) : written(std::to_string(value)) {}
  Json(double value);
  /// A byte that is no part of a UTF-8 character becomes U+FFFD.
  Json(llvm::StringRef text);
  Json(const char* text) : Json(llvm::StringRef(text)) {}
  Json(const std::string& text) : Json(llvm::StringRef(text)) {}
  template <class T> Json(const std::vector<T>& elements) : written("[") {
    for (const T& element : elements) {
      written.append(written.size() > 1 ? "," : "").append(Json(element).written);
    }
    written += ']';
  }
  // NOLINTEND(google-explicit-constructor)

  static Json object(std::initializer_list<std::pair<llvm::StringRef, Json>> members);
  /// Adds a member to an object.
  Json& add(llvm::StringRef key, const Json& value);

  const std::string& text() const { return written; }

private:
  std::string written = "null";
};

} // namespace ceuc
