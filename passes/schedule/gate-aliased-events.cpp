// gate-aliased-events: NoTimers -> NoTimers
//
//   wait t for *p then f;               t_event = p; wait t for any when is_emitted then f;
//   emit e(v);                  ==>     emitted = &&e; emit any(v);
//
//                                       function is_emitted () -> bool do return t_event == emitted; end
//
// An event that pointers reach needs a list, and lists need positions and a sort: about a kilobyte of flash. But if
// just a few trails can await such events, each can remember which one it awaits, and `lower-gates` does the rest. A
// cell must then keep its address, so this is not for events in a vector that moves them.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/events.hpp"
#include "passes/schedule/outline.hpp"

#include <llvm/ADT/STLExtras.h>

#include <deque>

namespace ceuc {
namespace {

using namespace schedule;

/// Each broadcast looks at all of them, whichever event it is for.
constexpr int64_t mostTrails = 8;

/// Events that may be confused with each other, and what stands for them all.
struct Family {
  std::vector<const Wait*> waits;
  bool needsList = false;
  std::vector<Gates> gates;
  Symbol* any = nullptr;
  Symbol* emitted = nullptr;
  Symbol* close = nullptr;
  /// The pointer beside each trail.
  llvm::DenseMap<const Symbol*, Symbol*> awaited;
};

int64_t countTrails(llvm::ArrayRef<Gates> all) {
  int64_t trails = 0;
  for (const Gates& group : all) {
    trails += static_cast<int64_t>(group.gates.size()) * (group.pool != nullptr ? group.pool->capacity : 1);
  }
  return trails;
}

struct GateAliasedEvents : Pass<NoTimers> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    events.emplace(*this, program);
    findFamilies();
    const Outline outline(program);
    for (Family& family : families) {
      auto gates = family.needsList ? std::nullopt : outline.findGates(family.waits, nullptr, mostTrails);
      if (gates && !family.waits.empty() && countTrails(*gates) <= mostTrails) {
        family.gates = std::move(*gates);
        open(family);
      }
    }
    if (support.empty()) {
      return &program;
    }
    const Program* gated = descend(program);
    return withDeclarations(*this, *gated, support);
  }

  const Stmt* replace(const Var& var) {
    const auto found = pointers.find(var.name);
    return found != pointers.end() ? splice({&var, splice(found->second)}) : &var;
  }

  const Stmt* replace(const Wait& wait) {
    Family* family = gatedFamilyOf(wait.event);
    if (family == nullptr) {
      return &wait;
    }
    Symbol* awaited = family->awaited.lookup(symbolOf(wait.trail));
    Wait gated = wait;
    gated.event = name(family->any);
    gated.guard = defineGuard(wait, awaited, family->emitted);
    return splice({assign(besideTrail(*this, wait.trail, awaited), addressOf(wait.event)), remake(gated)});
  }

  const Stmt* replace(const Emit& emit) {
    const Family* family = gatedFamilyOf(emit.event);
    if (family == nullptr) {
      return &emit;
    }
    return splice({assign(family->emitted, addressOf(emit.event)), make<Emit>(name(family->any), emit.arguments)});
  }

  const Stmt* replace(const EventUpkeep& upkeep) {
    Family* family = gatedFamilyOf(upkeep.event);
    if (family == nullptr) {
      return &upkeep;
    }
    return upkeep.op == Upkeep::Open ? splice({})
                                     : make<Evaluate>(callIn(*this, closerOf(*family), addressOf(upkeep.event)));
  }

private:
  void findFamilies() {
    for (const auto& [event, uses] : events->uses) {
      if (!uses.aliased && llvm::all_of(uses.waits, isNear)) {
        continue;
      }
      for (const Wait* wait : uses.waits) {
        Family*& family = uses.aliased ? byType[wait->event->type] : byName[event];
        family = family != nullptr ? family : &families.emplace_back();
        family->waits.push_back(wait);
        family->needsList = family->needsList || wait->toggle;
      }
    }
    const auto needList = [&](const Exp* event) {
      if (Family* family = familyOf(event)) {
        family->needsList = true;
      }
    };
    forEach<Join>(&program(), [&](const Join& join) { needList(join.event); });
    forEach<EmitPassing>(&program(), [&](const EmitPassing& emit) { needList(emit.event); });
    forEach<EventUpkeep>(&program(), [&](const EventUpkeep& upkeep) {
      if (upkeep.op == Upkeep::Moved) {
        needList(upkeep.event);
      }
    });
  }

  Family* familyOf(const Exp* event) {
    const Symbol* key = events->keyOf(event);
    return events->uses[key].aliased ? byType.lookup(event->type) : byName.lookup(key);
  }
  Family* gatedFamilyOf(const Exp* event) {
    Family* family = familyOf(event);
    return family != nullptr && family->any != nullptr ? family : nullptr;
  }

  void open(Family& family) {
    count("families gated");
    const Type* event = family.waits.front()->event->type;
    family.any = freshVariable("any", event);
    family.emitted = freshVariable("emitted", pointerTo(event));
    support.append({declare(family.any), declare(family.emitted)});
    for (const Wait* wait : family.waits) {
      const Symbol* trail = symbolOf(wait->trail);
      if (Symbol*& awaited = family.awaited[trail]; awaited == nullptr) {
        awaited = fresh(trail->name + "_event", trail->kind, family.emitted->type);
        pointers[trail].push_back(declare(awaited));
      }
    }
  }

  Symbol* defineGuard(const Wait& wait, Symbol* awaited, Symbol* emitted) {
    Symbol*& guard = guards[{awaited, wait.guard}];
    if (guard == nullptr) {
      guard = freshFunction(*this, "is_emitted", boolType());
      Symbol* self = wait.frame != nullptr ? freshVariable("self", wait.frame->type) : nullptr;
      const Exp* frame = self != nullptr ? name(self) : nullptr;
      const Exp* test = binary(memberOf(*this, frame, awaited), BinaryOp::Equal, name(emitted));
      test = wait.guard != nullptr ? binary(test, BinaryOp::And, callIn(*this, wait.guard, frame)) : test;
      support.push_back(defineFunction(*this, guard, self, {make<Return>(test)}));
    }
    return guard;
  }

  /// A function that makes the waiters of one event forget it.
  Symbol* closerOf(Family& family) {
    if (family.close == nullptr) {
      family.close = freshFunction(*this, "close_any");
      Symbol* event = freshVariable("event", family.emitted->type);
      const Stmt* body = forEachGate(*this, family.gates, [&](const Gate& gate, const Exp* from) {
        Symbol* pointer = family.awaited.lookup(symbolOf(gate.waits.front()->trail));
        const Exp* awaited = memberOf(*this, gate.frame(*this, from), pointer);
        return ifThen(binary(awaited, BinaryOp::Equal, name(event)), {assign(awaited, null(event->type))});
      });
      support.push_back(defineFunction(*this, family.close, event, {body}));
    }
    return family.close;
  }

  std::optional<Events> events;
  std::deque<Family> families;
  TreeMap<Family*> byType;
  llvm::DenseMap<const Symbol*, Family*> byName;
  /// The declarations to put beside each trail.
  llvm::DenseMap<const Symbol*, Stmts> pointers;
  /// By the trail's pointer, and the guard that the await had.
  llvm::DenseMap<std::pair<const Symbol*, const Symbol*>, Symbol*> guards;
  Stmts support;
};

} // namespace

CEU_PASS(GateAliasedEvents, "gate-aliased-events",
         "Lets the few trails that await events by pointer do without lists.");

} // namespace ceuc
