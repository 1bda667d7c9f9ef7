// Writes a diagnostic for a person to read.
#include "ceuc/diagnostics.hpp"

#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/Locale.h>
#include <llvm/Support/raw_ostream.h>

#include <algorithm>

namespace ceuc {
namespace {

using Colour = llvm::raw_ostream::Colors;

/// A long line is cut to this many bytes on each side of the start of the range.
constexpr size_t reach = 100;
constexpr size_t tabWidth = 4;

/// A line of source as a terminal can show it, and the line of marks under it.
struct Excerpt {
  std::string text;
  std::string marks;
};

/// The first character of `rest`, and how many columns it takes. What cannot be shown becomes `?`.
std::pair<llvm::StringRef, int> firstCharacter(llvm::StringRef rest) {
  const llvm::StringRef character = rest.take_front(llvm::getNumBytesForUTF8(static_cast<llvm::UTF8>(rest.front())));
  return {character, llvm::sys::locale::columnWidth(character)};
}

Excerpt excerpt(llvm::StringRef line, size_t begin, size_t end) {
  Excerpt result;
  size_t at = line.startswith("\xEF\xBB\xBF") ? 3 : 0;
  if (begin > reach) {
    at = begin - reach;
    result = {"...", "   "};
  }
  bool pointed = false;
  while (at < line.size() && at < begin + reach) {
    auto [character, width] = firstCharacter(line.substr(at));
    if (character == "\t") {
      width = static_cast<int>(tabWidth - result.marks.size() % tabWidth);
      result.text.append(width, ' ');
    } else if (width < 0) {
      character = character.take_front(1);
      width = 1;
      result.text += '?';
    } else {
      result.text += character;
    }
    const size_t start = result.marks.size();
    result.marks.append(width, at >= begin && at < end ? '~' : ' ');
    if (!pointed && at >= begin && width > 0) {
      result.marks[start] = '^';
      pointed = true;
    }
    at += character.size();
  }
  if (at < line.size()) {
    result.text += "...";
  }
  if (!pointed) {
    result.marks += '^';
  }
  result.marks.erase(result.marks.find_last_not_of(' ') + 1);
  return result;
}

void renderOne(Loc loc, llvm::StringRef kind, Colour colour, const llvm::Twine& message, const Sources& sources,
               llvm::raw_ostream& out) {
  const Position position = sources.position(loc);
  out.changeColor(Colour::SAVEDCOLOR, true);
  if (position.file != nullptr) {
    out << position.fileName() << ':' << position.line << ':' << position.column << ": ";
  } else {
    out << (kind == "note" ? "  " : "ceuc: ");
  }
  out.changeColor(colour, true) << kind << ": ";
  out.resetColor() << message << '\n';
  if (position.file == nullptr) {
    return;
  }
  const size_t begin = loc.begin - position.file->base - position.file->lineStarts[position.line - 1];
  const size_t length = std::max(loc.end, loc.begin) - loc.begin;
  const Excerpt shown = excerpt(position.file->line(position.line), begin, begin + length);
  out << shown.text << '\n';
  out.changeColor(Colour::GREEN, true) << shown.marks;
  out.resetColor() << '\n';
}

} // namespace

void render(const Diagnostic& diagnostic, const Sources& sources, llvm::raw_ostream& out) {
  const bool error = diagnostic.severity == Severity::Error;
  renderOne(diagnostic.loc, error ? "error" : "warning", error ? Colour::RED : Colour::MAGENTA,
            diagnostic.message + " [" + diagnostic.name + "]", sources, out);
  for (const Diagnostic::Note& note : diagnostic.notes) {
    renderOne(note.loc, "note", Colour::CYAN, note.message, sources, out);
  }
}

} // namespace ceuc
