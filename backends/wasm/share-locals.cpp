// A linear scan. Only a loop jumps backwards, so a local is in use from the first statement that names it to the last,
// where a whole loop counts as one statement.
#include "backends/wasm/share-locals.hpp"

#include <llvm/ADT/DenseMap.h>

#include <queue>

namespace ceuc::wasm {
namespace {

struct Spans {
  /// The locals in the order of their first use, each with the number of that statement.
  std::vector<std::pair<int64_t, size_t>> firsts;
  /// By local; 0 if it has no use.
  std::vector<size_t> lasts;
  size_t statement = 0;

  void note(const Instruction& instruction) {
    if (info(instruction.op).immediate == Immediate::Local &&
        std::exchange(lasts[instruction.immediate], statement) == 0) {
      firsts.emplace_back(instruction.immediate, statement);
    }
  }

  void scan(Code& code) {
    const auto visit = [this](const Instruction& inner) { note(inner); };
    for (Instruction& instruction : code) {
      ++statement;
      note(instruction);
      forEachInstruction(instruction.operands, visit);
      if (instruction.op == Op::Loop) {
        forEachInstruction(instruction.body, visit);
      } else {
        scan(instruction.body);
        scan(instruction.otherwise);
      }
    }
  }
};

} // namespace

void shareLocals(Function& function) {
  Spans spans{{}, std::vector<size_t>(function.locals.size())};
  spans.scan(function.body);
  // For each type, the locals that are kept, with the soonest free on top.
  using Lease = std::pair<size_t, int64_t>;
  llvm::DenseMap<unsigned, std::priority_queue<Lease, std::vector<Lease>, std::greater<>>> leases;
  std::vector<int64_t> shared(function.locals.size());
  for (const auto& [local, first] : spans.firsts) {
    shared[local] = local;
    if (static_cast<size_t>(local) < function.parameters) {
      continue;
    }
    auto& queue = leases[static_cast<unsigned>(function.locals[local].type)];
    if (!queue.empty() && queue.top().first < first) {
      shared[local] = queue.top().second;
      queue.pop();
    }
    queue.emplace(spans.lasts[local], shared[local]);
  }
  forEachInstruction(function.body, [&](Instruction& instruction) {
    if (info(instruction.op).immediate == Immediate::Local) {
      instruction.immediate = shared[instruction.immediate];
    }
  });
}

} // namespace ceuc::wasm
