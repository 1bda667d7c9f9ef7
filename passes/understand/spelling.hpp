// Finds the name that the user probably meant.
#pragma once

#include "ceuc/diagnostics.hpp"
#include "ceuc/node.hpp"

#include <algorithm>

namespace ceuc::understand {

class NearestName {
public:
  explicit NearestName(llvm::StringRef written) : slip(written.lower()), distance((written.size() + 1) / 3 + 1) {}

  void consider(const Symbol* candidate) {
    const std::string name = candidate->name.lower();
    // Swapped letters are one slip, not two.
    const bool shuffled = std::is_permutation(name.begin(), name.end(), slip.begin(), slip.end());
    const size_t edits = llvm::StringRef(slip).edit_distance(name, true, distance + 1);
    const size_t cost = shuffled && edits == 2 && slip.size() > 2 ? 1 : edits;
    if (cost < distance && cost < slip.size() && !candidate->generated) {
      nearest = candidate;
      distance = cost;
    }
  }

  /// What ends the message: "; did you mean `x`?", or nothing.
  std::string question() const { return nearest != nullptr ? "; did you mean `" + nearest->name.str() + "`?" : ""; }
  void addNote(Diagnostic& diagnostic) const {
    if (nearest != nullptr && nearest->loc) {
      diagnostic.note(nearest->loc, "`" + nearest->name + "` is declared here");
    }
  }

private:
  std::string slip;
  size_t distance;
  const Symbol* nearest = nullptr;
};

} // namespace ceuc::understand
