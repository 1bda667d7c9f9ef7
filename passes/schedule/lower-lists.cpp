// lower-lists: NoTimers -> NoEvents
//
//   event int e;                           var Waiter&& e;
//   wait t = at_3 for e then f;     ==>    List_Wait(&&e, &&t_waiter, RANK); t = at_3;
//   stop t;                                List_Remove(&&t_waiter); t = idle;
//   emit e(v);                             emit_e(&&e, v);
//
// Each event that `lower-gates` left heads an intrusive list, so a broadcast costs nothing for trails that wait for
// something else. Taking the list is the claim. Arrival order is not wake order: two or more are sorted by position,
// for which the instances around them record where they nest. An abort unlinks a trail from the batch too.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/events.hpp"
#include "passes/schedule/lists/positions.hpp"
#include "passes/schedule/lists/private-events.hpp"

#include <deque>

namespace ceuc {
namespace {

using namespace schedule;

struct LowerLists : Pass<NoTimers, NoEvents> {
  using Pass::Pass;
  using Absorbed = Forms<Round>;

  const Stmt* replace(const Program& program) {
    events.emplace(*this, program);
    privates.emplace(program, *events);
    positions.emplace(lists, program);
    lists.functions = declarationsOf<Function>(&program);
    forEach<Wait>(&program, [&](const Wait& wait) { enlist(wait); });
    const Program* lowered = descend(program);
    // These keep their event types, which describe them to the host.
    forEach<Input>(&program, [](const Input& input) { input.name->type = input.type; });
    forEach<Output>(&program, [](const Output& output) { output.name->type = output.type; });
    return withDeclarations(*this, *lowered, lists.declarations);
  }

  const Stmt* replace(const Input& input) { return &input; }
  const Stmt* replace(const Output& output) { return &output; }
  const Stmt* replace(const EmitOutput& emit) {
    const List<Exp> arguments = translate(emit.arguments);
    return make<EmitOutput>(translate(emit.targets), emit.output, arguments);
  }
  const Type* replace(const EventType& /*event*/) { return lists.type(); }
  const Type* replace(const PlaceType& /*place*/) { return positions->placeType(); }

  const Stmt* rewrite(const Var& var) {
    Symbol* waiter = lists.waiters.lookup(var.name);
    return waiter != nullptr ? splice({&var, declare(waiter)}) : &var;
  }
  const Stmt* rewrite(const Record& record) {
    Symbol* position = positions->fieldOf(record.name);
    return position != nullptr ? with(record, &Record::fields, Stmts{splice(record.fields), declare(position)})
                               : &record;
  }

  const Stmt* rewrite(const Nest& nest) { return positions->lower(nest); }
  const Stmt* rewrite(const NestAt& nest) { return positions->lower(nest); }
  const Stmt* rewrite(const Locate& locate) { return positions->lower(locate); }

  const Stmt* replace(const Wait& wait) {
    const Exp* waiter = waiterOf(wait.trail);
    const Stmt* state = setState(*this, wait.trail, wait.state);
    if (!privates->has(wait.event)) {
      return splice({lists.call("List_Wait", {listOf(wait.event), waiter, integer(wait.rank)}), state});
    }
    const Exp* rank = memberOf(*this, waiter, lists.prelude.field("Waiter", "rank"));
    return splice({assign(rank, integer(wait.rank, rank->type)), assign(translate(wait.event), waiter), state});
  }

  const Stmt* replace(const Stop& stop) {
    const Exp* waiter = waiterOf(stop.trail);
    Stmts steps{waiter != nullptr ? lists.call("List_Remove", waiter) : nullptr};
    for (const Exp* event : privates->of(*this, stop.trail)) {
      steps.push_back(assign(translate(event), null(lists.type())));
    }
    return splice({splice(steps), setState(*this, stop.trail, state::Idle)});
  }

  const Stmt* replace(const Emit& emit) {
    const Exp* list = listOf(emit.event);
    const List<Exp> arguments = translate(emit.arguments);
    Channel& channel = channelOf(emit.event);
    return channel.waits.empty() ? discard(*this, arguments)
                                 : make<Evaluate>(callIn(*this, channel.emit(), list, arguments));
  }

