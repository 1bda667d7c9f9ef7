#include "passes/data/ownership.hpp"

#include "ceuc/forms/low.hpp"
#include "passes/data/elements.hpp"
#include "passes/data/names.hpp"
#include "passes/data/vector-loops.hpp"

namespace ceuc::data {

Ownership::Ownership(Rewriter& owner, const Program& program)
    : pass(owner), declarations(declarationsOf<Data>(&program)) {}

Contents Ownership::contentsOf(const Type* type) {
  if (const auto* option = as<OptionType>(type)) {
    return contentsOf(option->value);
  }
  if (const auto* vector = as<VectorType>(type)) {
    const Contents inner = contentsOf(vector->element);
    return {inner.heap || isOnHeap(*vector), inner.events, true, inner.recursive};
  }
  const auto* data = as<DataType>(type);
  if (data == nullptr) {
    return {false, is<EventType>(type), false};
  }
  // A type may hold a vector of itself, which then adds nothing more.
  if (const auto [known, isNew] = contents.try_emplace(data->data, Contents{false, false, false, true}); !isNew) {
    return known->second;
  }
  Contents all;
  for (const Stmt* field : declarations.lookup(data->data)->fields) {
    const Contents one = contentsOf(the<Var>(field).type);
    all = {all.heap || one.heap, all.events || one.events, all.vectors || one.vectors, all.recursive || one.recursive};
  }
  return contents[data->data] = all;
}

bool Ownership::copiesInParts(const Exp* target) {
  const Contents held = contentsOf(target->type);
  if (held.managed() || (held.vectors && !is<VectorType>(target->type))) {
    return true;
  }
  // Behind an alias there may be a subtype, whose fields begin in the padding of this type.
  const auto* data = is<Through, Deref>(target) ? as<DataType>(target->type) : nullptr;
  const List<Stmt> fields = data != nullptr ? declarations.lookup(data->data)->fields : List<Stmt>();
  return !fields.empty() && declaredBy(fields.front())->name == tagName;
}

const Stmt* Ownership::copy(const Exp* target, const Exp* source) {
  if (!copiesInParts(target)) {
    return pass.assign(target, source);
  }
  if (is<OptionType>(target->type)) {
    return copyOption(target, source);
  }
  if (is<VectorType>(target->type)) {
    return copyVector(target, source);
  }
  return is<EventType>(target->type) ? nullptr : call(Job::Copy, {target, source});
}

const Stmt* Ownership::copyOption(const Exp* target, const Exp* source) {
  const Exp* content = pass.make<Unwrap>(target);
  const auto unset = [&] { return pass.splice({drop(target), pass.assign(target, pass.typed<Nil>(target->type))}); };
  const auto set = [&](const Exp* value) {
    const Stmt* start = pass.assign(target, pass.typed<Some>(target->type, pass.zero(content->type)));
    return pass.splice({pass.ifThen(pass.negate(pass.make<IsSet>(target)), {start}), copy(content, value)});
  };
  if (is<Nil, Some>(source)) {
    return is<Nil>(source) ? unset() : set(the<Some>(source).value);
  }
  const Stmt* ifSet = set(pass.make<Unwrap>(source));
  return pass.ifThen(pass.make<IsSet>(source), {ifSet}, {unset()});
}

const Stmt* Ownership::copyVector(const Exp* target, const Exp* source) {
  const Exp* length = pass.make<Length>(source);
  Stmts steps = {shrink(target, size(0))};
  steps.push_back(lengthen(target, length));
  steps.push_back(forIndices(pass, size(0), length, [&](const Exp* k) {
    return copy(pass.make<Item>(target, k), pass.make<Item>(source, k));
  }));
  return pass.splice(steps);
}

const Stmt* Ownership::drop(const Exp* location) { return visit(Job::Drop, location); }

const Stmt* Ownership::visit(Job job, const Exp* location) {
  const Contents held = contentsOf(location->type);
  if (job == Job::Moved ? !held.events : !held.managed()) {
    return nullptr;
  }
  if (is<EventType>(location->type)) {
    return pass.make<EventUpkeep>(job == Job::Moved ? Upkeep::Moved : Upkeep::Close, location);
  }
  if (is<OptionType>(location->type)) {
    return pass.ifThen(pass.make<IsSet>(location), {visit(job, pass.make<Unwrap>(location))});
  }
  const auto* vector = as<VectorType>(location->type);
  if (vector == nullptr) {
    return call(job, {location});
  }
  if (job == Job::Moved && isOnHeap(*vector)) {
    return nullptr;
  }
  const Stmt* items = visitItems(job, location, size(0), pass.make<Length>(location));
  return isOnHeap(*vector) ? pass.splice({items, pass.make<Dispose>(location)}) : items;
}

const Stmt* Ownership::visitItems(Job job, const Exp* vector, const Exp* first, const Exp* end) {
  if (!contentsOf(the<VectorType>(vector->type).element).managed()) {
    return nullptr;
  }
  return forIndices(pass, first, end, [&](const Exp* k) { return visit(job, pass.make<Item>(vector, k)); });
}

const Stmt* Ownership::shrink(const Exp* vector, const Exp* length) {
  const Exp* present = pass.make<Length>(vector);
  const Stmt* dropped = the<VectorType>(vector->type).ring
                            ? visitItems(Job::Drop, vector, size(0), pass.binary(present, BinaryOp::Subtract, length))
                            : visitItems(Job::Drop, vector, length, present);
  return pass.splice({dropped, followMoves(vector, pass.make<Shrink>(vector, length))});
}

const Stmt* Ownership::lengthen(const Exp* vector, const Exp* count) {
  const Type* element = the<VectorType>(vector->type).element;
  if (!contentsOf(element).managed()) {
    return pass.make<Lengthen>(vector, count);
  }
  Stmts steps;
  const Exp* first = let(pass, "first", pass.make<Length>(vector), steps);
  steps.push_back(pass.make<Lengthen>(vector, count));
  steps.push_back(forIndices(pass, first, pass.make<Length>(vector), [&](const Exp* k) {
    return pass.make<Assign>(pass.make<Item>(vector, k), pass.zero(element));
  }));
  return followMoves(vector, pass.block(steps));
}

/// Elements move only when the room changes.
const Stmt* Ownership::followMoves(const Exp* vector, const Stmt* change) {
  const auto& type = the<VectorType>(vector->type);
  if (!isOnHeap(type) || !contentsOf(type.element).events) {
    return change;
  }
  Stmts steps;
  const Exp* room = let(pass, "room", pass.make<Capacity>(vector), steps);
  const Stmt* follow = visitItems(Job::Moved, vector, size(0), pass.make<Length>(vector));
  steps.append({change, pass.ifThen(pass.binary(pass.make<Capacity>(vector), BinaryOp::NotEqual, room), {follow})});
  return pass.block(steps);
}

const Stmt* Ownership::call(Job job, List<Exp> locations) {
  Exps pointers;
  for (const Exp* location : locations) {
    pointers.push_back(pass.addressOf(location));
  }
  return pass.make<Evaluate>(pass.make<Call>(function(job, the<DataType>(locations.front()->type)), pointers));
}

Symbol* Ownership::function(Job job, const DataType& type) {
  const std::pair<const Symbol*, unsigned> key{type.data, static_cast<unsigned>(job)};
  if (Symbol* known = functions.lookup(key)) {
    return known;
  }
  const char* verb = job == Job::Copy ? "copy_" : job == Job::Drop ? "drop_" : "moved_";
  Symbol* symbol = functions[key] = pass.fresh(verb + nameOf(&type), SymbolKind::Function, pass.noneType());
  llvm::SmallVector<const Part*, 2> parameters;
  const auto parameter = [&](llvm::StringRef role) {
    Symbol* pointer = pass.freshVariable(role, pass.pointerTo(&type));
    parameters.push_back(pass.make<Parameter>(pointer, pointer->type));
    return pass.name(pointer);
  };
  const Exp* target = parameter(job == Job::Copy ? "to" : "value");
  const Exp* source = job == Job::Copy ? parameter("from") : nullptr;
  Stmts steps;
  if (source != nullptr) {
    steps.push_back(pass.ifThen(pass.binary(target, BinaryOp::Equal, source), {pass.make<Return>()}));
  }
  for (const Stmt* member : declarations.lookup(type.data)->fields) {
    const Exp* part = pass.field(pass.deref(target), declaredBy(member));
    steps.push_back(source != nullptr ? copy(part, pass.field(pass.deref(source), declaredBy(member)))
                                      : visit(job, part));
  }
  pass.addGlobal(pass.make<Function>(symbol, parameters, pass.noneType(), pass.block(steps)));
  return symbol;
}

} // namespace ceuc::data
