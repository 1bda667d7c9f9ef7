// Source files, and positions in them.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

namespace ceuc {

/// A range of source text, as offsets into the one space that all files of a compilation share. Zero is nowhere.
struct Loc {
  uint32_t begin = 0;
  uint32_t end = 0;

  explicit operator bool() const { return begin != 0; }
  bool operator==(const Loc&) const = default;
  /// From the start of this range to the end of `last`.
  Loc through(Loc last) const { return {begin, last.end < begin ? end : last.end}; }
};

struct SourceFile {
  std::string name;
  std::string text;
  /// The offset of the first byte.
  uint32_t base = 0;
  /// Part of the compiler, as the prelude is, and not of the user's program.
  bool internal = false;
  /// Where each line starts in `text`.
  std::vector<uint32_t> lineStarts;

  Loc loc(size_t begin, size_t end) const {
    return {base + static_cast<uint32_t>(begin), base + static_cast<uint32_t>(end)};
  }
  /// The text of a line, counted from 1, without its ending.
  llvm::StringRef line(unsigned number) const;
};

/// Lines and columns count from 1, and a column counts characters. Nowhere has no file, and line 0.
struct Position {
  const SourceFile* file = nullptr;
  unsigned line = 0;
  unsigned column = 0;

  llvm::StringRef fileName() const { return file != nullptr ? llvm::StringRef(file->name) : "<unknown>"; }
};

class Sources {
public:
  const SourceFile& add(std::string name, std::string text, bool internal = false);
  const SourceFile* fileOf(Loc loc) const;
  Position position(Loc loc) const;
  /// The text in the range, cut at the end of its file.
  llvm::StringRef text(Loc loc) const;
  /// In the order of `add`: the program's own file is the first.
  const std::deque<SourceFile>& files() const { return all; }

private:
  std::deque<SourceFile> all;
};

} // namespace ceuc
