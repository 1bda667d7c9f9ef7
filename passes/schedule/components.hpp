// The cycles of a graph whose vertices each have a `callees`, of pointers to others.
#pragma once

#include <llvm/ADT/SCCIterator.h>

#include <vector>

namespace ceuc::schedule {

template <class Vertex> struct CalleeTraits {
  using NodeRef = Vertex*;
  using ChildIteratorType = typename decltype(Vertex::callees)::iterator;

  static NodeRef getEntryNode(NodeRef vertex) { return vertex; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM asks for these names
  static ChildIteratorType child_begin(NodeRef vertex) { return vertex->callees.begin(); }
  static ChildIteratorType child_end(NodeRef vertex) { return vertex->callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

/// Calls `visit(llvm::ArrayRef<Vertex*>)` for each set of vertices that all reach each other, callees before callers.
template <class Vertex, class Visit> void forEachComponentOf(std::vector<Vertex>& vertices, Visit visit) {
  Vertex root;
  for (Vertex& vertex : vertices) {
    root.callees.push_back(&vertex);
  }
  for (auto component = llvm::scc_iterator<Vertex*, CalleeTraits<Vertex>>::begin(&root); (*component).front() != &root;
       ++component) {
    visit(llvm::ArrayRef<Vertex*>(*component));
  }
}

} // namespace ceuc::schedule
