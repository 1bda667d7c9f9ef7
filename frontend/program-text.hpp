// The text that the parser reads, and the way from its offsets back to the files that the user wrote.
#pragma once

#include "ceuc/source.hpp"
#include "frontend/line-markers.hpp"

namespace ceuc {
inline namespace frontend {

class ProgramText {
public:
  /// A file as it is.
  explicit ProgramText(const SourceFile& plain) : file(plain) {}
  /// What the preprocessor made of a file. The files that it names are added to `sources`.
  ProgramText(Sources& sources, const SourceFile& original, llvm::StringRef preprocessed);

  llvm::StringRef text() const { return origins.empty() ? file.text : marked.text; }
  /// The position of a token, or of any range within one line.
  Loc position(std::size_t begin, std::size_t end) {
    return origins.empty() ? file.loc(begin, end) : positionBeforePreprocessing(begin, end);
  }

private:
  Loc positionBeforePreprocessing(std::size_t begin, std::size_t end);

  const SourceFile& file;
  MarkedText marked;
  /// For each of `marked.files`; null if it cannot be read.
  std::vector<const SourceFile*> origins;
  /// For each of `marked.lines`, once it is asked for.
  std::vector<std::vector<ColumnPair>> columns;
};

} // namespace frontend
} // namespace ceuc
