#include "passes/schedule/interference.hpp"

#include "ceuc/forms/native.hpp"
#include "passes/schedule/components.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {
namespace {

/// The bit for a variable of the program, which pointers and native code can reach. Every turn may store into it.
constexpr size_t anything = 0;

/// Whether a pointer is `self`, or is reached from it without following another.
bool isAround(const Exp* pointer, const Symbol* self);

bool liesAround(const Exp* place, const Symbol* self) {
  if (const auto* member = as<Field>(place)) {
    return liesAround(member->base, self);
  }
  return is<Deref>(place) && isAround(the<Deref>(place).pointer, self);
}

bool isAround(const Exp* pointer, const Symbol* self) {
  if (const auto* container = as<ContainerOf>(pointer)) {
    return isAround(container->pointer, self);
  }
  if (const auto* address = as<AddressOf>(pointer)) {
    return liesAround(address->location, self);
  }
  return is<Name>(pointer) && the<Name>(pointer).symbol == self;
}

/// The trail or variable that a statement stores into, or null.
const Exp* targetOf(const Node& node) {
  if (const auto* store = as<Assign>(&node)) {
    return store->target;
  }
  if (const auto* stop = as<Stop>(&node)) {
    return stop->trail;
  }
  return is<Wait>(&node) ? the<Wait>(&node).trail : nullptr;
}

/// The event whose waiters a statement wakes, or null.
const Exp* wokenBy(const Node& node) {
  if (const auto* emit = as<Emit>(&node)) {
    return emit->event;
  }
  if (const auto* emit = as<EmitPassing>(&node)) {
    return emit->event;
  }
  return is<Join>(&node) ? the<Join>(&node).event : nullptr;
}

} // namespace

const Symbol* rootTrailOf(const Record& frame) {
  const auto* root = llvm::find_if(frame.fields, [](const Stmt* field) { return is<TrailType>(the<Var>(field).type); });
  return root != frame.fields.end() ? declaredBy(*root) : nullptr;
}

Interference::Stores& Interference::Stores::operator|=(const Stores& other) {
  all |= other.all;
  elsewhere |= other.elsewhere;
  climbs = climbs || other.climbs;
  return *this;
}

Interference::Interference(const Program& program, const Events& known)
    : events(known), functions(declarationsOf<Function>(&program)), records(declarationsOf<Record>(&program)) {
  // Edges are pointers, so the vector must not move. The first vertex is for an emit of an event that nothing awaits.
  size_t waits = 0;
  llvm::for_each(events.uses, [&](const auto& entry) { waits += entry.second.waits.size(); });
  vertices.reserve(functions.size() + waits + 1);
  named.reserve(vertices.capacity());
  named[nullptr] = &vertices.emplace_back();
  forEach<Function>(&program, [&](const Function& function) { named[function.name] = &vertices.emplace_back(); });
  forEach<Locate>(&program, [&](const Locate& locate) { bitOf(rootTrailOf(*records.lookup(recordOf(locate)))); });
  addWaits();
  forEach<Function>(&program, [&](const Function& function) { addFunction(function); });
  forEachComponentOf(vertices, [](llvm::ArrayRef<Vertex*> members) {
    Stores stores;
    for (const Vertex* member : members) {
      stores |= member->stores;
      llvm::for_each(member->callees, [&](const Vertex* callee) { stores |= callee->stores; });
    }
    llvm::for_each(members, [&](Vertex* member) { member->stores = stores; });
    for (const Vertex* member : members) {
      llvm::for_each(member->strangers, [&](const Vertex* callee) { stores.elsewhere |= callee->stores.all; });
    }
    llvm::for_each(members, [&](Vertex* member) { member->stores = stores; });
  });
}

void Interference::addWaits() {
  for (const auto& [event, uses] : events.uses) {
    for (const Wait* wait : uses.waits) {
      Vertex*& emit = uses.aliased ? aliased[wait->event->type] : named[event];
      emit = emit != nullptr ? emit : &vertices.emplace_back();
      emit->stores.all |= bitOf(symbolOf(wait->trail));
      emit->callees.push_back(named.lookup(wait->then));
      if (!isNear(wait)) {
        emit->stores.elsewhere |= bitOf(symbolOf(wait->trail));
        emit->strangers.push_back(emit->callees.back());
      }
      readBy(wait->guard);
    }
  }
}

Interference::Vertex& Interference::emitOf(const Exp* event) {
  const Symbol* key = events.keyOf(event);
  const auto uses = events.uses.find(key);
  Vertex* emit = uses != events.uses.end() && uses->second.aliased ? aliased.lookup(event->type) : named.lookup(key);
  return emit != nullptr ? *emit : *named.lookup(nullptr);
}

