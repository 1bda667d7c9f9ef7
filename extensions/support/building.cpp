// Builds core loops, and the typed expressions in them.
#include "ceuc/constants.hpp"
#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/native.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/loops.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

/// Turns each `continue` of a loop into an `escape` from `next`.
const Node* skipTo(Builder& builder, const Node* tree, const Symbol* loop, Symbol* next) {
  if (!holds<Continue>(tree)) {
    return tree;
  }
  const At at(builder, tree->loc);
  if (const auto* jump = as<Continue>(tree)) {
    return jump->label == loop ? builder.make<Escape>(next) : tree;
  }
  Node* result = builder.copy(*tree);
  bool changed = false;
  const auto visit = [&](const Node*& child) {
    const Node* before = std::exchange(child, skipTo(builder, child, loop, next));
    changed |= child != before;
  };
  for (const FieldInfo& field : tree->form->fields) {
    if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
      visit(slotOf<const Node*>(*result, field));
    } else if (field.shape == Shape::List) {
      auto children = llvm::to_vector<8>(valueOf<List<Node>>(*tree, field));
      llvm::for_each(children, visit);
      slotOf<List<Node>>(*result, field) = builder.keep(children);
    }
  }
  return changed ? builder.finish(result) : tree;
}

const Stmt* iterationOf(Builder& builder, const LoopPlan& plan, bool hasTail) {
  Stmts statements = plan.start;
  llvm::append_range(statements, statementsOf(plan.body));
  if (!hasTail) {
    return builder.splice(statements);
  }
  const Stmt* body = builder.block(statements);
  Symbol* next = builder.freshLabel("next");
  const auto* skipping = static_cast<const Stmt*>(skipTo(builder, body, plan.label, next));
  return skipping != body ? builder.make<Do>({}, next, skipping) : body;
}

/// Whether the constant leaves room for one more in its type, on every target.
bool hasSuccessor(const Exp* limit) {
  const std::optional<int64_t> value = integerValue(limit);
  const Number number = the<NumberType>(limit->type).number;
  const unsigned bits = std::min(leastBitsOf(number) - (isSigned(number) ? 1 : 0), 62U);
  return value && *value < (int64_t{1} << bits) - 1 && (*value >= 0 || isSigned(number));
}

} // namespace

const Exp* readOnce(Builder& builder, const Exp* value, llvm::StringRef name, Stmts& before) {
  if (isConstant(value) || isInvalid(value)) {
    return value;
  }
  Symbol* variable = builder.freshVariable(name, value->type);
  before.push_back(define(builder, variable, value));
  return builder.name(variable);
}

const Exp* pinned(Builder& builder, const Exp* location, Stmts& before) {
  if (const auto* field = as<Field>(location)) {
    return builder.with(*field, &Field::base, pinned(builder, field->base, before));
  }
  if (const auto* unwrap = as<Unwrap>(location)) {
    return builder.with(*unwrap, &Unwrap::option, pinned(builder, unwrap->option, before));
  }
  if (const auto* cast = as<DataCast>(location)) {
    return builder.with(*cast, &DataCast::value, pinned(builder, cast->value, before));
  }
  if (const auto* index = as<Index>(location)) {
    const Exp* vector = pinned(builder, index->vector, before);
    return builder.make<Index>(vector, readOnce(builder, index->index, "place", before));
  }
  if (const auto* deref = as<Deref>(location)) {
    return builder.deref(readOnce(builder, deref->pointer, "pointer", before));
  }
  return is<Name, Outer, Through, PublicField>(location) ? location : readOnce(builder, location, "source", before);
}

const Exp* calculate(Builder& builder, const Exp* left, BinaryOp op, const Exp* right) {
  if (isInvalid(left) || isInvalid(right)) {
    return isInvalid(left) ? left : right;
  }
  const Type* type = left->type;
  if (!isInteger(type) || bitsOf(the<NumberType>(type).number) >= 32) {
    return builder.binary(left, op, right);
  }
  const Type* wide = isNumber(type, Number::U16) ? builder.numberType(Number::S32) : builder.intType();
  const Exp* result = builder.binary(converted(builder, left, wide), op, converted(builder, right, wide));
  return isComparison(op) ? result : converted(builder, result, type);
}

