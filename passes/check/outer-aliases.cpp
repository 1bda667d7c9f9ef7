#include "passes/check/outer-aliases.hpp"

namespace ceuc {
inline namespace checks {
namespace {

const Symbol* invokedBy(const Node& node) {
  if (const auto* call = as<CallCode>(&node)) {
    return call->code;
  }
  if (const auto* await = as<AwaitCode>(&node)) {
    return await->code;
  }
  return is<Spawn>(&node) ? the<Spawn>(&node).code : nullptr;
}

} // namespace

void OuterAliases::declare(const Code& code) {
  bodies[code.name].push_back(&code);
  if (code.variantOf != nullptr) {
    bodies[code.variantOf].push_back(&code);
  }
}

// The entry is made first, so a recursive code finds it empty and the walk ends.
const std::vector<OuterAliases::Use>& OuterAliases::usesOf(const Symbol* code) {
  if (const auto [known, isNew] = uses.try_emplace(code); !isNew) {
    return known->second;
  }
  llvm::MapVector<const Symbol*, Use> found;
  for (const Code* variant : bodies.lookup(code)) {
    walk(variant->body, formSet<Through, CallCode, AwaitCode, Spawn>(), [&](const Node& node) {
      if (const auto* through = as<Through>(&node); through != nullptr && is<Outer>(through->alias)) {
        found.insert({rootVariable(through), {rootVariable(through), node.loc}});
      } else if (const Symbol* invoked = invokedBy(node)) {
        for (const Use& use : usesOf(invoked)) {
          found.insert({use.alias, use});
        }
      }
      return !is<Code>(&node);
    });
  }
  std::vector<Use>& result = uses[code];
  for (const auto& entry : found) {
    result.push_back(entry.second);
  }
  return result;
}

void OuterAliases::forEachReached(const Stmt& statement,
                                  llvm::function_ref<void(const Node& invocation, const Use&)> visit) {
  const auto reach = [&](const Node& node) {
    if (const Symbol* code = invokedBy(node)) {
      for (const Use& use : usesOf(code)) {
        visit(node, use);
      }
    }
  };
  reach(statement);
  forEachOperand(statement, [&](const Exp& operand) { forEach<CallCode>(&operand, reach); });
}

} // namespace checks
} // namespace ceuc
