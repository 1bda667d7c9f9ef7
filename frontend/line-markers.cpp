#include "frontend/line-markers.hpp"

#include "frontend/lexer.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <optional>

namespace ceuc {
inline namespace frontend {
namespace {

using llvm::StringRef;

struct Marker {
  unsigned line = 0;
  std::string file;
};

/// Reads `# 12 "file" 1` or `#line 12 "file"`. The name has C's escapes, octal ones for bytes that are not ASCII.
std::optional<Marker> readMarker(StringRef line) {
  Marker marker;
  if (!(line.consume_front("# ") || line.consume_front("#line ")) || line.consumeInteger(10, marker.line) ||
      !line.consume_front(" \"")) {
    return std::nullopt;
  }
  while (!line.empty() && line[0] != '"') {
    unsigned octal = 0;
    const bool isOctal = line.consume_front("\\") && !line.take_front(3).getAsInteger(8, octal);
    marker.file += isOctal ? std::string(1, static_cast<char>(octal)) : line.take_front().str();
    line = line.substr(isOctal ? 3 : 1);
  }
  return marker;
}

/// The words and other characters of a line, without its spaces.
std::vector<StringRef> pieces(StringRef line) {
  std::vector<StringRef> result;
  for (line = line.ltrim(); !line.empty(); line = line.substr(result.back().size()).ltrim()) {
    result.push_back(isWordCharacter(line[0]) ? line.take_while(isWordCharacter) : line.take_front());
  }
  return result;
}

} // namespace

bool beginsWithLineMarker(StringRef text) { return text.startswith("# ") && readMarker(text.split('\n').first); }

MarkedText readLineMarkers(StringRef output, StringRef file) {
  MarkedText result{.text = {}, .files = {file.str()}, .lines = {}};
  llvm::StringMap<std::size_t> indices{{file, 0}};
  std::size_t current = 0;
  unsigned number = 1;
  bool predefined = false;
  while (!output.empty()) {
    const auto [line, rest] = output.split('\n');
    output = rest;
    if (const std::optional<Marker> marker = readMarker(line)) {
      predefined = marker->file == "<built-in>" || StringRef(marker->file).startswith("<command") ||
                   StringRef(marker->file).endswith("/stdc-predef.h");
      number = marker->line;
      const auto [entry, isNew] = indices.try_emplace(marker->file, result.files.size());
      if (isNew) {
        result.files.push_back(marker->file);
      }
      current = entry->second;
    } else if (!predefined) {
      result.lines.push_back({result.text.size(), current, number++});
      result.text.append(line.data(), line.size()).push_back('\n');
    }
  }
  return result;
}

// Both ends of a line usually match. Between them, a piece that differs belongs to a macro, until the text that
// followed the macro in the original comes again.
std::vector<ColumnPair> alignColumns(StringRef expanded, StringRef original) {
  if (expanded == original) {
    return {{0, 0, true}};
  }
  constexpr std::size_t window = 32;
  const std::vector<StringRef> from = pieces(expanded);
  const std::vector<StringRef> to = pieces(original);
  if (to.empty()) {
    return {{0, 0, false}};
  }
  const auto suffix =
      static_cast<std::size_t>(std::mismatch(from.rbegin(), from.rend(), to.rbegin(), to.rend()).first - from.rbegin());
  std::vector<ColumnPair> result;
  std::size_t next = 0;
  for (std::size_t i = 0; i < from.size(); ++i) {
    std::size_t match = next;
    if (from.size() - i <= suffix) {
      match = to.size() - (from.size() - i);
    } else if (llvm::isAlpha(from[i][0])) {
      while (match < std::min(to.size() - suffix, next + window) && to[match] != from[i]) {
        ++match;
      }
    }
    const bool copied = match < to.size() && to[match] == from[i];
    const StringRef place = to[copied ? match : std::min(next, to.size() - 1)];
    result.push_back({static_cast<std::size_t>(from[i].data() - expanded.data()),
                      static_cast<std::size_t>(place.data() - original.data()), copied});
    if (copied) {
      next = match + 1;
    }
  }
  return result;
}

} // namespace frontend
} // namespace ceuc
