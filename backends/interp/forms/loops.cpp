// The meanings of bounds and numeric loops, in `forms/control.hpp`.
#include "backends/interp/forms/shared.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc::interp {
namespace {

/// Where an extension has lowered its loop into a block, the last loop there is the one that the user wrote.
const Stmt* boundedLoop(const Stmt* statement) {
  if (is<Block>(statement)) {
    for (const Stmt* inner : llvm::reverse(statementsOf(statement))) {
      if (holdsTrait(inner, Repeats)) {
        return boundedLoop(inner);
      }
    }
  }
  return statement;
}

Routine runLoopBound(Interpreter& machine, const LoopBound& bound) {
  const int64_t turns = machine.evaluate(bound.bound).integer();
  machine.activation().bounds[boundedLoop(bound.loop)] = {turns, &bound};
  return machine.run(bound.loop);
}

/// The interval of a numeric loop, whose ends are evaluated once.
class Interval {
public:
  Interval(Interpreter& owner, const NumericLoop& form)
      : machine(owner), loop(form), type(form.variable->type), up(form.direction == Direction::Up) {
    const Value left = valueOf(loop.left);
    const Value right = valueOf(loop.right);
    finish = up ? right : left;
    machine.assign(loop.variable, up ? left : right, type);
  }

  /// Leaves the variable at the first value, and says whether the interval may have one.
  bool enter() {
    const bool openStart = up ? loop.leftOpen : loop.rightOpen;
    if (isPast(openStart || isOpenFinish())) {
      return false;
    }
    if (openStart) {
      step();
    } else if (!holdsTrait(loop.step, Effects | Checks)) {
      amount();
    }
    return true;
  }

  bool isOver() { return isPast(isOpenFinish()); }

  void step() {
    const Value by = amount();
    const Value from = machine.evaluate(loop.variable);
    const Value next = wrap(machine.apply(from, up ? BinaryOp::Add : BinaryOp::Subtract, by, type), formatOf(type));
    if (isInteger(type) && machine.apply(next, up ? BinaryOp::Less : BinaryOp::Greater, from, type).truth()) {
      machine.trap(loop, "overflow of the control variable `" + toString(loop.variable) + "`");
    }
    machine.assign(loop.variable, next, type);
  }

private:
  Value valueOf(const Exp* exp) {
    return exp != nullptr ? machine.convert(machine.evaluate(exp), exp->type, type) : Value{};
  }
  bool isOpenFinish() const { return up ? loop.rightOpen : loop.leftOpen; }

  bool isPast(bool orAt) {
    const BinaryOp above = orAt ? BinaryOp::GreaterEqual : BinaryOp::Greater;
    const BinaryOp below = orAt ? BinaryOp::LessEqual : BinaryOp::Less;
    return (up ? loop.right : loop.left) != nullptr &&
           machine.apply(machine.evaluate(loop.variable), up ? above : below, finish, type).truth();
  }

  Value amount() {
    const Value by = loop.step != nullptr ? valueOf(loop.step) : machine.convert({1}, machine.intType, type);
    if (!machine.apply(by, BinaryOp::Greater, {}, type).truth()) {
      machine.trap(loop, "the step of a loop must be positive");
    }
    return by;
  }

  Interpreter& machine;
  const NumericLoop& loop;
  const Type* type;
  bool up;
  Value finish;
};

Routine takeStep(Interval& interval) {
  interval.step();
  co_return;
}

Routine runNumericLoop(Interpreter& machine, const NumericLoop& loop) {
  Interval interval(machine, loop);
  if (!interval.enter()) {
    co_return;
  }
  while (!interval.isOver()) {
    if (machine.trails.current->slicing) {
      co_await machine.turn(loop, machine.later(loop.body), takeStep(interval));
    } else {
      co_await machine.turn(loop, loop.body);
      interval.step();
    }
  }
}

} // namespace

void addLoopMeanings(Meanings& meanings) {
  meanings.statement<runLoopBound>();
  meanings.statement<runNumericLoop>();
}

} // namespace ceuc::interp