const Exp* converted(Builder& builder, const Exp* value, const Type* to) {
  if (same(value->type, to) || isInvalid(value) || isInvalid(to)) {
    return value;
  }
  if (const auto* option = as<OptionType>(to); option != nullptr && !is<OptionType>(value->type)) {
    return builder.make<Some>(converted(builder, value, option->value));
  }
  if (is<DataType, OptionType>(to) && !is<NativeType>(value->type)) {
    return builder.make<DataCast>(value, to);
  }
  return foldLiterals(builder, builder.make<Cast>(value, to, true));
}

const Stmt* define(Builder& builder, Symbol* variable, const Exp* value) {
  if (is<VectorType>(variable->type) && !is<Concatenation>(value)) {
    value = builder.typed<Concatenation>(variable->type, {builder.typed<VectorLiteral>(variable->type), value});
  }
  return builder.splice({builder.declare(variable), builder.assign(variable, value)});
}

const Exp* elementAt(Builder& builder, const Interval& interval, const Exp* position) {
  if (interval.elements == nullptr) {
    return position;
  }
  return is<VectorType>(interval.elements->type)
             ? static_cast<const Exp*>(builder.make<Index>(interval.elements, position))
             : builder.make<Element>(interval.elements, position);
}

Stepper::Stepper(Builder& builder, const Interval& interval, Stmts& before)
    : position(builder.freshVariable("at", interval.first->type)),
      more(calculate(builder, builder.name(position), interval.inclusive ? BinaryOp::LessEqual : BinaryOp::Less,
                     interval.limit)),
      element(elementAt(builder, interval, builder.name(position))) {
  before.push_back(define(builder, position, interval.first));
  const Exp* at = builder.name(position);
  // The position wraps after the largest value of its type, so a flag remembers that it was the last.
  if (interval.inclusive && !hasSuccessor(interval.limit)) {
    Symbol* flag = builder.freshVariable("more", builder.boolType());
    before.push_back(define(builder, flag, more));
    more = builder.name(flag);
    advance.push_back(builder.assign(flag, calculate(builder, at, BinaryOp::NotEqual, interval.limit)));
  }
  advance.push_back(builder.assign(position, calculate(builder, at, BinaryOp::Add, builder.integer(1, at->type))));
}

const Stmt* buildLoop(Builder& builder, const LoopPlan& plan) {
  const auto leaveUnless = [&](const Exp* test, const Stmt* jump) {
    return test != nullptr ? builder.ifThen(builder.negate(test), {jump}) : nullptr;
  };
  const Stmt* check = leaveUnless(plan.test, builder.make<Break>(plan.label));
  // A bound counts each turn that starts, so there the test ends the turn before.
  const bool rotates = plan.bound != nullptr && plan.test != nullptr && !plan.testsLast;
  const Stmt* iteration = iterationOf(builder, plan, plan.testsLast || rotates || !plan.steps.empty());
  const Stmt* body =
      builder.block({plan.testsLast || rotates ? nullptr : check, iteration, plan.testsLast ? check : nullptr,
                     builder.splice(plan.steps), rotates ? check : nullptr});
  const Stmt* loop = builder.make<Loop>(plan.label, body, plan.turns);
  Stmts all = plan.before;
  Symbol* skip = rotates ? builder.freshLabel("skip") : nullptr;
  if (rotates) {
    all.push_back(leaveUnless(plan.test, builder.make<Escape>(skip)));
  }
  all.push_back(plan.bound != nullptr ? builder.make<LoopBound>(plan.bound, loop) : loop);
  if (rotates) {
    return builder.make<Do>({}, skip, builder.block(all));
  }
  return all.size() == 1 ? all.front() : builder.block(all);
}

} // namespace ceuc
