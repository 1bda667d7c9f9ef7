#include "passes/schedule/calls.hpp"

#include "ceuc/forms/schedule.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/SCCIterator.h>

template <> struct llvm::GraphTraits<const ceuc::schedule::CallGraph::Vertex*> {
  using NodeRef = const ceuc::schedule::CallGraph::Vertex*;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;

  static NodeRef getEntryNode(NodeRef vertex) { return vertex; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM asks for these names
  static ChildIteratorType child_begin(NodeRef vertex) { return vertex->callees.begin(); }
  static ChildIteratorType child_end(NodeRef vertex) { return vertex->callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace ceuc::schedule {

CallGraph::CallGraph(const Program& program, MoreCallees more) {
  forEach<Function>(&program, [&](const Function& function) {
    indices[function.name] = all.size();
    all.push_back({&function, {}, 0});
  });
  Vertex root;
  for (Vertex& caller : all) {
    root.callees.push_back(&caller);
    walk(caller.function, formSet<Call, Jump>(), [&](const Node& node) {
      if (const auto* call = as<Call>(&node)) {
        caller.callees.push_back(&of(call->function));
      } else if (const auto* jump = as<Jump>(&node)) {
        caller.callees.push_back(&of(jump->function));
      }
      return true;
    });
    std::vector<const Symbol*> others;
    if (more) {
      more(*caller.function, others);
    }
    for (const Symbol* other : others) {
      caller.callees.push_back(&of(other));
    }
  }
  unsigned components = 0;
  for (auto component = llvm::scc_begin<const Vertex*>(&root); !component.isAtEnd(); ++component, ++components) {
    for (const Vertex* member : *component) {
      if (member != &root) {
        all[member - all.data()].component = components;
        sorted.push_back(member);
      }
    }
  }
}

void CallGraph::forEachComponent(llvm::function_ref<void(llvm::ArrayRef<const Vertex*>)> visit) const {
  for (llvm::ArrayRef<const Vertex*> rest = sorted; !rest.empty();) {
    const auto members = rest.take_while([&](const Vertex* it) { return it->component == rest.front()->component; });
    visit(members);
    rest = rest.drop_front(members.size());
  }
}

} // namespace ceuc::schedule
