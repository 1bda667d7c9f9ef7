// Prints diagnostics: for people, or as JSON for editors and graders.
#include "ceuc/compiler.hpp"
#include "ceuc/json.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

/// Adds `file`, `line`, `column`, `endLine` and `endColumn`, if there is a position.
Json placed(Json object, Loc loc, const Sources& sources) {
  const Position begin = sources.position(loc);
  if (begin.file != nullptr) {
    const Position after = sources.position({loc.end, loc.end});
    const Position end = after.file == begin.file && loc.end >= loc.begin ? after : begin;
    object.add("file", begin.fileName()).add("line", begin.line).add("column", begin.column);
    object.add("endLine", end.line).add("endColumn", end.column);
  }
  return object;
}

Json asJson(const Diagnostic& diagnostic, const Sources& sources) {
  std::vector<Json> notes;
  notes.reserve(diagnostic.notes.size());
  for (const Diagnostic::Note& note : diagnostic.notes) {
    notes.push_back(placed(Json::object({{"message", note.message}}), note.loc, sources));
  }
  const Json head = Json::object({{"severity", diagnostic.severity == Severity::Error ? "error" : "warning"},
                                  {"name", diagnostic.name},
                                  {"message", diagnostic.message}});
  return placed(head, diagnostic.loc, sources).add("notes", notes);
}

} // namespace

void printDiagnostics(const Compilation& compilation, llvm::raw_ostream& out) {
  const bool json = compilation.options.value("diagnostics") == "json";
  // Stderr has no buffer of its own, and a message is written in many pieces.
  const bool unbuffered = out.GetBufferSize() == 0;
  out.SetBuffered();
  for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
    if (json) {
      out << asJson(diagnostic, compilation.sources).text() << '\n';
    } else {
      render(diagnostic, compilation.sources, out);
    }
  }
  if (unbuffered) {
    out.SetUnbuffered();
  }
}

} // namespace ceuc
