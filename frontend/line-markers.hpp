// Reads the preprocessor's output: which line of which file each line came from, and which column each word.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <string>
#include <vector>

namespace ceuc {
inline namespace frontend {

struct MarkedText {
  struct Line {
    std::size_t offset; ///< In `text`.
    std::size_t file;   ///< In `files`.
    unsigned number;
  };
  std::string text; ///< Without the markers, and without the preprocessor's own definitions.
  std::vector<std::string> files;
  std::vector<Line> lines;
};

/// Whether `text` begins with a marker such as `# 1 "main.ceu"`, as preprocessed text does.
bool beginsWithLineMarker(llvm::StringRef text);

/// Takes the markers out of `output`. Lines before the first one belong to `file`.
MarkedText readLineMarkers(llvm::StringRef output, llvm::StringRef file);

struct ColumnPair {
  std::size_t expanded;
  std::size_t original;
  bool copied; ///< False for what a macro gave: all of that stands at the macro's name.
};

/// Pairs the pieces of a preprocessed line with their columns in the line that the user wrote.
std::vector<ColumnPair> alignColumns(llvm::StringRef expanded, llvm::StringRef original);

} // namespace frontend
} // namespace ceuc
