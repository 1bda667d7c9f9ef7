// lower-terminations: Processes -> NoTerminations
//
//   process C do ... then                  process C with event none ended; do ... then
//       terminate result;                      emit ended;              // `retire with ended` if C fills a pool
//   end                                    end
//                                 ==>
//   x = await h;                           if h? then
//                                              on h!:ended do value = h!:result; end
//                                              await h!:ended;  x = value;
//                                          else x = nil; end
//
// Only a process that someone awaits through a handle gets the event. The result is read by a toggle, before any trail
// runs, because an earlier waiter may start a new instance in the same storage. An abort is silent, so it closes the
// event: its waiters must not wake when a later instance ends there.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

namespace ceuc {
namespace {

using namespace lower;

struct LowerTerminations : Pass<Processes, NoTerminations> {
  using Pass::Pass;

  struct Ending {
    Symbol* result = nullptr;
    Symbol* event = nullptr;
    bool pooled = false;
  };
  /// A process that cannot end has no entry.
  llvm::DenseMap<const Symbol*, Ending> endings;
  llvm::SmallVector<const Symbol*> enclosing;
  SymbolSet awaitedInPlace;

  void enter(const Program& whole) {
    forEachOwned(&whole, formSet<Terminate>(),
                 [&](const Node& node, Symbol* process) { endings[process].result = the<Terminate>(&node).result; });
    forEach<SpawnIn>(&whole, [&](const SpawnIn& spawn) {
      if (const auto found = endings.find(processOf(spawn.pool->type)); found != endings.end()) {
        found->second.pooled = true;
      }
    });
    forEach<AwaitEnd>(&whole, [&](const AwaitEnd& wait) {
      const auto found = endings.find(processOf(wait.handle->type));
      if (found != endings.end() && found->second.event == nullptr) {
        found->second.event = freshVariable("ended", make<EventType>());
      }
    });
    forEach<Run>(&whole, [&](const Run& run) { awaitedInPlace.insert(run.instance); });
  }

  void enter(const Process& process) { enclosing.push_back(process.name); }
  void leave(const Process& /*process*/) { enclosing.pop_back(); }
  const Stmt* rewrite(const Process& process) {
    Symbol* ended = endings.lookup(process.name).event;
    return ended != nullptr ? extended(*this, process, {declare(ended)}, {close(name(ended))}) : &process;
  }

  const Stmt* rewrite(const Terminate& /*terminate*/) {
    const Ending& ending = endings[enclosing.back()];
    if (ending.pooled) {
      return make<Retire>(ending.event);
    }
    return ending.event != nullptr ? make<Emit>(name(ending.event)) : splice({});
  }

  const Stmt* rewrite(const Instance& instance) {
    Symbol* ended = endings.lookup(processOf(instance.type)).event;
    if (ended == nullptr || awaitedInPlace.contains(instance.name)) {
      return &instance;
    }
    return splice({&instance, finalizer(*this, {close(make<InstanceVar>(addressOf(name(instance.name)), ended))})});
  }

  const Stmt* rewrite(const AwaitEnd& wait) {
    const Exp* target = wait.targets.empty() || is<Wildcard>(wait.targets.front()) ? nullptr : wait.targets.front();
    const Stmt* waiting = awaitEnd(pointerOf(*this, wait.handle), target);
    if (!is<OptionType>(wait.handle->type)) {
      return waiting;
    }
    const bool unsets = target != nullptr && is<OptionType>(target->type);
    return ifThen(make<IsSet>(wait.handle), {waiting},
                  unsets ? Stmts{assign(target, typed<Nil>(target->type))} : Stmts{});
  }

  const Stmt* awaitEnd(const Exp* pointer, const Exp* target) {
    const Ending ending = endings.lookup(processOf(pointer->type));
    if (ending.event == nullptr) {
      return block({make<AwaitForever>()});
    }
    if (target == nullptr || ending.result == nullptr) {
      return block({make<Await>({}, make<InstanceVar>(pointer, ending.event))});
    }
    Symbol* instance = freshVariable("instance", pointer->type);
    Symbol* value = freshVariable("value", ending.result->type);
    const Exp* ended = make<InstanceVar>(name(instance), ending.event);
    const Stmt* read = assign(value, make<InstanceVar>(name(instance), ending.result));
    return block({define(*this, instance, pointer), declare(value), make<Toggle>({}, ended, nullptr, block({read})),
                  make<Await>({}, ended), assign(target, converted(name(value), target->type))});
  }

  const Exp* converted(const Exp* value, const Type* type) {
    if (same(value->type, type)) {
      return value;
    }
    if (const auto* option = as<OptionType>(type)) {
      return make<Some>(converted(value, option->value));
    }
    return is<DataType>(type) ? make<DataCast>(value, type) : cast(value, type);
  }

  const Stmt* close(const Exp* event) { return make<EventUpkeep>(Upkeep::Close, event); }
};

} // namespace

CEU_PASS(LowerTerminations, "lower-terminations", "Gives each instance that is awaited an event for its end.");

} // namespace ceuc
