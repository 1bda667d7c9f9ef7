// lower-header-loops: WithHeaders -> WithSplits
//
//                                                 var int i = 5;
//                                                 loop do
//   loop (var int i = 5; i < n; i = i + 1) do         if i >= n then break; end
//       x = loop.index;                   ==>         do x = i - 5; end       // `continue` leaves this block
//   end                                               i = i + 1;
//                                                 end
//
// A loop over sources steps a position through each, and copies the elements at the start of its body.
// `loop.index` is worked out from the loop's own variable if the body leaves that alone, and else has a counter.
//
// A `loop/parallel` counts its turns beforehand, and works out its variables from the number of the turn, so that any
// stretch of turns can run alone. Whether they may is for prove-independence to say.
#include "ceuc/constants.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/pass.hpp"
#include "extensions/pascalscript/counting.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace pascalscript;

struct LowerHeaderLoops : Pass<WithHeaders, WithSplits> {
  using Pass::Pass;

  void enter(const Program& whole) {
    forEach<LoopIndex>(&whole, [&](const LoopIndex& use) { used.insert(use.index); });
  }

  const Exp* rewrite(const LoopIndex& use) { return indices.lookup(use.index); }

  const Stmt* replace(const HeaderLoop& loop) { return lower(loop, nullptr); }
  const Stmt* replace(const SourceLoop& loop) { return lower(loop, nullptr); }

  const Stmt* replace(const LoopBound& bounded) {
    if (const auto* loop = as<HeaderLoop>(bounded.loop)) {
      return lower(*loop, bounded.bound);
    }
    return is<SourceLoop>(bounded.loop) ? lower(the<SourceLoop>(bounded.loop), bounded.bound) : descend(bounded);
  }

  const Stmt* replace(const Parallel& parallel) {
    Stmts before;
    const Exp* threads =
        parallel.threads != nullptr ? readOnce(*this, translate(parallel.threads), "threads", before) : nullptr;
    const Stmt* loop = nullptr;
    if (!compilation.diagnostics.hasErrors()) {
      loop = is<SourceLoop>(parallel.loop) ? split(the<SourceLoop>(parallel.loop), threads)
                                           : split(the<HeaderLoop>(parallel.loop), threads);
    }
    before.push_back(loop != nullptr ? loop : translate(parallel.loop));
    return before.size() == 1 ? before.front() : block(before);
  }

private:
  template <class F> LoopPlan planFor(const F& loop, const Exp* bound) {
    LoopPlan plan{.label = loop.label, .bound = bound};
    llvm::append_range(plan.before, translate(loop.declarations));
    return plan;
  }

  const Stmt* lower(const HeaderLoop& loop, const Exp* bound) {
    LoopPlan plan = planFor(loop, bound);
    plan.test = booleanValue(loop.test).value_or(false) ? nullptr : translate(loop.test);
    plan.testsLast = loop.testsLast;
    plan.turns = loop.turns;
    llvm::append_range(plan.steps, translate(loop.steps));
    if (used.contains(loop.index)) {
      const auto counters = countersOf(loop);
      const auto* counter = llvm::find_if(counters, [](const Counter& each) { return isWide(each.variable); });
      indices[loop.index] =
          counter != counters.end() ? turnsOf(*counter, firstOf(counter->variable, plan.before)) : ownCounter(plan);
    }
    plan.body = translate(loop.body);
    return buildLoop(*this, plan);
  }

