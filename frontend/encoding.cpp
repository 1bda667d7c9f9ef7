#include "frontend/encoding.hpp"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/ConvertUTF.h>

namespace ceuc {
inline namespace frontend {
namespace {

using llvm::StringRef;

constexpr llvm::StringLiteral utf8Mark = "\xEF\xBB\xBF";

/// The byte-order mark that the text has or, as its first characters are ASCII, should have. Empty if not UTF-16.
StringRef utf16Mark(StringRef text) {
  constexpr llvm::StringLiteral little = "\xFF\xFE";
  constexpr llvm::StringLiteral big = "\xFE\xFF";
  const auto isHighByte = [&](std::size_t at) { return text.size() >= 4 && text[at] == 0 && text[at + 2] == 0; };
  if (text.startswith(little) || (isHighByte(1) && text[0] != 0)) {
    return little;
  }
  return text.startswith(big) || (isHighByte(0) && text[1] != 0) ? StringRef(big) : StringRef();
}

std::string asUtf8(StringRef text) {
  const StringRef mark = utf16Mark(text);
  if (!mark.empty()) {
    const std::string marked = text.startswith(mark) ? text.str() : mark.str() + text.str();
    std::string converted;
    if (llvm::convertUTF16ToUTF8String(llvm::makeArrayRef(marked.data(), marked.size()), converted)) {
      return converted;
    }
  }
  text.consume_front(utf8Mark);
  return text.str();
}

} // namespace

const SourceFile& plainFile(Sources& sources, const SourceFile& file) {
  const StringRef saved = file.text;
  if (!saved.contains('\r') && !saved.startswith(utf8Mark) && utf16Mark(saved).empty()) {
    return file;
  }
  std::string text;
  char last = '\0';
  for (const char c : asUtf8(saved)) {
    if (c != '\n' || last != '\r') {
      text += c == '\r' ? '\n' : c;
    }
    last = c;
  }
  return text == saved ? file : sources.add(file.name, std::move(text), file.internal);
}

} // namespace frontend
} // namespace ceuc
