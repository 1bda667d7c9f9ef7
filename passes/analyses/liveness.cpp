// Searches along the control flow: forwards for a path, and backwards for where a variable is live.
#include "ceuc/analyses.hpp"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace ceuc {
namespace {

const Name* accessAt(llvm::ArrayRef<ControlFlow::Access> accesses, ControlFlow::Index step) {
  const auto* found = llvm::partition_point(accesses, [step](const auto& access) { return access.step < step; });
  return found != accesses.end() && found->step == step ? found->name : nullptr;
}

} // namespace

const Name* ControlFlow::Variable::readAt(Index step) const { return accessAt(reads, step); }
const Name* ControlFlow::Variable::writeAt(Index step) const { return accessAt(writes, step); }

std::vector<ControlFlow::Index> ControlFlow::search(Index start, Index end, llvm::function_ref<bool(Index)> passes,
                                                    llvm::function_ref<bool(Index)> found) const {
  llvm::SmallDenseMap<Index, Index, 16> cameFrom;
  llvm::SmallDenseMap<Index, std::size_t> arrivals;
  llvm::SmallVector<Index> queue{start};
  for (std::size_t done = 0; done < queue.size(); ++done) {
    const Index from = queue[done];
    for (const Index to : steps[from].next) {
      const bool waits = steps[to].kind == Kind::Rejoin && ++arrivals[to] < steps[to].previous.size();
      if (to < start || to >= end || waits || !cameFrom.try_emplace(to, from).second) {
        continue;
      }
      if (found(to)) {
        std::vector<Index> path{to};
        for (Index back = from; back != start; back = cameFrom[back]) {
          path.push_back(back);
        }
        std::reverse(path.begin(), path.end());
        return path;
      }
      if (to != start && passes(to)) {
        queue.push_back(to);
      }
    }
  }
  return {};
}

Liveness::Liveness(const ControlFlow& flow, const Symbol* variable) {
  const auto known = flow.variables.find(variable);
  if (known == flow.variables.end()) {
    return;
  }
  const auto defines = [&](ControlFlow::Index step) {
    return step == known->second.declared || known->second.writeAt(step) != nullptr;
  };
  for (const ControlFlow::Access& read : known->second.reads) {
    llvm::SmallVector<ControlFlow::Index> pending{read.step};
    while (!pending.empty()) {
      for (const ControlFlow::Index before : flow.steps[pending.pop_back_val()].previous) {
        if (reads.insert({before, read.name}).second && !defines(before)) {
          pending.push_back(before);
        }
      }
    }
  }
}

} // namespace ceuc