  const Stmt* lower(const SourceLoop& loop, const Exp* bound) {
    LoopPlan plan = planFor(loop, bound);
    const llvm::SmallVector<Interval, 2> intervals = intervalsOf(loop, plan);
    for (size_t i = 0; i < intervals.size(); ++i) {
      const Stepper stepper(*this, intervals[i], plan.before);
      plan.test = plan.test != nullptr ? binary(plan.test, BinaryOp::And, stepper.more) : stepper.more;
      llvm::append_range(plan.steps, stepper.advance);
      Symbol* copy = copyElement(loop.targets[i], stepper.element, plan);
      if (used.contains(loop.index) && indices.count(loop.index) == 0 && isWide(stepper.position)) {
        const bool mirrors = copy != nullptr && is<Name>(stepper.element) && same(copy->type, stepper.position->type) &&
                             findChange(loop.body, copy) == nullptr;
        indices[loop.index] = turnsOf({mirrors ? copy : stepper.position, 1}, intervals[i].first);
      }
    }
    if (used.contains(loop.index) && indices.count(loop.index) == 0) {
      indices[loop.index] = ownCounter(plan);
    }
    plan.body = translate(loop.body);
    return buildLoop(*this, plan);
  }

  llvm::SmallVector<Interval, 2> intervalsOf(const SourceLoop& loop, LoopPlan& plan) {
    llvm::SmallVector<Interval, 2> intervals;
    for (const Exp* source : loop.sources) {
      intervals.push_back(lowerSource(*this, translate(source), plan.before));
      plan.turns = intervals.back().bounded || loop.infinite ? Turns::Bounded : plan.turns;
    }
    return intervals;
  }

  /// Gives the variable, or null for a `var&`.
  Symbol* copyElement(const Exp* target, const Exp* element, LoopPlan& plan) {
    Symbol* variable = is<Name>(target) ? the<Name>(target).symbol : nullptr;
    if (variable != nullptr) {
      const At at(*this, target->loc);
      plan.start.push_back(define(*this, variable, converted(*this, element, variable->type)));
    }
    return variable;
  }

  // loop.index

  /// A narrower variable wraps sooner than the index does.
  static bool isWide(const Symbol* variable) {
    return isInteger(variable->type) && bitsOf(the<NumberType>(variable->type).number) >= 32;
  }

  const Exp* firstOf(Symbol* variable, Stmts& declarations) {
    const auto* assignment = llvm::find_if(declarations, [&](const Stmt* each) {
      return is<Assign>(each) && same(the<Assign>(each).target, name(variable)) && isConstant(the<Assign>(each).value);
    });
    return assignment != declarations.end() ? the<Assign>(*assignment).value
                                            : readOnce(*this, name(variable), "first", declarations);
  }

  const Exp* turnsOf(const Counter& counter, const Exp* first) {
    const Type* type = std::abs(counter.step) == 1 ? counter.variable->type : numberType(Number::S64);
    const Exp* now = converted(*this, name(counter.variable), type);
    first = converted(*this, first, type);
    const Exp* moved = counter.step < 0           ? binary(first, BinaryOp::Subtract, now)
                       : integerValue(first) == 0 ? now
                                                  : binary(now, BinaryOp::Subtract, first);
    if (std::abs(counter.step) != 1) {
      moved = binary(moved, BinaryOp::Divide, integer(std::abs(counter.step), type));
    }
    return converted(*this, moved, intType());
  }

  const Exp* ownCounter(LoopPlan& plan) {
    Symbol* index = freshVariable("index", intType());
    plan.before.push_back(define(*this, index, integer(0)));
    plan.steps.push_back(assign(index, binary(name(index), BinaryOp::Add, integer(1))));
    return name(index);
  }

  // loop/parallel

