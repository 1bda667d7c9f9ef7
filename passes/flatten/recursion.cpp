#include "passes/flatten/recursion.hpp"

#include "ceuc/traverse.hpp"

#include <llvm/ADT/GraphTraits.h>
#include <llvm/ADT/SCCIterator.h>

#include <deque>
#include <vector>

namespace {
struct Caller {
  const ceuc::Symbol* function = nullptr;
  std::vector<Caller*> callees;
};
} // namespace

// NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
template <> struct llvm::GraphTraits<Caller*> {
  using NodeRef = Caller*;
  using ChildIteratorType = std::vector<Caller*>::iterator;
  static NodeRef getEntryNode(Caller* root) { return root; }
  static ChildIteratorType child_begin(NodeRef node) { return node->callees.begin(); }
  static ChildIteratorType child_end(NodeRef node) { return node->callees.end(); }
};
// NOLINTEND(readability-identifier-naming)

namespace ceuc {

llvm::DenseSet<const Symbol*> recursiveFunctions(const Program& program) {
  Caller root;
  Caller indirect;
  std::deque<Caller> storage;
  llvm::DenseMap<const Symbol*, Caller*> callers;
  const auto callerOf = [&](const Symbol* function) {
    Caller*& caller = callers[function];
    if (caller == nullptr) {
      caller = &storage.emplace_back(Caller{function, {}});
      root.callees.push_back(caller);
    }
    return caller;
  };
  forEach<Function>(&program, [&](const Function& function) {
    Caller* caller = callerOf(function.name);
    forEach<Call>(&function, [&](const Call& call) { caller->callees.push_back(callerOf(call.function)); });
    forEach<FunctionAddress>(
        &function, [&](const FunctionAddress& taken) { indirect.callees.push_back(callerOf(taken.function)); });
    if (holds<CallIndirect>(&function)) {
      caller->callees.push_back(&indirect);
    }
  });
  llvm::DenseSet<const Symbol*> recursive;
  for (auto component = llvm::scc_begin(&root); !component.isAtEnd(); ++component) {
    if (component.hasCycle()) {
      for (const Caller* caller : *component) {
        recursive.insert(caller->function);
      }
    }
  }
  return recursive;
}

} // namespace ceuc
