// Recognises the loops whose variable moves by a fixed step.
#pragma once

#include "ceuc/builder.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <optional>

namespace ceuc::pascalscript {

/// The node that assigns the variable, or takes its address or an alias of it. Null if the tree leaves it alone.
const Node* findChange(const Node* tree, const Symbol* variable);

/// An integer of the header that one step moves by a constant, and that nothing else changes.
struct Counter {
  Symbol* variable;
  int64_t step;
};
llvm::SmallVector<Counter, 2> countersOf(const HeaderLoop& loop);

/// How many times a loop runs whose steps all move counters, and whose test compares one with a limit that it moves
/// towards. `before` gets what reads the limit and gives the variable, a `u64`, its value.
Symbol* countTurns(Builder& builder, const HeaderLoop& loop, llvm::ArrayRef<Counter> counters, Stmts& before);

/// The number of positions from `first` to `limit`, a `u64`. Both have one type, and keep their values.
Symbol* countPositions(Builder& builder, const Exp* first, const Exp* limit, bool inclusive, Stmts& before);

} // namespace ceuc::pascalscript
