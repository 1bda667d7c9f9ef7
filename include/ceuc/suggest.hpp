// Finds the name that the user may have meant.
#pragma once

#include <llvm/ADT/StringRef.h>
#include <llvm/ADT/Twine.h>

#include <string>

namespace ceuc {

class Suggestion {
public:
  explicit Suggestion(llvm::StringRef written) : typo(written.lower()), distance(written.size() / 3 + 2) {}

  void consider(const llvm::Twine& candidate) {
    const std::string name = candidate.str();
    const unsigned edits = llvm::StringRef(typo).edit_distance(llvm::StringRef(name).lower(), true, distance);
    if (edits < distance && edits < name.size()) {
      best = name;
      distance = edits;
    }
  }
  /// "; did you mean `NAME`?", if a candidate was near enough.
  std::string orElse(llvm::StringRef advice = "") const {
    return best.empty() ? advice.str() : "; did you mean `" + best + "`?";
  }

private:
  std::string typo;
  std::string best;
  unsigned distance;
};

} // namespace ceuc
