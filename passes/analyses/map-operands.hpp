// Rebuilds a node of any form with other operands.
#pragma once

#include "ceuc/rewriter.hpp"

namespace ceuc {

/// The node with `change` applied to each expression among its children, in order. The pass translates the statements
/// and parts among them.
const Node* mapOperands(Rewriter& pass, const Node& node, llvm::function_ref<const Node*(const Node*)> change);

} // namespace ceuc
