// The numbers in memory whose every read and write can be told from the text of a function.
#pragma once

#include "passes/tune/usage.hpp"

#include <optional>

namespace ceuc::tune {

/// A variable that does not escape, or such a field of a variable or of what a private pointer points to.
struct Cell {
  const Exp* place;
  const Symbol* root;
  /// The last field of the place, if it has one. Any store to that field may be to this cell.
  const Symbol* field;
  /// Other functions can reach it.
  bool shared;

  static std::optional<Cell> of(const Exp* place, const Usage& usage) {
    const Symbol* field = is<Field>(place) ? the<Field>(place).field : nullptr;
    const Exp* base = withoutFields(place);
    const bool indirect = field != nullptr && is<Deref>(base);
    const Symbol* root = variableOf(indirect ? the<Deref>(base).pointer : base);
    if (root == nullptr || usage[field != nullptr ? field : root].escapes ||
        (indirect && !usage.isPrivateLocal(root))) {
      return std::nullopt;
    }
    return Cell{place, root, field, field != nullptr || usage[root].global};
  }

  bool operator==(const Cell& other) const {
    return root == other.root && field == other.field && (field == nullptr || same(place, other.place));
  }

  /// Whether the place may hold this cell, or the pointer that leads to it.
  bool dependsOn(const Exp* other) const {
    if (field != nullptr &&
        (is<RecordType, ArrayType>(other->type) || (is<Field>(other) && the<Field>(other).field == field))) {
      return true;
    }
    return variableOf(other) == root;
  }
};

} // namespace ceuc::tune
