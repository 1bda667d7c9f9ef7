// The intrusive list of one process's pools: its records, its link fields and its functions.
//
// A slot is on one of four lists, all linked by `next`:
//
//   first..last   it runs. The oldest is first
//   dying         it has ended, and the broadcast of its end has not yet passed the pool. The newest is first
//   retired       that too is over, but an iterator is active
//   free          a spawn may take it. A pool on the heap releases it instead
//
// An iterator remembers the last instance that it visited, and moves back one when that is unlinked. So it never meets
// a dead instance, and it finds those that were spawned meanwhile.
#pragma once

#include "passes/lower/pool-plan.hpp"

namespace ceuc::lower {

/// A *link* is a pointer to an instance, or its index where the plan has byte links. `pool` is a location of the
/// record.
class PoolList : Builder {
public:
  PoolList(Compilation& owner, Symbol* pooled, const PoolPlan& chosen);

  const Type* type() const { return poolType; }
  /// The records and functions, and the storage of a sole pool.
  Stmts declarations();
  /// The fields that each instance needs.
  Stmts linkFields();

  /// Declares and empties a pool, and gives it its place.
  const Stmt* open(Symbol* pool, const PoolType& declared, Loc loc);
  /// Takes a slot and links it as the youngest; null if there is none.
  const Exp* take(const Exp* pool);
  /// The place of the pool that an instance is in.
  const Exp* placeOf(const Exp* instance);
  /// Unlinks the running instance, emits the event of its end, and frees its slot.
  const Stmt* retire(Loc loc);

  /// Pointers to the oldest instance and to the next one, or null.
  const Exp* oldest(const Exp* pool);
  const Exp* younger(const Exp* instance);
  /// Declares an iterator that lasts until the block ends.
  const Stmt* iterate(Symbol* iterator, const Exp* pool, Loc loc);
  /// Moves an iterator on, and gives a pointer to its instance, or null at the end.
  const Exp* advance(Symbol* iterator);

private:
  const Stmt* fillFreeList(const Exp* pool, Symbol* array, const Exp* size);
  const Stmt* sweep(const Exp* pool);
  const Stmt* takeFunction();
  const Stmt* unlinkFunction();
  const Stmt* freeFunction();
  const Stmt* advanceFunction();
  const Stmt* stopFunction();
  const Stmt* pointerFunction();

  const Exp* noLink();
  const Exp* isNone(const Exp* link) { return binary(link, BinaryOp::Equal, noLink()); }
  /// The instance of a link, which must have one.
  const Exp* at(const Exp* link);
  const Exp* atOrNull(const Exp* link);
  const Exp* nextOf(const Exp* link) { return make<InstanceVar>(at(link), next); }
  const Exp* poolOf(const Exp* instance);
  /// A parameter that points to the pool, or null where there is just one; and the pool that it stands for.
  Symbol* poolParameter();
  const Exp* poolAt(Symbol* parameter);
  const Exp* callOn(Symbol* function, const Exp* pool, const Exp* argument = nullptr);
  const Stmt* push(const Exp* list, const Exp* link);
  /// Pops one slot from a list of the pool, or all, and frees it.
  const Stmt* freeFirst(const Exp* pool, Symbol* list);
  const Stmt* freeAll(const Exp* pool, Symbol* list);
  Symbol* derived(llvm::StringRef role, SymbolKind kind, const Type* type = nullptr);
  Symbol* member(bool needed, llvm::StringRef role, const Type* type);

  Symbol* process;
  PoolPlan plan;
  const Type* pointerType;
  const Type* linkType;
  const Type* poolType;
  const Type* iteratorType;
  /// The array of a pool with byte links.
  Symbol* slots = nullptr;

  /// Of an instance. These and the other fields are null where the plan has no use for them.
  Symbol *next, *previous, *home;
  /// Of a pool.
  Symbol *place, *first, *last, *free, *dying, *retired, *iterators, *usesHeap;
  /// Of an iterator.
  Symbol *visited, *nextIterator, *iterated;
  /// The functions.
  Symbol *takeSlot, *unlinkSlot, *freeSlot, *advanceIterator, *stopIterator, *pointerOfLink;
};

} // namespace ceuc::lower