  const Stmt* split(const SourceLoop& loop, const Exp* threads) {
    LoopPlan plan = planFor(loop, nullptr);
    const llvm::SmallVector<Interval, 2> intervals = intervalsOf(loop, plan);
    Symbol* turn = freshVariable("turn", numberType(Number::U64));
    llvm::SmallVector<Symbol*, 4> distinct = {turn};
    Symbol* fewest = nullptr;
    for (size_t i = 0; i < intervals.size(); ++i) {
      const Interval& interval = intervals[i];
      Symbol* turns = countPositions(*this, interval.first, interval.limit, interval.inclusive, plan.before);
      if (fewest != nullptr) {
        plan.before.push_back(ifThen(binary(name(turns), BinaryOp::Less, name(fewest)), {assign(fewest, name(turns))}));
      }
      fewest = fewest != nullptr ? fewest : turns;
      const Exp* element = elementAt(*this, interval, advanced(interval.first, turn, 1));
      Symbol* copy = copyElement(loop.targets[i], element, plan);
      if (copy != nullptr && interval.elements == nullptr && same(copy->type, element->type) &&
          findChange(loop.body, copy) == nullptr) {
        distinct.push_back(copy);
      }
    }
    return finishSplit(loop, plan, threads, fewest, distinct);
  }

  const Stmt* split(const HeaderLoop& loop, const Exp* threads) {
    const llvm::SmallVector<Counter, 2> counters = countersOf(loop);
    Stmts counting;
    Symbol* turns = countTurns(*this, *with(loop, &HeaderLoop::test, translate(loop.test)), counters, counting);
    if (turns == nullptr) {
      warning({here.begin, here.begin + 4}, "not-parallel",
              "this loop runs in order, as its turns cannot be counted first")
          .note(loop.test->loc,
                "it needs a test such as `i < n`, steps such as `i = i + 1`, and a body that changes neither");
      return nullptr;
    }
    LoopPlan plan = planFor(loop, nullptr);
    llvm::append_range(plan.before, counting);
    llvm::SmallVector<Symbol*, 4> distinct = {freshVariable("turn", turns->type)};
    Renaming copies;
    for (const Counter& counter : counters) {
      Symbol* copy = copies[counter.variable] = freshVariable(counter.variable->name, counter.variable->type);
      plan.start.push_back(define(*this, copy, advanced(name(counter.variable), distinct.front(), counter.step)));
      if (isWide(copy) || counters.size() == 1) {
        distinct.push_back(copy);
      }
    }
    return finishSplit(loop, plan, threads, turns, distinct, &copies);
  }

  /// `first + turn * step`, in the type of `first`.
  const Exp* advanced(const Exp* first, Symbol* turn, int64_t step) {
    const Exp* distance = name(turn);
    if (std::abs(step) != 1) {
      distance = binary(distance, BinaryOp::Multiply, integer(std::abs(step), turn->type));
    }
    distance = converted(*this, distance, first->type);
    return step > 0 && integerValue(first) == 0
               ? distance
               : calculate(*this, first, step > 0 ? BinaryOp::Add : BinaryOp::Subtract, distance);
  }

  /// The first of `distinct` is the turn.
  template <class F>
  const Stmt* finishSplit(const F& loop, LoopPlan& plan, const Exp* threads, Symbol* turns, Uses distinct,
                          Renaming* copies = nullptr) {
    Symbol* turn = distinct.front();
    indices[loop.index] = converted(*this, name(turn), intType());
    plan.body = copies != nullptr ? clone(*this, translate(loop.body), *copies) : translate(loop.body);
    plan.test = binary(name(turn), BinaryOp::Less, name(turns));
    plan.steps = {assign(turn, binary(name(turn), BinaryOp::Add, integer(1, turn->type)))};
    Stmts all = std::exchange(plan.before, {});
    all.push_back(define(*this, turn, integer(0, turn->type)));
    const Stmt* start = block(std::exchange(plan.start, {}));
    for (const Stmt* each : statementsOf(start)) {
      (llvm::is_contained(distinct, declaredBy(each)) ? all : plan.start).push_back(each);
    }
    all.push_back(make<Split>(threads, turn, turns, buildLoop(*this, plan), distinct));
    return block(all);
  }

  llvm::DenseSet<const Symbol*> used;
  llvm::DenseMap<const Symbol*, const Exp*> indices;
};

} // namespace

CEU_PASS(LowerHeaderLoops, "lower-header-loops", "Turns a loop's header into declarations, a test and steps.");

} // namespace ceuc