  const Stmt* replace(const EmitPassing& emit) {
    Channel& channel = channelOf(emit.event);
    Symbol* early = freshVariable("early", lists.type());
    Symbol* late = freshVariable("late", lists.type());
    const Exp* before = addressOf(name(early));
    const Exp* after = addressOf(name(late));
    const Exp* list = listOf(emit.event);
    const Stmts first{make<Evaluate>(callIn(*this, channel.gather(), before, list)),
                      lists.call("List_Split", {before, after, addressOf(translate(emit.place))}),
                      make<Evaluate>(callIn(*this, channel.run(), before)), make<Settle>()};
    return block({lists.declareEmpty(early), lists.declareEmpty(late),
                  ifThen(negate(isNull(*this, deref(list))), first), translate(emit.body),
                  make<Evaluate>(callIn(*this, channel.run(), after))});
  }

  const Stmt* replace(const Join& join) {
    const Exp* list = listOf(join.event);
    if (privates->has(join.event)) {
      return lists.call("List_Claim", {lists.joined(), list});
    }
    Symbol* claim = channelOf(join.event).claim();
    return make<Evaluate>(callIn(*this, claim, lists.joined(), list));
  }

  const Stmt* rewrite(const EmitJoined& emit) {
    Symbol* batch = freshVariable("batch", lists.type());
    const Exp* claimed = addressOf(name(batch));
    return block({splice(statementsOf(emit.body)), declare(batch), lists.call("List_Take", {claimed, lists.joined()}),
                  lists.call("List_Sort", claimed), make<Evaluate>(callIn(*this, joinable().run(), claimed))});
  }

  const Stmt* replace(const EventUpkeep& upkeep) {
    const Exp* list = listOf(upkeep.event);
    if (upkeep.op == Upkeep::Open) {
      return assign(deref(list), null(lists.type()));
    }
    return lists.call(upkeep.op == Upkeep::Close ? "List_Close" : "List_Moved", list);
  }

private:
  void enlist(const Wait& wait) {
    count("listed awaits");
    Channel& channel = channelOf(wait.event);
    channel.waits.push_back(&wait);
    if (wait.toggle && &channel != &joinable()) {
      channel.joins = &joinable();
    }
    const Symbol* trail = symbolOf(wait.trail);
    if (lists.waiters.count(trail) == 0) {
      Symbol* waiter = fresh(trail->name + "_waiter", trail->kind, lists.prelude.type("Waiter"));
      lists.waiters[trail] = waiter;
      positions->addWaiter(recordOf(wait.frame), waiter);
    }
  }

  /// An event has a channel of its own, unless pointers or joins can mix it with others of its type.
  Channel& channelOf(const Exp* event) {
    const Symbol* key = events->keyOf(event);
    const EventUses& uses = events->uses[key];
    if (uses.aliased || uses.joined) {
      return channelFor(shared[event->type], "any", event->type);
    }
    return channelFor(own[key], key->name, event->type);
  }
  Channel& joinable() {
    const Type* valueless = make<EventType>();
    return channelFor(shared[valueless], "any", valueless);
  }
  Channel& channelFor(Channel*& slot, llvm::StringRef spelling, const Type* type) {
    if (slot == nullptr) {
      slot = &channels.emplace_back(lists, spelling, make<EventType>(translate(the<EventType>(type).payload)));
    }
    return *slot;
  }

  /// The address of an event's list. That of an input is a new global.
  const Exp* listOf(const Exp* event) {
    const Symbol* key = events->keyOf(event);
    if (key == nullptr || key->kind != SymbolKind::Input) {
      return addressOf(translate(event));
    }
    Symbol*& list = inputLists[key];
    if (list == nullptr) {
      list = freshVariable(key->name + "_waiters", lists.type());
      lists.declarations.push_back(declare(list));
    }
    return addressOf(name(list));
  }

  const Exp* waiterOf(const Exp* trail) {
    Symbol* waiter = lists.waiters.lookup(symbolOf(trail));
    return waiter != nullptr ? addressOf(besideTrail(*this, trail, waiter)) : nullptr;
  }

  Lists lists{*this};
  std::optional<Events> events;
  std::optional<PrivateEvents> privates;
  std::optional<Positions> positions;
  std::deque<Channel> channels;
  llvm::DenseMap<const Symbol*, Channel*> own;
  TreeMap<Channel*> shared;
  llvm::DenseMap<const Symbol*, Symbol*> inputLists;
};

} // namespace

CEU_PASS(LowerLists, "lower-lists",
         "Keeps the waiters of all other events in lists, which a broadcast sorts by position.");

} // namespace ceuc
