#include "frontend/program-text.hpp"

#include "frontend/lexer.hpp"
#include "frontend/preprocess.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
inline namespace frontend {

ProgramText::ProgramText(Sources& sources, const SourceFile& original, llvm::StringRef preprocessed)
    : file(original), marked(readLineMarkers(preprocessed, original.name)), origins(marked.files.size()),
      columns(marked.lines.size()) {
  std::vector<bool> tried(origins.size());
  for (const MarkedText::Line& line : marked.lines) {
    if (!tried[line.file]) {
      tried[line.file] = true;
      origins[line.file] = loadIncluded(sources, marked.files[line.file]);
    }
  }
}

Loc ProgramText::positionBeforePreprocessing(std::size_t begin, std::size_t end) {
  const auto after = llvm::partition_point(marked.lines, [&](const auto& line) { return line.offset <= begin; });
  if (after == marked.lines.begin()) {
    return file.loc(0, 0);
  }
  const MarkedText::Line& line = after[-1];
  const SourceFile* origin = origins[line.file];
  if (origin == nullptr || line.number == 0) {
    return file.loc(0, 0);
  }
  if (line.number > origin->lineStarts.size()) {
    return origin->loc(origin->text.size(), origin->text.size());
  }
  const llvm::StringRef written = origin->line(line.number);
  std::vector<ColumnPair>& pairs = columns[static_cast<std::size_t>(&line - marked.lines.data())];
  if (pairs.empty()) {
    pairs = alignColumns(text().substr(line.offset).split('\n').first, written);
  }
  const std::size_t column = begin - line.offset;
  const auto next = llvm::partition_point(pairs, [&](const ColumnPair& pair) { return pair.expanded <= column; });
  const ColumnPair pair = next == pairs.begin() ? ColumnPair{0, 0, false} : next[-1];
  const std::size_t first = std::min(pair.original + (pair.copied ? column - pair.expanded : 0), written.size());
  const std::size_t length = pair.copied ? end - begin : written.substr(first).take_while(isWordCharacter).size();
  const std::size_t start = origin->lineStarts[line.number - 1];
  return origin->loc(start + first, start + std::min(first + length, written.size()));
}

} // namespace frontend
} // namespace ceuc
