// The tokens of an `.ir` dump.
#pragma once

#include <llvm/ADT/StringRef.h>
#include <llvm/ADT/Twine.h>

#include <optional>
#include <string>

namespace ceuc {

/// After the first problem it seems to be at the end of the text, so every loop over it stops.
class IrScanner {
public:
  struct Problem {
    size_t offset;
    std::string message;
  };

  explicit IrScanner(llvm::StringRef text);

  /// The first character of the next token, or 0 at the end.
  char peek();
  /// Takes a bracket, or a whole word, if it is next.
  bool accept(llvm::StringRef token);
  void expect(llvm::StringRef token);
  /// Whether a list goes on; if not, it takes the closing bracket.
  bool more(llvm::StringRef closer);
  /// Anything up to a space, a bracket or a quote.
  llvm::StringRef word(llvm::StringRef what);
  std::string string();
  llvm::StringRef rest() const { return all.substr(at); }

  /// The problem is at the start of the token that was last taken or looked at.
  void fail(const llvm::Twine& message);
  const std::optional<Problem>& problem() const { return first; }

private:
  llvm::StringRef nextWord();

  llvm::StringRef all;
  size_t at = 0;
  size_t tokenStart = 0;
  std::optional<Problem> first;
};

} // namespace ceuc
