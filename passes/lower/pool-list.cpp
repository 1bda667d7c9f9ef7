// The records of a pool's list, and what its declaration, spawns and loops become.
#include "passes/lower/pool-list.hpp"

namespace ceuc::lower {

PoolList::PoolList(Compilation& owner, Symbol* pooled, const PoolPlan& chosen)
    : Builder(owner, pooled->loc), process(pooled), plan(chosen), pointerType(instancePointer(*this, process)),
      linkType(plan.byteLinks != 0 ? numberType(Number::U8) : pointerType),
      poolType(make<RecordType>(derived("pool", SymbolKind::Record))),
      iteratorType(make<RecordType>(derived("iterator", SymbolKind::Record))), next(freshVariable("next", linkType)),
      previous(plan.byteLinks == 0 ? freshVariable("previous", linkType) : nullptr),
      home(plan.sole == nullptr ? freshVariable("pool", pointerTo(poolType)) : nullptr),
      place(member(true, "place", make<PlaceType>())), first(member(true, "first", linkType)),
      last(member(true, "last", linkType)), free(member(plan.someInArrays, "free", linkType)),
      dying(member(plan.ended != nullptr, "dying", linkType)), retired(member(plan.iterators, "retired", linkType)),
      iterators(member(plan.iterators, "iterators", pointerTo(iteratorType))),

