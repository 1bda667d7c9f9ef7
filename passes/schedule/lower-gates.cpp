// lower-gates: NoTimers -> NoTimers
//
//   wait t1 = at_3 for e then f;           t1 = at_3;
//   wait t2 = at_4 for e then g;    ==>    t2 = at_4;
//   emit e(v);                             emit_e(v);
//
//   function emit_e (var int value) do
//       if t2 == at_4 then t2_was = t2; t2 = active; else t2_was = idle; end
//       if t1 == at_3 then t1 = active; f(value); end
//       if t2_was != idle and active(t2) then g(value); end
//   end
//
// An event whose few waiters are at known places, or in small pools, needs no storage: a broadcast looks at their
// states. A waiter that an earlier one can start, stop or wake is claimed before any is called, so an await that is
// reached meanwhile is not woken. The events that this does not suit are left for `lower-lists`.
//
// If nothing that runs before or among the instances of a pool can disturb another, one walk wakes them as it goes.
// That suits a pool of any size, as long as all its instances are likely to wait.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/broadcast.hpp"
#include "passes/schedule/interference.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace schedule;

/// With more trails than this that can await an event, looking at each costs more than a list.
constexpr size_t mostGates = 64;

/// Tells whether a walk of a pool could spend its time on instances that are waiting for something else.
class Idlers {
public:
  explicit Idlers(const Program& program) : records(declarationsOf<Record>(&program)) {
    forEach<Wait>(&program, [&](const Wait& wait) { ++awaits[symbolOf(wait.trail)]; });
    forEach<Assign>(&program, [&](const Assign& store) {
      if (isState(store.value, state::Held)) {
        held.insert(symbolOf(store.target));
      }
    });
  }

  /// So it is if a trail only ever waits at its gate, and is the instance's own or follows no await of that.
  bool areNone(const Gates& group) const {
    const Symbol* root = rootTrailOf(*records.lookup(recordOf(*group.pool)));
    return llvm::any_of(group.gates, [&](const Gate& gate) {
      const Symbol* trail = symbolOf(gate.waits.front()->trail);
      return awaits.lookup(trail) == gate.waits.size() && !held.contains(trail) &&
             (trail == root || awaits.lookup(root) == 0);
    });
  }

private:
  llvm::DenseMap<const Symbol*, const Record*> records;
  llvm::DenseMap<const Symbol*, size_t> awaits;
  llvm::DenseSet<const Symbol*> held;
};

struct LowerGates : Pass<NoTimers> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    events.emplace(*this, program);
    functions = declarationsOf<Function>(&program);
    const Outline outline(program);
    for (const auto& [event, uses] : events->uses) {
      if (uses.aliased || (!uses.waits.empty() && !defineBroadcast(outline, event, uses))) {
        listed.insert(event);
      }
    }
    return withDeclarations(*this, *descend(program), support);
  }

  const Stmt* replace(const Var& var) {
    return is<EventType>(var.type) && !listed.contains(var.name) ? splice({}) : &var;
  }
  const Stmt* replace(const Wait& wait) {
    return isListed(wait.event) ? &wait : setState(*this, wait.trail, wait.state);
  }
  const Stmt* replace(const EventUpkeep& upkeep) { return isListed(upkeep.event) ? &upkeep : splice({}); }
  const Stmt* replace(const Join& join) { return isListed(join.event) ? &join : splice({}); }
  const Stmt* rewrite(const EmitPassing& emit) {
    return isListed(emit.event) ? &emit : splice(statementsOf(emit.body));
  }

  const Stmt* replace(const Emit& emit) {
    if (isListed(emit.event)) {
      return &emit;
    }
    Symbol* function = broadcasts.lookup(events->keyOf(emit.event));
    if (function == nullptr) {
      return discard(*this, emit.arguments);
    }
    const auto* member = as<Field>(emit.event);
    return make<Evaluate>(
        callIn(*this, function, member != nullptr ? addressOf(member->base) : nullptr, emit.arguments));
  }

private:
  bool isListed(const Exp* event) const { return listed.contains(events->keyOf(event)); }

  bool defineBroadcast(const Outline& outline, const Symbol* event, const EventUses& uses) {
    if (uses.joined || uses.passes || uses.toggles || !llvm::all_of(uses.waits, isNear)) {
      return false;
    }
    const Exp* frame = event->kind == SymbolKind::Field ? uses.waits.front()->frame : nullptr;
    auto gates = outline.findGates(uses.waits, recordOf(frame), mostGates, true);
    if (!gates || !chooseClaims(*gates)) {
      return false;
    }
    count("events on gates");
    const At at(*this, event->loc);
    Symbol* function = broadcasts[event] = freshFunction(*this, "emit_" + event->name);
    Symbol* self = frame != nullptr ? freshVariable("self", frame->type) : nullptr;
    llvm::SmallVector<Symbol*> parameters = freshValues(*this, uses.type);
    const Stmt* body =
        broadcast(*this, *gates, self != nullptr ? name(self) : nullptr, namesOf(*this, parameters), functions);
    parameters.insert(parameters.begin(), self);
    support.push_back(defineFunction(*this, function, parameters, {body}));
    return true;
  }

  /// False if some pool is too large to walk.
  bool chooseClaims(std::vector<Gates>& all) {
    if (all.size() == 1 && all.front().pool == nullptr) {
      all.front().gates.front().undisturbed = true;
      return true;
    }
    if (!interference) {
      interference.emplace(program(), *events);
    }
    interference->mark(all);
    return llvm::all_of(all, [&](const Gates& group) { return !group.isLarge() || suitsOnePass(group); });
  }

  bool suitsOnePass(const Gates& group) {
    if (group.undisturbed && !idlers) {
      idlers.emplace(program());
    }
    return group.undisturbed && idlers->areNone(group);
  }

  std::optional<Events> events;
  std::optional<Interference> interference;
  std::optional<Idlers> idlers;
  llvm::DenseMap<const Symbol*, const Function*> functions;
  llvm::DenseSet<const Symbol*> listed;
  llvm::DenseMap<const Symbol*, Symbol*> broadcasts;
  Stmts support;
};

} // namespace

CEU_PASS(LowerGates, "lower-gates", "Builds the broadcasts that find their few waiters by looking at trail states.");

} // namespace ceuc
