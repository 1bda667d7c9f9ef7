// lower-timers: NoInstances -> NoTimers
//
//   wait t for 250ms then f;      ==>      timer = logical_time + 250000;
//                                          wait t for tick when is_due then f;
//
//   emit timers;                  ==>      left = time_left();
//                                          if left <= 0 then
//                                              logical_time = real_time + left; emit tick; logical_time = real_time;
//                                          end
//
// That is for a few timers; many go into a heap. Each reaction ends by telling the host its nearest deadline.
// Deadlines have 32 bits, and wrap, if every duration is known to be under 35 minutes and only the host moves time.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/schedule/timers/store.hpp"
#include "passes/tune/ranges.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace schedule;

/// With more trails than this that have timers, looking at each costs more than a heap.
constexpr size_t mostGates = 16;

/// Negative durations do not, as each moves the logical clock back, without bound.
bool fits32Bits(const Wait* wait) {
  const auto& duration = the<Duration>(wait->event);
  const int64_t limit = (INT32_MAX - 1) / microsecondsIn(duration.unit);
  if (const auto* constant = as<IntLiteral>(duration.amount)) {
    return constant->value >= 0 && constant->value <= limit;
  }
  return isInteger(duration.amount->type) && tune::rangeOf(duration.amount).isWithin({0, limit});
}

struct LowerTimers : Pass<NoInstances, NoTimers> {
  using Pass::Pass;
  using Absorbed = Forms<Duration>;

  const Stmt* replace(const Program& program) {
    if (!holds<Duration, Now, AdvanceTime, TimerDue, RunTimers>(&program)) {
      return &program;
    }
    chooseStore(program);
    timeLeft = freshFunction(*this, "time_left", time());
    runTimers = freshFunction(*this, "run_timers");
    const Program* lowered = descend(program);
    support.push_back(defineFunction(*this, timeLeft, {}, {store->timeLeft()}));
    defineRunTimers();
    const Stmt* report = make<Evaluate>(make<HostCall>(HostOp::NextDeadline, nextDeadline()));
    llvm::append_range(support, store->declarations);
    return afterEachReaction(*this, *withDeclarations(*this, *lowered, support), report);
  }

  const Stmt* rewrite(const Var& var) {
    Symbol* timer = timers.lookup(var.name);
    return timer != nullptr ? splice({&var, declare(timer)}) : &var;
  }

  const Stmt* rewrite(const Wait& wait) {
    const auto* duration = as<Duration>(wait.event);
    if (duration == nullptr) {
      return &wait;
    }
    const Exp* deadline = binary(name(clocks.logical), BinaryOp::Add, microsecondsOf(*duration));
    return store->arm(wait, besideTrail(*this, wait.trail, timers.lookup(symbolOf(wait.trail))), deadline);
  }

  const Stmt* rewrite(const Stop& stop) {
    Symbol* timer = timers.lookup(symbolOf(stop.trail));
    return timer != nullptr ? splice({store->cancel(besideTrail(*this, stop.trail, timer)), &stop}) : &stop;
  }

  const Stmt* rewrite(const AdvanceTime& advance) {
    const auto* widened = as<Cast>(advance.amount);
    const Exp* amount = widened != nullptr && same(widened->value->type, time()) ? widened->value : advance.amount;
    const Stmt* move = assign(clocks.real, binary(name(clocks.real), BinaryOp::Add, cast(amount, time())));
    return splice({move, assign(clocks.logical, name(clocks.real))});
  }

  const Stmt* rewrite(const RunTimers& /*run*/) { return make<Evaluate>(make<Call>(runTimers)); }
  const Exp* rewrite(const TimerDue& /*due*/) { return compare(make<Call>(timeLeft), BinaryOp::LessEqual, 0); }
  const Exp* rewrite(const Now& /*now*/) { return name(clocks.logical); }

