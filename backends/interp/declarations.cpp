#include "backends/interp/declarations.hpp"

#include "ceuc/forms/trails.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc::interp {

Declarations::Declarations(const Program& program)
    : wanted(formSet<Data, Record, Code, Function, Process, Input, Output, OutputBody, Entry>()) {
  collect(*program.body, &program);
}

void Declarations::collect(const Node& node, const Node* around) {
  if (!node.forms().intersects(wanted)) {
    return;
  }
  if (is<Data, Record, Code, Function, Process, Input, Output>(&node)) {
    byName[declaredBy(&node)] = {&node, around};
  }
  if (const auto* data = as<Data>(&node); data != nullptr && data->parent != nullptr) {
    subtypes[data->parent].push_back(data->name);
  } else if (const auto* code = as<Code>(&node); code != nullptr && code->variantOf != nullptr) {
    subtypes[code->variantOf].push_back(code->name);
  } else if (const auto* input = as<Input>(&node)) {
    inputs.push_back(input);
  } else if (const auto* output = as<Output>(&node)) {
    outputs.push_back(output);
  } else if (const auto* body = as<OutputBody>(&node)) {
    bodies[body->output] = {body, around};
  } else if (const auto* offered = as<Entry>(&node)) {
    entries[{static_cast<unsigned>(offered->kind), offered->input}] = offered->function;
  }
  const Node* inner = is<Code, Process, OutputBody>(&node) ? &node : around;
  forEachChild(node, [&](const Node& child) { collect(child, inner); });
}

Declarations::Found Declarations::bodyOf(const Symbol* output) const {
  const Symbol* function = entry(EntryKind::Output, output);
  return function != nullptr ? find(function) : bodies.lookup(output);
}

llvm::ArrayRef<const Symbol*> Declarations::subtypesOf(const Symbol* name) const {
  const auto found = subtypes.find(name);
  return found == subtypes.end() ? llvm::ArrayRef<const Symbol*>() : found->second;
}

const Symbol* Declarations::entry(EntryKind kind, const Symbol* event) const {
  return entries.lookup({static_cast<unsigned>(kind), event});
}

} // namespace ceuc::interp
