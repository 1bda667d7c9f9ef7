// Errors and warnings about the user's program.
#pragma once

#include "ceuc/source.hpp"

#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/Twine.h>

#include <deque>
#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
}

namespace ceuc {

enum class Severity : uint8_t { Ignored, Warning, Error };

struct Diagnostic {
  struct Note {
    Loc loc;
    std::string message;
  };

  Severity severity = Severity::Error;
  Loc loc;
  /// The stable name that `-Wno-NAME` and `--explain NAME` take.
  std::string name;
  std::string message;
  std::vector<Note> notes;

  /// Points at another place involved. With no position, the note is advice.
  Diagnostic& note(Loc where, const llvm::Twine& text);
};

class Diagnostics {
public:
  Diagnostic& error(Loc loc, llvm::StringRef name, const llvm::Twine& message);
  Diagnostic& warning(Loc loc, llvm::StringRef name, const llvm::Twine& message);

  /// Turns the warning of this name off, or into an error. An empty name stands for every warning.
  void treat(llvm::StringRef name, Severity severity) { treatments[name] = severity; }
  bool hasErrors() const { return errors != 0; }
  unsigned errorCount() const { return errors; }
  /// In source order, without the ignored ones and without repeats.
  std::vector<Diagnostic> sorted() const;

private:
  std::deque<Diagnostic> reported;
  llvm::StringMap<Severity> treatments;
  unsigned errors = 0;
};

/// Writes `FILE:LINE:COL: error: TEXT [NAME]`, the marked source line and the notes, in colour if `out` has it.
void render(const Diagnostic& diagnostic, const Sources& sources, llvm::raw_ostream& out);

} // namespace ceuc
