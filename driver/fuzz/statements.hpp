// The statements of core Céu that the generator writes.
#pragma once

#include "ceuc/generator.hpp"

namespace ceuc::fuzz {

std::span<const StatementKind> dataStatements();
std::span<const StatementKind> controlStatements();
std::span<const StatementKind> instanceStatements();

/// Declares what the rest of the program shares: variables, events, codes and pools.
void declareGlobals(Generator& g);
void declareFunction(Generator& g);
/// A small hierarchy of `data`, and an alias to a value of one of its types.
void requireShapes(Generator& g);
void declareShape(Generator& g);

/// The context of a body that allows less, and that no jump leaves.
inline Generator::Context sealed(Generator::Context context, Power allows) {
  context.allows = allows;
  context.jumps.clear();
  return context;
}

/// The context of a loop's body.
inline Generator::Context looping(Generator::Context context) {
  context.jumps.emplace_back("{break|break|continue};");
  return context;
}

} // namespace ceuc::fuzz
