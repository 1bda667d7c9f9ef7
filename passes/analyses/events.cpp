// Who awaits or emits each event.
#include "ceuc/analyses.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc {
namespace {

const Symbol* eventNamedBy(const Exp* event) {
  for (; event != nullptr; event = baseOf(event)) {
    if (const auto* name = as<Name>(event)) {
      return name->symbol;
    }
    if (is<Field, PublicField>(event)) {
      return is<Field>(event) ? the<Field>(event).field : the<PublicField>(event).field;
    }
  }
  return nullptr;
}

} // namespace

llvm::MapVector<const Symbol*, AwaitsAndEmits> eventUsesOf(const Node* tree) {
  llvm::MapVector<const Symbol*, AwaitsAndEmits> uses;
  const auto awaits = [&](const auto* statement) {
    if (statement != nullptr && !is<PauseChange>(statement->event)) {
      uses[eventNamedBy(statement->event)].awaits.push_back(statement);
    }
  };
  walk(tree, formSet<Await, Every, PauseIf, Emit, EmitInput, EmitOutput, EmitTime>(), [&](const Node& node) {
    awaits(as<Await>(&node));
    awaits(as<Every>(&node));
    awaits(as<PauseIf>(&node));
    if (const auto* emit = as<Emit>(&node)) {
      uses[eventNamedBy(emit->event)].emits.push_back(emit);
    } else if (const auto* input = as<EmitInput>(&node)) {
      uses[input->input].emits.push_back(input);
    } else if (const auto* output = as<EmitOutput>(&node)) {
      uses[output->output].emits.push_back(output);
    } else if (const auto* time = as<EmitTime>(&node)) {
      uses[nullptr].emits.push_back(time);
    }
    return true;
  });
  return uses;
}

} // namespace ceuc
