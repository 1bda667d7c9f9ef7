// How values lie in the interpreter's memory: as a C compiler for a 64-bit machine would lay them out.
#pragma once

#include "backends/interp/numbers.hpp"
#include "ceuc/forms/values.hpp"

#include <llvm/ADT/SmallVector.h>

namespace ceuc::interp {

struct Layout {
  /// An `Event` is a cell that holds the event's number, which it gets on first use.
  enum Kind : uint8_t { Scalar, Event, Option, Data, Record, Array, Vector };

  struct Member {
    const Symbol* name;
    const Type* type;
    const Layout* layout;
    uint64_t offset;
    /// The field's default, if it has one.
    const Exp* initial = nullptr;
  };

  Kind kind = Scalar;
  Format format{};
  uint64_t size = 0;
  uint64_t alignment = 1;
  /// Whether copying its bytes copies it.
  bool flat = true;
  /// Whether it starts as anything but zeros.
  bool needsSetup = false;
  /// Whether it may hold a vector on the heap.
  bool owns = false;

  /// The fields of a `data` or a record. The others have one, for their value or their first element.
  llvm::SmallVector<Member, 1> members;
  /// Of an array, or of a vector that has a dimension.
  uint64_t count = 0;
  bool bounded = false;
  bool ring = false;

  /// A `data` in a hierarchy starts with the `tag` of its run-time type.
  const ceuc::Data* data = nullptr;
  const Layout* parent = nullptr;
  bool tagged = false;
  uint16_t tag = 0;

  const Member& inner() const { return members.front(); }
  bool isKindOf(const Layout& ancestor) const {
    return this == &ancestor || (parent != nullptr && parent->isKindOf(ancestor));
  }
};

/// What a vector starts with. The elements of a bounded one follow, and those of another are on the heap.
struct VectorHeader {
  Address heap;
  uint64_t length;
  uint64_t room;
  /// Where element 0 is, in a ring.
  uint64_t start;
  bool bounded;
  bool canGrow;
  bool ring;
};

} // namespace ceuc::interp
