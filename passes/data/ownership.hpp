// The statements that copy a value deeply, and that let go of what it holds.
#pragma once

#include "ceuc/forms/data.hpp"
#include "ceuc/forms/trails.hpp"
#include "ceuc/rewriter.hpp"

namespace ceuc::data {

/// What lies somewhere in a value, other than behind a pointer or an alias.
struct Contents {
  bool heap = false;
  bool events = false;
  bool vectors = false;
  /// A `data` that holds a vector of itself.
  bool recursive = false;

  /// Whether copying its bits would share memory or waiters.
  bool managed() const { return heap || events; }
};

/// Each statement that it gives may be null, for nothing to do. The functions that they call join the pass's program.
class Ownership {
public:
  Ownership(Rewriter& owner, const Program& program);

  Contents contentsOf(const Type* type);
  /// Whether `copy` is more than an assignment.
  bool copiesInParts(const Exp* target);

  /// The target keeps its own waiters, and its vectors their addresses.
  const Stmt* copy(const Exp* target, const Exp* source);
  /// Frees the heap vectors in a location, and closes its events.
  const Stmt* drop(const Exp* location);
  /// `Shrink` and `Lengthen`, which also look after the elements that go, come or move.
  const Stmt* shrink(const Exp* vector, const Exp* length);
  const Stmt* lengthen(const Exp* vector, const Exp* count);

private:
  enum class Job : uint8_t { Copy, Drop, Moved };

  const Stmt* copyOption(const Exp* target, const Exp* source);
  const Stmt* copyVector(const Exp* target, const Exp* source);
  const Stmt* visit(Job job, const Exp* location);
  const Stmt* visitItems(Job job, const Exp* vector, const Exp* first, const Exp* end);
  const Stmt* followMoves(const Exp* vector, const Stmt* change);
  const Stmt* call(Job job, List<Exp> locations);
  Symbol* function(Job job, const DataType& type);
  const Exp* size(int64_t value) { return pass.integer(value, pass.usizeType()); }

  Rewriter& pass;
  llvm::DenseMap<const Symbol*, const Data*> declarations;
  llvm::DenseMap<const Symbol*, Contents> contents;
  llvm::DenseMap<std::pair<const Symbol*, unsigned>, Symbol*> functions;
};

} // namespace ceuc::data
