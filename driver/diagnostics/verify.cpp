#include "driver/diagnostics/verify.hpp"

#include "ceuc/compiler.hpp"
#include "driver/translate.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/Support/Regex.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

using llvm::StringRef;

constexpr llvm::StringLiteral mismatch = "verify-diagnostics";

struct Expectation {
  Loc comment;
  StringRef kind;
  StringRef text;
  bool met = false;
};

class Verifier {
public:
  explicit Verifier(const Sources& known) : sources(known) {}

  /// `// expected-error[@+N|@-N|@N|@above|@below] {{TEXT}}`, any number of times in a comment.
  void readComments(const SourceFile& file) {
    const llvm::Regex pattern("^expected-(error|warning|note)( *@([-+]?[0-9]+|above|below))? *(\\{\\{)?");
    for (unsigned number = 1; number <= file.lineStarts.size(); ++number) {
      StringRef rest = file.line(number);
      for (rest = rest.substr(std::min(rest.find("//"), rest.find("/*"))); rest.contains("expected-");) {
        rest = rest.substr(rest.find("expected-"));
        const auto begin = static_cast<std::size_t>(rest.data() - file.text.data());
        llvm::SmallVector<StringRef, 5> parts;
        if (!pattern.match(rest, &parts)) {
          rest = rest.drop_front();
          continue;
        }
        rest = rest.drop_front(parts[0].size());
        const Loc comment = file.loc(begin, begin + parts[0].size());
        if (parts[4].empty() || !rest.contains("}}")) {
          differences.error(comment, mismatch, "expected `{{text}}` after this");
          continue;
        }
        expected[key(file.name, lineMeant(parts[3], number))].push_back({comment, parts[1], rest.split("}}").first});
        rest = rest.split("}}").second;
      }
    }
  }

  // A note is checked only where it is expected, so that a test need not list them all.
  void compare(const Diagnostic& diagnostic) {
    const StringRef kind = diagnostic.severity == Severity::Error ? "error" : "warning";
    const std::string text = diagnostic.message + " [" + diagnostic.name + "]";
    if (!meet(diagnostic.loc, kind, text)) {
      differences.error(diagnostic.loc, mismatch, "unexpected " + kind + ": " + text);
    }
    for (const Diagnostic::Note& note : diagnostic.notes) {
      meet(note.loc ? note.loc : diagnostic.loc, "note", note.message);
    }
  }

  Diagnostics finish() {
    for (const auto& line : expected) {
      for (const Expectation& each : line.second) {
        if (!each.met) {
          differences.error(each.comment, mismatch, "no " + each.kind + " there says \"" + each.text + "\"");
        }
      }
    }
    return std::move(differences);
  }

private:
  static std::string key(StringRef file, int64_t line) { return (file + ":" + llvm::Twine(line)).str(); }

  static int64_t lineMeant(StringRef place, unsigned own) {
    place = place == "above" ? "-1" : place == "below" ? "+1" : place;
    const bool relative = place.empty() || place.consume_front("+") || place.startswith("-");
    int number = 0;
    return (place.getAsInteger(10, number) ? 0 : int64_t{number}) + (relative ? own : 0);
  }

  bool meet(Loc loc, StringRef kind, StringRef text) {
    const Position position = sources.position(loc);
    for (Expectation& each : expected[key(position.fileName(), position.line)]) {
      if (!each.met && each.kind == kind && text.contains(each.text)) {
        each.met = true;
        return true;
      }
    }
    return false;
  }

  const Sources& sources;
  /// By file and line.
  llvm::StringMap<std::vector<Expectation>> expected;
  Diagnostics differences;
};

} // namespace

llvm::Expected<int> verifyDiagnostics(const Registry& registry, const Options& options) {
  Options checking = options;
  checking.set("check");
  Compilation compilation(registry, checking);
  llvm::Expected<Job> job = prepareFile(compilation);
  llvm::Error error = job ? translate(compilation, *job, llvm::outs()).takeError() : job.takeError();
  error = llvm::handleErrors(std::move(error), [](std::unique_ptr<Failure> failed) {
    const bool reported = failed->status == Rejected && failed->message.empty();
    return reported ? llvm::Error::success() : llvm::Error(std::move(failed));
  });
  if (error) {
    return error;
  }
  Verifier verifier(compilation.sources);
  llvm::StringMap<bool> read;
  for (const SourceFile& file : llvm::reverse(compilation.sources.files())) {
    if (read.try_emplace(file.name).second) { // A file that had to be decoded is there twice.
      verifier.readComments(file);
    }
  }
  for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
    verifier.compare(diagnostic);
  }
  compilation.diagnostics = verifier.finish();
  printDiagnostics(compilation, llvm::errs());
  return compilation.diagnostics.hasErrors() ? Rejected : Succeeded;
}

} // namespace ceuc
