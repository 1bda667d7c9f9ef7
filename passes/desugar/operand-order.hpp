// Takes calls out of expressions, so that the order of what is left does not matter.
#pragma once

#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/rewriter.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc::desugar {

/// The rule of a pass for every form. It hoists through that pass.
class OperandOrder {
public:
  explicit OperandOrder(Rewriter& owner) : pass(owner) {}

  const Node* order(const Node& node);

private:
  const Stmt* orderAssignment(const Assign& store);
  const Stmt* orderConcatenation(const Assign& store, const Concatenation& pieces);
  const Stmt* orderChoice(const If& choice);
  const Exp* orderLogical(const Binary& logical);
  const Node* orderChildren(const Node& node);
  /// For a call that may stay where it is.
  const Exp* orderCall(const Exp* call);

  /// What still has the present value after a call has run, or else names the present location.
  const Exp* pin(const Exp* operand);
  const Exp* pinLocation(const Exp* location);
  const Exp* save(const Exp* value, llvm::StringRef role);

  Rewriter& pass;
  /// The variables that `save` made, which no call can change.
  llvm::DenseSet<const Symbol*> saved;
};

} // namespace ceuc::desugar
