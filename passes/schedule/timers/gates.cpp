// A few timers all wait for one event, each with the guard that the logical clock shows its deadline.
#include "passes/schedule/timers/store.hpp"

#include <utility>

namespace ceuc::schedule {
namespace {

class GatedTimers final : public TimerStore {
public:
  GatedTimers(Builder& target, const Clocks& both, std::vector<Gates> found,
              const llvm::DenseMap<const Symbol*, Symbol*>& variables)
      : builder(target), clocks(both), all(std::move(found)), timers(variables),
        tick(builder.freshVariable("tick", builder.make<EventType>())) {
    declarations.push_back(builder.declare(tick));
  }

  const Type* timerType() override { return clocks.real->type; }

  const Stmt* arm(const Wait& wait, const Exp* timer, const Exp* deadline) override {
    Wait untimed = wait;
    untimed.event = builder.name(tick);
    untimed.guard = all.size() == 1 && all.front().pool == nullptr ? nullptr : guardOf(wait.frame, symbolOf(timer));
    return builder.splice({builder.assign(timer, deadline), builder.remake(untimed)});
  }

  const Stmt* cancel(const Exp* /*timer*/) override { return nullptr; }

  const Stmt* timeLeft() override {
    Symbol* least = builder.freshVariable("least", timerType());
    const Stmt* scan =
        forEachGate(builder, all, [&](const Gate& gate, const Exp* from) { return lower(least, gate, from); });
    return builder.splice(
        {builder.declare(least), builder.assign(least, clocks.never), scan, builder.make<Return>(builder.name(least))});
  }

  const Stmt* wake() override { return builder.make<Emit>(builder.name(tick)); }

private:
  /// Lowers `least` to the time that a gate's timer has left, if it waits.
  const Stmt* lower(Symbol* least, const Gate& gate, const Exp* from) {
    Symbol* timer = timers.lookup(symbolOf(gate.waits.front()->trail));
    const Exp* deadline = memberOf(builder, gate.frame(builder, from), timer);
    const Exp* left = builder.binary(deadline, BinaryOp::Subtract, builder.name(clocks.real));
    const Exp* waits = isAtAny(builder, gate.trail(builder, from), gate.waits);
    const Exp* sooner = builder.binary(left, BinaryOp::Less, builder.name(least));
    return builder.ifThen(builder.binary(waits, BinaryOp::And, sooner), {builder.assign(least, left)});
  }

  Symbol* guardOf(const Exp* frame, Symbol* timer) {
    Symbol*& guard = guards[timer];
    if (guard == nullptr) {
      guard = freshFunction(builder, "is_due", builder.boolType());
      Symbol* self = frame != nullptr ? builder.freshVariable("self", frame->type) : nullptr;
      const Exp* deadline = memberOf(builder, self != nullptr ? builder.name(self) : nullptr, timer);
      const Exp* due = builder.binary(deadline, BinaryOp::Equal, builder.name(clocks.logical));
      declarations.push_back(defineFunction(builder, guard, self, {builder.make<Return>(due)}));
    }
    return guard;
  }

  Builder& builder;
  Clocks clocks;
  std::vector<Gates> all;
  const llvm::DenseMap<const Symbol*, Symbol*>& timers;
  Symbol* tick;
  llvm::DenseMap<const Symbol*, Symbol*> guards;
};

} // namespace

std::unique_ptr<TimerStore> timersOnGates(Builder& builder, const Clocks& clocks, std::vector<Gates> gates,
                                          const llvm::DenseMap<const Symbol*, Symbol*>& timers) {
  return std::make_unique<GatedTimers>(builder, clocks, std::move(gates), timers);
}

} // namespace ceuc::schedule
