#include "passes/control/parameters.hpp"

#include "ceuc/traverse.hpp"
#include "passes/tune/usage.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::control {
namespace {

bool starts(const Stmt* statement, const Exp* instance) {
  if (const auto* run = as<Run>(statement)) {
    return is<AddressOf>(instance) && variableAt(the<AddressOf>(instance).location) == run->instance;
  }
  return is<Start>(statement) && same(the<Start>(statement).instance, instance);
}

List<Exp> targetsOf(const Node& node) {
  if (const auto* address = as<AddressOf>(&node)) {
    return address->location;
  }
  if (is<Await, AwaitWhen>(&node)) {
    return is<Await>(&node) ? the<Await>(&node).targets : the<AwaitWhen>(&node).targets;
  }
  if (const auto* toggle = as<Toggle>(&node)) {
    return toggle->targets;
  }
  return tune::storedBy(node);
}

} // namespace

Symbol* variableAt(const Node* location) {
  if (const auto* member = as<InstanceVar>(location)) {
    return member->variable;
  }
  const auto* name = as<Name>(location);
  return name != nullptr ? name->symbol : nullptr;
}

Changes::Changes(const Program& program) {
  const FormSet changing = formSet<Block, Assign, AddressOf, Await, AwaitWhen, Toggle, EmitOutput, NativeCall,
                                   NativeStatement, NativeExpression>();
  walk(&program, changing, [&](const Node& node) {
    if (is<Block>(&node) && holds<Start, Run>(&node)) {
      findArguments(the<Block>(&node));
    } else if (tune::lendsOperands(node)) {
      forEachChild(node, [&](const Node& operand) { ++counts[variableAt(&operand)]; });
    }
    llvm::for_each(targetsOf(node), [&](const Exp* target) { ++counts[variableAt(target)]; });
    return true;
  });
}

llvm::ArrayRef<const Assign*> Changes::argumentsFor(const Symbol* parameter) const {
  const auto found = arguments.find(parameter);
  return found != arguments.end() ? llvm::ArrayRef<const Assign*>(found->second) : llvm::ArrayRef<const Assign*>();
}

void Changes::findArguments(const Block& scope) {
  const Stmt* start = nullptr;
  for (const Stmt* statement : llvm::reverse(scope.statements)) {
    start = is<Start, Run>(statement) ? statement : start;
    const auto* field = is<Assign>(statement) ? as<InstanceVar>(the<Assign>(statement).target) : nullptr;
    if (field != nullptr && starts(start, field->instance)) {
      --counts[field->variable];
      arguments[field->variable].push_back(&the<Assign>(statement));
    }
  }
}

} // namespace ceuc::control