void Interference::addFunction(const Function& function) {
  Vertex& vertex = *named.lookup(function.name);
  const bool hasFrame = holds<TrailType>(records.lookup(frameRecordOf(function)));
  const Symbol* self = hasFrame ? declaredBy(function.parameters.front()) : nullptr;
  const auto reach = [&](Vertex& callee, bool stays) {
    vertex.callees.push_back(&callee);
    if (!stays) {
      vertex.strangers.push_back(&callee);
    }
  };
  vertex.stores.climbs = holds<ContainerOf>(&function);
  walk(function.body, formSet<Assign, Stop, Wait, Call, Jump, Emit, EmitPassing, Join>(), [&](const Node& node) {
    if (const Exp* target = targetOf(node)) {
      if (const auto bit = bits.find(symbolOf(target)); bit != bits.end()) {
        vertex.stores.all.set(bit->second);
        vertex.stores.elsewhere[bit->second] = vertex.stores.elsewhere[bit->second] || !liesAround(target, self);
      }
    } else if (const Exp* event = wokenBy(node)) {
      Vertex& emit = emitOf(event);
      reach(emit, &emit == named.lookup(events.keyOf(event)) && liesAround(event, self));
    } else if (const auto* jump = as<Jump>(&node)) {
      reach(*named.lookup(jump->function), isAround(jump->frame, self));
    } else if (const auto* call = as<Call>(&node)) {
      reach(*named.lookup(call->function), !call->arguments.empty() && isAround(call->arguments.front(), self));
    }
    return true;
  });
}

TrailSet Interference::bitOf(const Symbol* symbol) {
  return TrailSet().set(bits.try_emplace(symbol, 1 + bits.size() % (TrailSet().size() - 1)).first->second);
}

/// What the compiler has generated for a guard, it stores into only by name.
TrailSet Interference::readBy(const Symbol* guard) {
  TrailSet read;
  const Function* function = functions.lookup(guard);
  const Symbol* self =
      function != nullptr && !function->parameters.empty() ? declaredBy(function->parameters[0]) : nullptr;
  walk(function, [&](const Node& node) {
    if (const auto* call = as<Call>(&node)) {
      read |= readBy(call->function);
    } else if (const Symbol* symbol = is<Name, Field>(&node) ? symbolOf(static_cast<const Exp*>(&node)) : nullptr) {
      read |= symbol == self ? TrailSet() : symbol->generated ? bitOf(symbol) : TrailSet().set(anything);
    } else if (is<NativeName, NativeCall, NativeExpression>(&node) ||
               (is<Deref>(&node) && !is<RecordType>(the<Deref>(&node).type))) {
      read.set(anything);
    }
    return true;
  });
  return read;
}

TrailSet Interference::watchedBy(const Gate& gate) {
  TrailSet watched = bitOf(symbolOf(gate.waits.front()->trail));
  llvm::for_each(gate.waits, [&](const Wait* wait) { watched |= readBy(wait->guard); });
  return watched;
}

Interference::Stores Interference::storesOf(const Gate& gate) const {
  Stores stores{TrailSet().set(anything), TrailSet().set(anything)};
  llvm::for_each(gate.waits, [&](const Wait* wait) { stores |= named.lookup(wait->then)->stores; });
  return stores;
}

bool Interference::Turn::disturbs(llvm::ArrayRef<Symbol*> later, const TrailSet& watched) const {
  const bool isInside = later.take_front(path.size()) == path;
  return (watched & (isInside || stores.climbs ? stores.all : stores.elsewhere)).any();
}

void Interference::mark(llvm::MutableArrayRef<Gates> groups) {
  std::vector<Turn> earlier;
  for (Gates& group : groups) {
    if (group.pool == nullptr) {
      markEach(group, earlier);
    } else {
      markPool(group, earlier);
    }
  }
}

void Interference::markEach(Gates& group, std::vector<Turn>& earlier) {
  for (Gate& gate : group.gates) {
    const TrailSet watched = watchedBy(gate);
    gate.undisturbed = llvm::none_of(earlier, [&](const Turn& turn) { return turn.disturbs(gate.path, watched); });
    earlier.push_back({gate.path, storesOf(gate)});
  }
}

/// No instance of a pool climbs out of it, so its turn counts for the others only by what it does elsewhere.
void Interference::markPool(Gates& group, std::vector<Turn>& earlier) {
  std::vector<Turn> within;
  markEach(group, within);
  TrailSet watched = bitOf(rootTrailOf(*records.lookup(recordOf(*group.pool))));
  llvm::for_each(group.gates, [&](const Gate& gate) { watched |= watchedBy(gate); });
  TrailSet elsewhere;
  llvm::for_each(within, [&](const Turn& turn) { elsewhere |= turn.stores.elsewhere; });
  earlier.push_back({{}, {elsewhere, elsewhere}});
  group.undisturbed = llvm::none_of(earlier, [&](const Turn& turn) { return turn.disturbs(group.path, watched); });
}

} // namespace ceuc::schedule
