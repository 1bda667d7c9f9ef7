// Finds where C and Lua end inside a Céu program.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <optional>
#include <string>

namespace ceuc {
inline namespace frontend {

/// The offset of the newline that ends the directive at `offset`, continuation lines included.
std::size_t directiveEnd(llvm::StringRef text, std::size_t offset);

/// The offset of the `end` of the `native/pre` or `native/pos` block whose C begins at `offset`; `npos` if none.
std::size_t nativeBlockEnd(llvm::StringRef text, std::size_t offset);

/// Reads `{ C }` or `[[ Lua ]]` in pieces, stopping at each `@` so that the parser can read a Céu expression.
class ForeignText {
public:
  enum class Stop { Splice, Closed, Unclosed };

  /// A reader if `{`, `[[` or `[=[` stands at `offset`.
  static std::optional<ForeignText> openedAt(llvm::StringRef text, std::size_t offset);

  /// Appends text to `piece`, and moves `offset` past the next `@` or the closing bracket.
  Stop read(std::string& piece);
  /// The offset after the closing bracket.
  std::size_t skip();

  std::size_t offset;
  std::string closer;

private:
  ForeignText(llvm::StringRef text, std::size_t offset, std::string closer)
      : offset(offset), closer(std::move(closer)), text(text) {}
  std::size_t opaqueEnd() const;

  llvm::StringRef text;
  std::size_t depth = 0;
};

} // namespace frontend
} // namespace ceuc
