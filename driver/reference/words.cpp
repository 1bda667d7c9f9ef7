// Splits shell text. LLVM's tokenizer lets a backslash escape inside single quotes, and drops empty words.
#include "ceuc/system.hpp"

namespace ceuc {

/// Whether a backslash before `next` is removed, inside `quote`, which is 0 outside any.
static bool escapes(char quote, char next) {
  return quote == 0 || (quote == '"' && llvm::StringRef("\"\\$`\n").contains(next));
}

std::vector<std::string> splitWords(llvm::StringRef text) {
  std::vector<std::string> words;
  bool inWord = false;
  char quote = 0;
  const auto word = [&]() -> std::string& {
    if (!inWord) {
      words.emplace_back();
    }
    inWord = true;
    return words.back();
  };
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\\' && i + 1 < text.size() && escapes(quote, text[i + 1])) {
      if (text[++i] != '\n') {
        word() += text[i];
      }
    } else if (quote != 0 && c == quote) {
      quote = 0;
    } else if (quote == 0 && (c == '"' || c == '\'')) {
      quote = c;
      word();
    } else if (quote == 0 && (c == ' ' || c == '\t' || c == '\n')) {
      inWord = false;
    } else {
      word() += c;
    }
  }
  return words;
}

} // namespace ceuc
