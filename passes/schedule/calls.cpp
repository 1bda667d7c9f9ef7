#include "passes/schedule/calls.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/traverse.hpp"
#include "passes/schedule/components.hpp"

namespace ceuc::schedule {

CallGraph::CallGraph(const Program& program, MoreCallees more) {
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* function = as<Function>(declaration)) {
      indices.resize(std::max<size_t>(indices.size(), function->name->id + 1));
      indices[function->name->id] = all.size();
      all.emplace_back().function = function;
    }
  }
  const FormSet calls = formSet<Call, Jump>();
  for (Vertex& caller : all) {
    const auto reach = [&](const Symbol* callee) { caller.callees.push_back(&all[indices[callee->id]]); };
    walk(caller.function, calls, [&](const Node& node) {
      if (const auto* call = as<Call>(&node)) {
        reach(call->function);
      } else if (const auto* jump = as<Jump>(&node)) {
        reach(jump->function);
        caller.jumps.push_back(jump);
      }
      return true;
    });
    if (more) {
      std::vector<const Symbol*> others;
      more(*caller.function, others);
      llvm::for_each(others, reach);
    }
  }
  unsigned components = 0;
  forEachComponentOf(all, [&](llvm::ArrayRef<Vertex*> members) {
    llvm::for_each(members, [&](Vertex* member) { member->component = components; });
    llvm::append_range(sorted, members);
    ++components;
  });
}

void CallGraph::forEachComponent(llvm::function_ref<void(llvm::ArrayRef<const Vertex*>)> visit) const {
  for (llvm::ArrayRef<const Vertex*> rest = sorted; !rest.empty();) {
    const auto members = rest.take_while([&](const Vertex* it) { return it->component == rest.front()->component; });
    visit(members);
    rest = rest.drop_front(members.size());
  }
}

} // namespace ceuc::schedule
