// Finds the meaning of each node, and runs it.
#include "backends/interp/interpreter.hpp"

#include "ceuc/registry.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc::interp {
namespace {

/// Deeper than this, a recursion is taken to have no end.
constexpr unsigned maxCallDepth = 20000;

/// For the values that no expression gives. The compilation is not ours to add a node to.
const Type* theIntType() {
  static const NumberType type = [] {
    NumberType made;
    made.form = &NumberType::info;
    made.number = Number::Int;
    return made;
  }();
  return &type;
}

template <class Function> void adopt(Function& known, Function given) { known = given != nullptr ? given : known; }

} // namespace

Activation::~Activation() {
  if (owner.closing) {
    return;
  }
  for (const Slot slot : variables) {
    owner.release(slot);
  }
  for (const auto& entry : temporaries) {
    owner.release(entry.second);
  }
  owner.release(resultStorage);
}

Interpreter::Interpreter(const Compilation& compilation, const Program& tree, Host& world)
    : program(tree), host(world), intType(theIntType()), declarations(tree),
      isSplit(declarations.entry(EntryKind::Boot) != nullptr), root(new Activation(*this, &tree, nullptr)),
      plugins(compilation.registry), symbols(compilation.symbolCount) {
  const llvm::ArrayRef<Meaning> all = compilation.registry.hooks<Meanings>().all();
  for (const Meaning& given : all) {
    lastMeaning = std::max<size_t>(lastMeaning, given.form->id + 1);
  }
  meanings.resize(lastMeaning + 1);
  for (const Meaning& given : all) {
    // A form that no language of this registry has described has no id.
    if (given.form->size != 0) {
      Meaning& known = meanings[given.form->id];
      known.form = given.form;
      adopt(known.statement, given.statement);
      adopt(known.instant, given.instant);
      adopt(known.value, given.value);
      adopt(known.location, given.location);
      adopt(known.elements, given.elements);
    }
  }
  if (isSplit) {
    Meanings calls;
    addBroadcastMeanings(calls);
    for (const Meaning& given : calls.all()) {
      meanings[given.form->id] = given;
    }
  }
  for (const Meaning& known : meanings) {
    if (known.statement != nullptr && known.instant == nullptr) {
      halting.insert(*known.form);
    }
  }
  halting.insert(PoolType::info);
}

void Interpreter::lacksMeaning(const Node& node) {
  stop.end(Ending::NeedsHost, llvm::Twine("the form ") + node.form->name + ", which has no meaning here", node.loc);
}

Value Interpreter::evaluate(const Exp* exp) {
  if (!stop.step()) {
    return {};
  }
  const Meaning& meaning = meaningOf(exp);
  if (meaning.value != nullptr) {
    return meaning.value(*this, *exp);
  }
  if (meaning.location != nullptr) {
    return load(meaning.location(*this, *exp), exp->type);
  }
  lacksMeaning(*exp);
  return {};
}

Address Interpreter::locate(const Exp* exp) {
  const Meaning& meaning = meaningOf(exp);
  if (meaning.location != nullptr) {
    return stop.step() ? meaning.location(*this, *exp) : 0;
  }
  const Value value = evaluate(exp);
  if (formatOf(exp->type).kind == Format::Aggregate) {
    return value.bits;
  }
  const Address address = temporary(*exp, exp->type);
  store(address, exp->type, value);
  return address;
}

Flow Interpreter::perform(const Stmt* statement) {
  if (statement->loc) {
    stop.statement = statement->loc;
  }
  if (stop.step()) {
    if (const auto instant = meaningOf(statement).instant) {
      return instant(*this, *statement);
    }
    lacksMeaning(*statement);
  }
  return {Flow::Stop};
}

Routine Interpreter::follow(Flow flow) {
  if (stop.stopped) {
    return Routine::yield();
  }
  return flow.kind == Flow::Next ? Routine() : trails.jump(*trails.current, {flow.label, flow.kind});
}

bool Interpreter::runsAtOnce(const Stmt* statement) const {
  // The instant meaning of a loop neither counts its iterations nor ends slices.
  return isInstant(statement) && !(holds<Loop>(statement) && (trails.current->slicing || !activation().bounds.empty()));
}

Routine Interpreter::run(const Stmt* statement) {
  if (statement == nullptr || stop.stopped) {
    return follow({});
  }
  const auto routine = meaningOf(statement).statement;
  if (routine == nullptr || runsAtOnce(statement)) {
    return follow(perform(statement));
  }
  if (statement->loc) {
    stop.statement = statement->loc;
  }
  if (!stop.step()) {
    return Routine::yield();
  }
  if (statement->form->has(Repeats)) {
    return trails.region({valueOf<Def>(*statement, *statement->form->definition)}, runLoop(statement));
  }
  return routine(*this, *statement);
}

Routine Interpreter::runLoop(const Stmt* loop) { co_await meaningOf(loop).statement(*this, *loop); }

Routine Interpreter::later(const Stmt* statement) { co_await run(statement); }

bool Interpreter::countTurn(const Stmt& loop) {
  const auto bound = activation().bounds.find(&loop);
  if (bound != activation().bounds.end() && bound->second.first-- <= 0) {
    trap(*bound->second.second, "loop overflow: it has reached its bound");
  }
  return stop.step();
}

Routine Interpreter::turn(const Stmt& loop, const Stmt* body) {
  if (!isInstant(body) || trails.current->slicing) {
    return turn(loop, later(body));
  }
  const Flow again{Flow::Continue, valueOf<Def>(loop, *loop.form->definition)};
  const Flow flow = countTurn(loop) ? perform(body) : Flow{Flow::Stop};
  return follow(flow == again ? Flow{} : flow);
}

Routine Interpreter::turn(const Stmt& loop, Routine body, Routine rest) {
  if (!countTurn(loop)) {
    co_await Routine::yield();
  }
  const Target again{valueOf<Def>(loop, *loop.form->definition), Flow::Continue};
  co_await trails.region(again, std::move(body));
  co_await rest;
  if (trails.current->slicing) {
    co_await trails.wait(Trails::AsyncRound);
  }
}

void Interpreter::invoke(Activation& callee, const Stmt* body, Flow exit) {
  if (callDepth == maxCallDepth) {
    stop.end(Ending::Limit, "calls nest more than " + llvm::Twine(maxCallDepth) + " deep");
    return;
  }
  if (stop.stopped) {
    return;
  }
  const Loc site = stop.statement;
  Activation* const caller = std::exchange(trails.current->callee, &callee);
  ++callDepth;
  if (isInstant(body)) {
    perform(body);
  } else {
    trails.call(trails.region({exit.label, exit.kind}, later(body)));
  }
  --callDepth;
  trails.current->callee = caller;
  stop.statement = site;
}

const Node* Interpreter::binderOf(const Symbol* symbol) {
  if (binders.empty()) {
    walk(&program, [&](const Node& node) {
      forEachSymbol(node, [&](Symbol* bound, Shape shape) {
        if (shape == Shape::Def) {
          binders[bound] = &node;
        }
      });
      return true;
    });
  }
  return binders.lookup(symbol);
}

} // namespace ceuc::interp
