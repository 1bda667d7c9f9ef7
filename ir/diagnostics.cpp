#include "ceuc/diagnostics.hpp"

#include <llvm/ADT/STLExtras.h>

#include <set>
#include <tuple>

namespace ceuc {

Diagnostic& Diagnostic::note(Loc where, const llvm::Twine& text) {
  notes.push_back({where, text.str()});
  return *this;
}

Diagnostic& Diagnostics::error(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
  ++errors;
  return reported.emplace_back(Diagnostic{Severity::Error, loc, name.str(), message.str(), {}});
}

Diagnostic& Diagnostics::warning(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
  auto treatment = treatments.find(name);
  if (treatment == treatments.end()) {
    treatment = treatments.find("");
  }
  const Severity severity = treatment == treatments.end() ? Severity::Warning : treatment->second;
  if (severity == Severity::Error) {
    ++errors;
  }
  return reported.emplace_back(Diagnostic{severity, loc, name.str(), message.str(), {}});
}

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::vector<Diagnostic> result;
  std::set<std::tuple<uint32_t, llvm::StringRef, llvm::StringRef>> seen;
  for (const Diagnostic& diagnostic : reported) {
    if (diagnostic.severity != Severity::Ignored &&
        seen.emplace(diagnostic.loc.begin, diagnostic.name, diagnostic.message).second) {
      result.push_back(diagnostic);
    }
  }
  llvm::stable_sort(result, [](const Diagnostic& a, const Diagnostic& b) { return a.loc.begin < b.loc.begin; });
  return result;
}

} // namespace ceuc
