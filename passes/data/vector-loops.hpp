// Loops over the elements of a vector, for the passes that write them.
#pragma once

#include "ceuc/builder.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace ceuc::data {

/// Runs a body for each `usize` from `first` up to `end`, which is left out and must not change meanwhile.
inline const Stmt* forIndices(Builder& builder, const Exp* first, const Exp* end,
                              llvm::function_ref<const Stmt*(const Exp* index)> body) {
  Symbol* counter = builder.freshVariable("k", builder.usizeType());
  Symbol* label = builder.freshLabel("items");
  const Exp* index = builder.name(counter);
  const Stmt* guard = builder.ifThen(builder.binary(index, BinaryOp::GreaterEqual, end), {builder.make<Break>(label)});
  const Stmt* step = builder.assign(index, builder.binary(index, BinaryOp::Add, builder.integer(1, index->type)));
  const Stmt* loop = builder.make<Loop>(label, builder.block({guard, body(index), step}));
  return builder.block({builder.declare(counter), builder.assign(index, first), loop});
}

/// Declares a variable with a value, at the end of `steps`.
inline const Exp* let(Builder& builder, llvm::StringRef role, const Exp* value, Stmts& steps) {
  Symbol* variable = builder.freshVariable(role, value->type);
  steps.append({builder.declare(variable), builder.assign(variable, value)});
  return builder.name(variable);
}

} // namespace ceuc::data
