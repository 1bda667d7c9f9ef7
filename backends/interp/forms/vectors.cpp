// The meanings of vectors, in `forms/values.hpp` and `forms/data.hpp`.
//
// A program can see how much room a vector on the heap has. It doubles when it must grow, and goes down to twice the
// length once three quarters are unused.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/forms/data.hpp"

namespace ceuc::interp {
namespace {

/// What an index must be less than: the length, or the room. A pointer may also be to the end of the room.
enum class Check : uint8_t { Length, Room, Pointer };

/// A vector in memory. Its header is read afresh each time, since evaluating an item may change it.
class Vector {
public:
  Vector(Interpreter& owner, Address at, const Layout& layout) : machine(owner), address(at), item(layout.inner()) {}
  Vector(Interpreter& owner, const Exp* vector) : Vector(owner, owner.locate(vector), owner.layoutOf(vector->type)) {}

  VectorHeader header() const { return machine.memory.read<VectorHeader>(address); }

  Address at(const VectorHeader& held, uint64_t index) const {
    const uint64_t place = held.start + index < held.room ? held.start + index : held.start + index - held.room;
    return (held.bounded ? address + item.offset : held.heap) + place * item.layout->size;
  }
  Address at(uint64_t index) const { return at(header(), index); }

  /// Adds elements that have their type's default, and gives the index of the first.
  uint64_t grow(uint64_t count, Loc where) {
    VectorHeader held = header();
    const uint64_t first = held.length;
    if (count > held.room - first) {
      if (!held.canGrow) {
        machine.stop.end(Ending::Trap, "out of bounds: the vector has room for " + llvm::Twine(held.room), where);
      } else {
        resize(held, std::max(first + count, 2 * held.room));
      }
    }
    if (machine.stop.stopped) {
      return 0;
    }
    held.length += count;
    machine.memory.write(address, held);
    // Plain bytes stay, so that what was written past the length through a pointer can still be read.
    for (uint64_t i = first; !item.layout->flat && i < held.length; ++i) {
      machine.initialise(at(held, i), *item.layout);
    }
    return first;
  }

  void shrink(uint64_t length, bool trim) {
    VectorHeader held = header();
    const uint64_t dropped = held.length - length;
    for (uint64_t i = 0; item.layout->owns && i < dropped; ++i) {
      machine.destroy(at(held, held.ring ? i : length + i), *item.layout);
    }
    if (held.ring && held.room != 0) {
      held.start = (held.start + dropped) % held.room;
    }
    held.length = length;
    if (trim && held.canGrow && length <= held.room / 4) {
      resize(held, 2 * length);
    }
    machine.memory.write(address, held);
  }

  void reserve(uint64_t room) {
    VectorHeader held = header();
    resize(held, room);
    held.canGrow = false;
    machine.memory.write(address, held);
  }

  void append(const Vector& source, Loc where) {
    const uint64_t count = source.header().length;
    const uint64_t first = grow(count, where);
    for (uint64_t i = 0; i < count && machine.stop.step(); ++i) {
      machine.storeAs(at(first + i), item.type, machine.load(source.at(i), source.item.type), source.item.type);
    }
  }

  void appendItems(List<Exp> items, Loc where) {
    uint64_t index = grow(items.size(), where);
    for (const Exp* given : items) {
      // The item may hold this very vector, and so the place that it is copied to.
      Slot copy;
      const Value value = machine.keep(copy, machine.evaluate(given), given->type);
      machine.storeAs(at(index++), item.type, value, given->type);
      machine.release(copy);
    }
  }

  /// The items are evaluated while the vector is still empty.
  void startWith(List<Exp> items, Loc where) {
    const Payload values = machine.payloadOf(items);
    uint64_t index = grow(items.size(), where);
    for (const auto& [value, type] : values.items) {
      machine.storeAs(at(index++), item.type, value, type);
    }
  }

  void appendText(Address text, Loc where) {
    const uint64_t size = machine.memory.loadText(text).size() + 1;
    const uint64_t first = grow(size, where);
    for (uint64_t i = 0; i < size && machine.stop.step(); ++i) {
      machine.memory.copy(at(first + i), text + i, 1);
    }
  }

  void appendValue(Value value, const Type* type, Loc where) {
    machine.storeAs(at(grow(1, where)), item.type, value, type);
  }

  Address checked(uint64_t index, Check check, Loc where) const {
    const bool againstRoom = check != Check::Length;
    const VectorHeader held = header();
    const uint64_t limit = againstRoom ? held.room : held.length;
    if (index >= limit && !(check == Check::Pointer && index == limit)) {
      machine.stop.end(Ending::Trap,
                       "index " + llvm::Twine(static_cast<int64_t>(index)) + " is out of bounds: the vector has " +
                           (againstRoom ? "room for " : "length ") + llvm::Twine(limit),
                       where);
    }
    return at(held, index);
  }