      usesHeap(member(plan.someOnHeap && plan.someInArrays, "uses_heap", boolType())),
      visited(member(true, "visited", linkType)), nextIterator(member(true, "next", pointerTo(iteratorType))),
      iterated(member(plan.sole == nullptr, "pool", pointerTo(poolType))),
      takeSlot(derived("link", SymbolKind::Function, pointerType)),
      unlinkSlot(derived("unlink", SymbolKind::Function, linkType)),
      freeSlot(derived("free", SymbolKind::Function, noneType())),
      advanceIterator(derived("advance", SymbolKind::Function, pointerType)),
      stopIterator(derived("stop_iterating", SymbolKind::Function, noneType())),
      pointerOfLink(derived("at", SymbolKind::Function, pointerType)) {
  if (plan.byteLinks != 0) {
    slots = freshVariable(plan.sole->name + "_slots",
                          make<ArrayType>(make<InstanceType>(process), integer(plan.byteLinks)));
  }
}

Stmts PoolList::declarations() {
  Stmts all{declareStruct(*this, the<RecordType>(poolType).record,
                          {place, first, last, free, dying, retired, iterators, usesHeap})};
  if (plan.sole != nullptr) {
    all.push_back(make<Var>(plan.sole, poolType));
  }
  if (slots != nullptr) {
    all.append({declare(slots), pointerFunction()});
  }
  all.append({takeFunction(), unlinkFunction(), freeFunction()});
  if (plan.iterators) {
    all.append({declareStruct(*this, the<RecordType>(iteratorType).record, {visited, nextIterator, iterated}),
                advanceFunction(), stopFunction()});
  }
  return all;
}

Stmts PoolList::linkFields() {
  Stmts fields;
  for (Symbol* link : {next, previous, home}) {
    if (link != nullptr) {
      fields.push_back(declare(link));
    }
  }
  return fields;
}

const Stmt* PoolList::open(Symbol* pool, const PoolType& declared, Loc loc) {
  const At position(*this, loc);
  const bool onHeap = declared.dimension == nullptr;
  Stmts steps{plan.sole == nullptr ? make<Var>(pool, poolType) : nullptr};
  const Exp* self = name(pool);
  for (Symbol* list : {first, last, free, dying, retired}) {
    steps.push_back(list != nullptr ? assign(field(self, list), noLink()) : nullptr);
  }
  if (iterators != nullptr) {
    steps.push_back(assign(field(self, iterators), null(iterators->type)));
  }
  if (usesHeap != nullptr) {
    steps.push_back(assign(field(self, usesHeap), boolean(onHeap)));
  }
  if (!onHeap) {
    Symbol* array = slots;
    if (array == nullptr) {
      // C has no empty array.
      const Exp* length = knownSize(declared) == 0 ? integer(1) : declared.dimension;
      array = freshVariable(pool->name + "_slots", make<ArrayType>(make<InstanceType>(process), length));
      steps.push_back(declare(array));
    }
    steps.push_back(fillFreeList(self, array, declared.dimension));
  }
  const int64_t size = knownSize(declared).value_or(0);

  Symbol* each = freshVariable("each", pointerType);
  steps.push_back(make<Place>(field(self, place), process, sweep(self), size, oldest(self),
                              make<Parameter>(each, pointerType), younger(name(each))));
  return splice(steps);
}

const Stmt* PoolList::fillFreeList(const Exp* pool, Symbol* array, const Exp* size) {
  const Type* counter = plan.byteLinks != 0 ? linkType : usizeType();
  Symbol* index = freshVariable("index", counter);
  const Exp* link = plan.byteLinks != 0 ? name(index) : addressOf(make<Element>(name(array), name(index)));
  return block({define(*this, index, plan.byteLinks != 0 ? integer(plan.byteLinks, counter) : cast(size, counter)),
                loopUntil(*this, binary(name(index), BinaryOp::Equal, integer(0, counter)),
                          {assign(index, binary(name(index), BinaryOp::Subtract, integer(1, counter))),
                           push(field(pool, free), link)})});
}

/// It may be cut short at any `abort`, and run again from its start.
const Stmt* PoolList::sweep(const Exp* pool) {
  Symbol* instance = freshVariable("oldest", pointerType);
  Symbol* link = freshVariable("link", linkType);
  Stmts steps{loopUntil(*this, isNone(field(pool, first)),
                        {define(*this, instance, at(field(pool, first))), make<Abort>(name(instance)),
                         define(*this, link, callOn(unlinkSlot, pool, name(instance))),
                         make<Evaluate>(callOn(freeSlot, pool, name(link)))})};
  if (iterated != nullptr && iterators != nullptr) {
    // A loop that came through an alias may outlive the pool. It ends at its next turn.
    const Exp* active = field(pool, iterators);
    steps.push_back(loopUntil(*this, isNull(*this, active),
                              {assign(field(deref(active), iterated), null(iterated->type)),
                               assign(active, field(deref(active), nextIterator))}));
    steps.push_back(freeAll(pool, retired));
  }
  if (dying != nullptr) {
    steps.push_back(freeAll(pool, dying));
  }
  return block(steps);
}

const Exp* PoolList::take(const Exp* pool) { return callOn(takeSlot, pool); }

const Exp* PoolList::placeOf(const Exp* instance) { return field(poolOf(instance), place); }

const Stmt* PoolList::retire(Loc loc) {
  const At position(*this, loc);
  const Exp* self = make<Self>(process);
  const Exp* pool = poolOf(self);
  Symbol* link = freshVariable("link", linkType);
  Stmts steps{define(*this, link, callOn(unlinkSlot, pool, self))};
  if (plan.ended == nullptr) {
    steps.push_back(make<Evaluate>(callOn(freeSlot, pool, name(link))));
  } else {
    // Broadcasts nest, so this slot is then the newest that is dying, unless the pool has been swept.
    const Exp* newest = field(pool, dying);
    const Exp* stillDying = binary(negate(isNone(newest)), BinaryOp::And, binary(at(newest), BinaryOp::Equal, self));
    const Stmt* passing = block({ifThen(stillDying, {freeFirst(pool, dying)})});
    steps.append({push(newest, name(link)), make<EmitPassing>(name(plan.ended), placeOf(self), passing)});
  }
  if (!plan.alsoAlone) {
    return splice(steps);
  }
  return ifThen(negate(isNull(*this, name(home))), steps,
                plan.ended != nullptr ? Stmts{make<Emit>(name(plan.ended))} : Stmts{});
}

const Exp* PoolList::oldest(const Exp* pool) { return atOrNull(field(pool, first)); }

const Exp* PoolList::younger(const Exp* instance) { return atOrNull(make<InstanceVar>(instance, next)); }

const Stmt* PoolList::iterate(Symbol* iterator, const Exp* pool, Loc loc) {
  const At position(*this, loc);
  const Stmt* declaration = make<Var>(iterator, iteratorType);
  const Exp* self = name(iterator);
  return splice({declaration, assign(field(self, visited), noLink()),
                 iterated != nullptr ? assign(field(self, iterated), addressOf(pool)) : nullptr,
                 assign(field(self, nextIterator), field(pool, iterators)),
                 assign(field(pool, iterators), addressOf(self)),
                 finalizer(*this, {make<Evaluate>(make<Call>(stopIterator, {addressOf(self)}))})});
}

const Exp* PoolList::advance(Symbol* iterator) { return make<Call>(advanceIterator, {addressOf(name(iterator))}); }

const Exp* PoolList::noLink() { return plan.byteLinks != 0 ? integer(UINT8_MAX, linkType) : null(linkType); }

const Exp* PoolList::at(const Exp* link) {
  return slots != nullptr ? addressOf(make<Element>(name(slots), link)) : link;
}

const Exp* PoolList::atOrNull(const Exp* link) { return slots != nullptr ? make<Call>(pointerOfLink, {link}) : link; }

const Exp* PoolList::poolOf(const Exp* instance) {
  return plan.sole != nullptr ? name(plan.sole) : deref(make<InstanceVar>(instance, home));
}

Symbol* PoolList::poolParameter() {
  return plan.sole == nullptr ? freshVariable("pool", pointerTo(poolType)) : nullptr;
}

const Exp* PoolList::poolAt(Symbol* parameter) {
  return parameter != nullptr ? deref(name(parameter)) : name(plan.sole);
}

const Exp* PoolList::callOn(Symbol* function, const Exp* pool, const Exp* argument) {
  return make<Call>(function, {plan.sole == nullptr ? addressOf(pool) : nullptr, argument});
}

const Stmt* PoolList::push(const Exp* list, const Exp* link) {
  return splice({assign(nextOf(link), list), assign(list, link)});
}

const Stmt* PoolList::freeFirst(const Exp* pool, Symbol* list) {
  Symbol* link = freshVariable("link", linkType);
  return splice({define(*this, link, field(pool, list)), assign(field(pool, list), nextOf(name(link))),
                 make<Evaluate>(callOn(freeSlot, pool, name(link)))});
}

const Stmt* PoolList::freeAll(const Exp* pool, Symbol* list) {
  return loopUntil(*this, isNone(field(pool, list)), {freeFirst(pool, list)});
}

Symbol* PoolList::derived(llvm::StringRef role, SymbolKind kind, const Type* type) {
  return fresh(process->name + "_" + role, kind, type);
}

Symbol* PoolList::member(bool needed, llvm::StringRef role, const Type* type) {
  return needed ? fresh(role, SymbolKind::Field, type) : nullptr;
}

} // namespace ceuc::lower
