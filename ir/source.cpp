#include "ceuc/source.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

llvm::StringRef SourceFile::line(unsigned number) const {
  if (number == 0 || number > lineStarts.size()) {
    return "";
  }
  return llvm::StringRef(text).substr(lineStarts[number - 1]).take_until([](char c) { return c == '\n' || c == '\r'; });
}

const SourceFile& Sources::add(std::string name, std::string text, bool internal) {
  // The byte after each file is its own, so that its end has a position.
  const uint32_t base = all.empty() ? 1 : all.back().base + static_cast<uint32_t>(all.back().text.size()) + 1;
  std::vector<uint32_t> starts{0};
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
      starts.push_back(static_cast<uint32_t>(i + 1));
    }
  }
  return all.emplace_back(SourceFile{std::move(name), std::move(text), base, internal, std::move(starts)});
}

const SourceFile* Sources::fileOf(Loc loc) const {
  const auto after = llvm::partition_point(all, [&](const SourceFile& file) { return file.base <= loc.begin; });
  if (after == all.begin()) {
    return nullptr;
  }
  const SourceFile& file = *std::prev(after);
  return loc.begin - file.base <= file.text.size() ? &file : nullptr;
}

Position Sources::position(Loc loc) const {
  const SourceFile* file = fileOf(loc);
  if (file == nullptr) {
    return {};
  }
  const uint32_t offset = loc.begin - file->base;
  const auto next = llvm::upper_bound(file->lineStarts, offset);
  llvm::StringRef before = llvm::StringRef(file->text).slice(*std::prev(next), offset);
  before.consume_front("\xEF\xBB\xBF");
  const auto characters = llvm::count_if(before, [](char c) { return (static_cast<uint8_t>(c) & 0xC0U) != 0x80U; });
  return {file, static_cast<unsigned>(next - file->lineStarts.begin()), static_cast<unsigned>(characters) + 1};
}

llvm::StringRef Sources::text(Loc loc) const {
  const SourceFile* file = fileOf(loc);
  if (file == nullptr || loc.end < loc.begin) {
    return "";
  }
  return llvm::StringRef(file->text).slice(loc.begin - file->base, loc.end - file->base);
}

} // namespace ceuc