  Interpreter& machine;
  const Address address;
  const Layout::Member& item;

private:
  void resize(VectorHeader& held, uint64_t room) {
    const uint64_t unit = item.layout->size;
    const uint64_t bytes = llvm::SaturatingMultiply(room, unit);
    const Address heap = machine.memory.tryAllocate(bytes, Memory::Region::Heap);
    if (heap == 0) {
      machine.stop.end(Ending::Trap, "out of memory for a vector");
      return;
    }
    machine.memory.zero(heap, bytes);
    for (uint64_t i = 0; i < held.length; ++i) {
      machine.memory.copy(heap + i * unit, at(held, i), unit);
    }
    if (held.heap != 0) {
      machine.memory.release(held.heap, Memory::Region::Heap);
    }
    held = {heap, held.length, room, 0, false, held.canGrow, held.ring};
  }
};

Address locateElement(Interpreter& machine, const Index& index, Check check) {
  const Vector vector(machine, index.vector);
  return vector.checked(machine.evaluate(index.index).bits, check, index.loc);
}

Address element(Interpreter& machine, const Index& index) {
  return locateElement(machine, index, is<NativeType>(index.type) ? Check::Room : Check::Length);
}

Value length(Interpreter& machine, const Length& length) { return {Vector(machine, length.vector).header().length}; }
Value capacity(Interpreter& machine, const Capacity& room) { return {Vector(machine, room.vector).header().room}; }

Value concatenation(Interpreter& machine, const Concatenation& pieces) {
  const Address vector = machine.temporary(pieces, pieces.type);
  machine.concatenate(vector, pieces.type, pieces);
  return {vector};
}

Value literal(Interpreter& machine, const VectorLiteral& literal) {
  Vector vector(machine, machine.temporary(literal, literal.type), machine.layoutOf(literal.type));
  vector.appendItems(literal.elements, literal.loc);
  return {vector.address};
}

Flow performShrink(Interpreter& machine, const Shrink& shrink) {
  const uint64_t length = machine.evaluate(shrink.length).bits;
  Vector vector(machine, shrink.vector);
  if (length > vector.header().length) {
    machine.trap(shrink, "length " + llvm::Twine(length) + " is out of bounds: `$` can only shrink a vector");
  } else {
    vector.shrink(length, true);
  }
  return {};
}

Flow performReserve(Interpreter& machine, const Reserve& reserve) {
  const uint64_t room = machine.evaluate(reserve.room).bits;
  Vector(machine, reserve.vector).reserve(room);
  return {};
}

Address item(Interpreter& machine, const Item& item) {
  const Vector vector(machine, item.vector);
  const uint64_t index = machine.evaluate(item.index).bits;
  if (index > vector.header().room) {
    machine.stop.undefined("use of an element outside its vector");
  }
  return vector.at(index);
}

Flow performLengthen(Interpreter& machine, const Lengthen& lengthen) {
  const uint64_t count = machine.evaluate(lengthen.count).bits;
  Vector(machine, lengthen.vector).grow(count, lengthen.loc);
  return {};
}

Flow performDispose(Interpreter& machine, const Dispose& dispose) {
  machine.destroyVector(machine.locate(dispose.vector), machine.layoutOf(dispose.vector->type));
  return {};
}

} // namespace

Address elementInRoom(Interpreter& machine, const Index& index) {
  return locateElement(machine, index, Check::Pointer);
}

Address Interpreter::element(Address vector, const Type* type, uint64_t index) {
  return Vector(*this, vector, layoutOf(type)).checked(index, Check::Length, {});
}

void Interpreter::copyVector(Address to, const Layout& layout, Address from) {
  Vector target(*this, to, layout);
  target.shrink(0, true);
  target.append(Vector(*this, from, layout), {});
}

void Interpreter::destroyVector(Address vector, const Layout& layout) {
  Vector dying(*this, vector, layout);
  dying.shrink(0, false);
  VectorHeader held = dying.header();
  if (held.heap != 0) {
    memory.release(std::exchange(held.heap, 0), Memory::Region::Heap);
    held.room = held.start = 0;
    memory.write(vector, held);
  }
}

void Interpreter::concatenate(Address vector, const Type* type, const Concatenation& pieces) {
  Vector target(*this, vector, layoutOf(type));
  bool first = true;
  for (const Exp* piece : pieces.pieces) {
    const bool built = is<VectorLiteral>(piece) || elementsOf(piece) != nullptr;
    const Address source = !built && is<VectorType>(piece->type) ? locate(piece) : 0;
    if (source == vector && !first) {
      trap(pieces, "only the first operand of `..` may be the vector that is assigned");
    }
    const bool empties = std::exchange(first, false) && source != vector;
    if (empties) {
      target.shrink(0, true);
    }
    if (const auto* items = as<VectorLiteral>(piece); items != nullptr && empties) {
      target.startWith(items->elements, pieces.loc);
    } else if (items != nullptr) {
      target.appendItems(items->elements, pieces.loc);
    } else if (built) {
      elementsOf(piece)(*this, *piece, [&](Value value, const Type* from) {
        target.appendValue(value, from, pieces.loc);
        return stop.step();
      });
    } else if (source == 0) {
      target.appendText(evaluate(piece).bits, pieces.loc);
    } else if (source != vector) {
      target.append(Vector(*this, source, layoutOf(piece->type)), pieces.loc);
    }
  }
}

void addVectorMeanings(Meanings& meanings) {
  meanings.location<element>();
  meanings.value<length>();
  meanings.value<capacity>();
  meanings.value<concatenation>();
  meanings.value<literal>();
  meanings.instant<performShrink>();
  meanings.instant<performReserve>();
  meanings.location<item>();
  meanings.instant<performLengthen>();
  meanings.instant<performDispose>();
}

} // namespace ceuc::interp