  const Exp* rewrite(const Lateness& /*lateness*/) {
    if (lateness == nullptr) {
      lateness = freshFunction(*this, "lateness", intType());
      const Type* uint = numberType(Number::Uint);
      const Exp* largest =
          binary(make<Unary>(UnaryOp::BitNot, integer(0, uint)), BinaryOp::ShiftRight, integer(1, uint));
      const Exp* late = binary(name(clocks.real), BinaryOp::Subtract, name(clocks.logical));
      const Stmt* cap = returnIf(binary(late, BinaryOp::Greater, cast(largest, time())), cast(largest, intType()));
      support.push_back(defineFunction(*this, lateness, {}, {cap, make<Return>(cast(late, intType()))}));
    }
    return make<Call>(lateness);
  }

private:
  const Type* time() const { return clocks.real->type; }
  const Exp* compare(const Exp* span, BinaryOp op, int64_t value) { return binary(span, op, integer(value, time())); }
  const Stmt* returnIf(const Exp* test, const Exp* value) { return ifThen(test, {make<Return>(value)}); }

  void chooseStore(const Program& program) {
    std::vector<const Wait*> waits;
    forEach<Wait>(&program, [&](const Wait& wait) {
      if (is<Duration>(wait.event)) {
        waits.push_back(&wait);
      }
    });
    std::optional<std::vector<Gates>> gates = Outline(program).findGates(waits, nullptr, mostGates);
    bool narrow = gates && !holds<Now>(&program) && llvm::all_of(waits, fits32Bits);
    forEach<HostCall>(&program, [&](const HostCall& call) { narrow = narrow && call.op != HostOp::TimeEmitted; });
    const Type* type = numberType(narrow ? Number::S32 : Number::S64);
    clocks = {freshVariable("real_time", type), freshVariable("logical_time", type),
              integer(narrow ? INT32_MAX : INT64_MAX, type)};
    support = {declare(clocks.real), declare(clocks.logical)};
    store = gates ? timersOnGates(*this, clocks, std::move(*gates), timers) : timersInHeap(*this, clocks);
    for (const Wait* wait : waits) {
      const Symbol* trail = symbolOf(wait->trail);
      if (timers.count(trail) == 0) {
        timers[trail] = fresh(trail->name + "_timer", trail->kind, store->timerType());
      }
    }
  }

  const Exp* microsecondsOf(const Duration& duration) {
    const int64_t unit = microsecondsIn(duration.unit);
    if (const auto* constant = as<IntLiteral>(duration.amount)) {
      return integer(static_cast<int64_t>(static_cast<uint64_t>(constant->value) * unit), time());
    }
    const Exp* amount = cast(duration.amount, time());
    return unit == 1 ? amount : binary(amount, BinaryOp::Multiply, integer(unit, time()));
  }

  void defineRunTimers() {
    Symbol* left = freshVariable("left", time());
    const Stmts batch{assign(clocks.logical, binary(name(clocks.real), BinaryOp::Add, name(left))), store->wake(),
                      make<Settle>(), assign(clocks.logical, name(clocks.real))};
    const Stmt* ifDue = ifThen(compare(name(left), BinaryOp::LessEqual, 0), batch);
    support.push_back(defineFunction(*this, runTimers, {}, {declare(left), assign(left, make<Call>(timeLeft)), ifDue}));
  }

  /// The host counts in 32 bits, and takes their largest value to mean that no timer waits.
  const Exp* nextDeadline() {
    const Type* s32 = numberType(Number::S32);
    if (same(time(), s32)) {
      return make<Call>(timeLeft);
    }
    Symbol* function = freshFunction(*this, "next_deadline", s32);
    Symbol* variable = freshVariable("left", time());
    const Exp* left = name(variable);
    support.push_back(
        defineFunction(*this, function, {},
                       {declare(variable), assign(left, make<Call>(timeLeft)),
                        returnIf(binary(left, BinaryOp::Equal, clocks.never), integer(INT32_MAX, s32)),
                        returnIf(compare(left, BinaryOp::GreaterEqual, INT32_MAX), integer(INT32_MAX - 1, s32)),
                        returnIf(compare(left, BinaryOp::Less, -INT32_MAX), integer(-INT32_MAX, s32)),
                        make<Return>(cast(left, s32))}));
    return make<Call>(function);
  }

  Clocks clocks;
  std::unique_ptr<TimerStore> store;
  /// The variable beside each trail that has a timer.
  llvm::DenseMap<const Symbol*, Symbol*> timers;
  Symbol* timeLeft = nullptr;
  Symbol* runTimers = nullptr;
  Symbol* lateness = nullptr;
  Stmts support;
};

} // namespace

CEU_PASS(LowerTimers, "lower-timers", "Gives each timer a deadline, and makes a batch of timers a broadcast.");

} // namespace ceuc
