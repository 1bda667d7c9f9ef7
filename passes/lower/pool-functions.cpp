// The functions of a pool's list. Each takes constant time, apart from walks of the active iterators and of a list
// with byte links.
#include "passes/lower/pool-list.hpp"

namespace ceuc::lower {

const Stmt* PoolList::takeFunction() {
  Symbol* parameter = poolParameter();
  Symbol* slot = freshVariable("link", linkType);
  const Exp* pool = poolAt(parameter);
  const Exp* link = name(slot);
  const Stmt* giveUp = make<Return>(null(pointerType));

  Stmts allocate{giveUp};
  if (plan.someOnHeap) {
    allocate = {assign(slot, make<NewInstance>(process)), ifThen(isNone(link), {giveUp})};
  }
  if (usesHeap != nullptr) {
    allocate.insert(allocate.begin(), ifThen(negate(field(pool, usesHeap)), {giveUp}));
  }
  Stmts steps{declare(slot)};
  if (free != nullptr) {
    steps.append(
        {assign(slot, field(pool, free)), ifThen(isNone(link), allocate, {assign(field(pool, free), nextOf(link))})});
  } else {
    steps.append(allocate);
  }
  const Exp* youngest = field(pool, last);
  return declareFunction(
      *this, takeSlot, {parameter},
      {splice(steps), assign(nextOf(link), noLink()),
       previous != nullptr ? assign(make<InstanceVar>(link, previous), youngest) : nullptr,
       home != nullptr ? assign(make<InstanceVar>(link, home), name(parameter)) : nullptr,
       ifThen(isNone(youngest), {assign(field(pool, first), link)}, {assign(nextOf(youngest), link)}),
       assign(youngest, link), make<Return>(at(link))});
}

const Stmt* PoolList::unlinkFunction() {
  Symbol* parameter = poolParameter();
  Symbol* instance = freshVariable("instance", pointerType);
  Symbol* link = previous != nullptr ? instance : freshVariable("link", linkType);
  Symbol* before = freshVariable("before", linkType);
  Symbol* after = freshVariable("after", linkType);
  const Exp* pool = poolAt(parameter);

  Stmts steps{define(*this, after, make<InstanceVar>(name(instance), next))};
  Stmts linkBack;
  if (previous != nullptr) {
    steps.push_back(define(*this, before, make<InstanceVar>(name(instance), previous)));
    linkBack.push_back(assign(make<InstanceVar>(name(after), previous), name(before)));
  } else {
    steps.append({define(*this, before, noLink()), define(*this, link, field(pool, first)),
                  loopUntil(*this, binary(nextOf(name(link)), BinaryOp::Equal, name(after)),
                            {assign(before, name(link)), assign(link, nextOf(name(link)))})});
  }
  steps.append({ifThen(isNone(name(before)), {assign(field(pool, first), name(after))},
                       {assign(nextOf(name(before)), name(after))}),
                ifThen(isNone(name(after)), {assign(field(pool, last), name(before))}, linkBack)});
  if (iterators != nullptr) {
    Symbol* iterator = freshVariable("iterator", iterators->type);
    const Exp* position = field(deref(name(iterator)), visited);
    steps.append({define(*this, iterator, field(pool, iterators)),
                  loopUntil(*this, isNull(*this, name(iterator)),
                            {ifThen(binary(position, BinaryOp::Equal, name(link)), {assign(position, name(before))}),
                             assign(iterator, field(deref(name(iterator)), nextIterator))})});
  }
  return declareFunction(*this, unlinkSlot, {parameter, instance}, {splice(steps), make<Return>(name(link))});
}

const Stmt* PoolList::freeFunction() {
  Symbol* parameter = poolParameter();
  Symbol* slot = freshVariable("link", linkType);
  const Exp* pool = poolAt(parameter);
  const Exp* link = name(slot);

  const Stmt* giveBack = free != nullptr ? push(field(pool, free), link) : nullptr;
  if (plan.someOnHeap) {
    const Stmt* release = make<Release>(link);
    giveBack = usesHeap != nullptr ? ifThen(field(pool, usesHeap), {release}, {giveBack}) : release;
  }
  if (iterators != nullptr) {
    giveBack = ifThen(isNull(*this, field(pool, iterators)), {giveBack}, {push(field(pool, retired), link)});
  }
  const Stmt* close =
      plan.ended != nullptr ? make<EventUpkeep>(Upkeep::Close, make<InstanceVar>(at(link), plan.ended)) : nullptr;
  return declareFunction(*this, freeSlot, {parameter, slot}, {close, giveBack});
}

const Stmt* PoolList::advanceFunction() {
  Symbol* parameter = freshVariable("iterator", pointerTo(iteratorType));
  const Exp* iterator = deref(name(parameter));
  const Exp* pool = iterated != nullptr ? deref(field(iterator, iterated)) : name(plan.sole);
  const Exp* position = field(iterator, visited);
  const Stmt* finish = make<Return>(null(pointerType));
  return declareFunction(
      *this, advanceIterator, {parameter},
      {iterated != nullptr ? ifThen(isNull(*this, addressOf(pool)), {finish}) : nullptr,
       ifThen(isNone(position), {assign(position, field(pool, first))}, {assign(position, nextOf(position))}),
       ifThen(isNone(position), {finish}), make<Return>(at(position))});
}

const Stmt* PoolList::stopFunction() {
  Symbol* parameter = freshVariable("iterator", pointerTo(iteratorType));
  Symbol* cell = freshVariable("cell", pointerTo(parameter->type));
  const Exp* iterator = deref(name(parameter));
  const Exp* pool = iterated != nullptr ? deref(field(iterator, iterated)) : name(plan.sole);
  const Exp* held = deref(name(cell));
  return declareFunction(*this, stopIterator, {parameter},
                         {iterated != nullptr ? ifThen(isNull(*this, addressOf(pool)), {make<Return>()}) : nullptr,
                          define(*this, cell, addressOf(field(pool, iterators))),
                          loopUntil(*this, binary(held, BinaryOp::Equal, name(parameter)),
                                    {assign(cell, addressOf(field(deref(held), nextIterator)))}),
                          assign(held, field(iterator, nextIterator)),
                          ifThen(isNull(*this, field(pool, iterators)), {freeAll(pool, retired)})});
}

const Stmt* PoolList::pointerFunction() {
  Symbol* link = freshVariable("link", linkType);
  return declareFunction(*this, pointerOfLink, {link},
                         {ifThen(isNone(name(link)), {make<Return>(null(pointerType))}), make<Return>(at(name(link)))});
}

} // namespace ceuc::lower
