// What the passes know of a program's globals, which `Low` no longer says.
#pragma once

#include "ceuc/pipeline.hpp"

#include <llvm/ADT/DenseMap.h>

#include <optional>

namespace ceuc::report_memory {

/// What a global is there for. The report lists them in this order.
enum class Purpose : uint8_t { Variable, Instance, Pool, Trail, Scheduler };

/// Sees the tree after each pass.
class Survey {
public:
  explicit Survey(Compilation& owner) : compilation(owner) {}

  void observe(const StepResult& result);

  Purpose purposeOf(const Symbol* global) const { return purposes.lookup(ownerOf(global)); }
  /// The trail whose timer or waiter a global is, or the record that it is a piece of; otherwise the global itself.
  const Symbol* ownerOf(const Symbol* global) const;

  /// The records of the processes.
  std::vector<const Symbol*> frames;
  /// The names of the processes that have instances on the heap.
  std::vector<llvm::StringRef> onHeap;
  /// As `deepestEmits` gives it.
  std::optional<uint64_t> emitDepth;
  /// Whether it has seen the languages that it needs.
  bool complete = false;

private:
  void noteFrames(const Program& program);
  void noteSchedulers(const Program& program);
  void notePieces(const Program& before, const Program& after);

  Compilation& compilation;
  llvm::DenseMap<const Symbol*, Purpose> purposes;
  llvm::DenseMap<const Symbol*, const Symbol*> owners;
  bool split = false;
};

} // namespace ceuc::report_memory
