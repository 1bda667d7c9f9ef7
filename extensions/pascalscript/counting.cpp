#include "extensions/pascalscript/counting.hpp"

#include "ceuc/analyses.hpp"
#include "ceuc/constants.hpp"
#include "ceuc/loops.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::pascalscript {
namespace {

const Exp* withoutPromotion(const Exp* exp) {
  while (is<Cast>(exp) && the<Cast>(exp).implicit) {
    exp = the<Cast>(exp).value;
  }
  return exp;
}

bool names(const Exp* exp, const Symbol* variable) {
  const Name* name = wholeVariable(exp);
  return name != nullptr && name->symbol == variable;
}

bool changes(const Node& node, const Symbol* variable) {
  const auto isIt = [&](const Exp* exp) { return names(exp, variable); };
  if (is<AddressOf, AliasOf>(&node)) {
    return isIt(is<AddressOf>(&node) ? the<AddressOf>(&node).location : the<AliasOf>(&node).location);
  }
  // C may assign whatever it is given, through a macro.
  if (is<NativeStatement, NativeExpression>(&node)) {
    return llvm::any_of(
        is<NativeStatement>(&node) ? the<NativeStatement>(&node).pieces : the<NativeExpression>(&node).pieces, isIt);
  }
  return node.form->sort == Sort::Stmt && llvm::any_of(targetsOf(static_cast<const Stmt&>(node)), isIt);
}

/// `i = i + 2` and `i = i - 1`
std::optional<Counter> moveOf(const Stmt* step) {
  const auto* assign = as<Assign>(step);
  const auto* variable = assign != nullptr ? as<Name>(assign->target) : nullptr;
  const auto* sum =
      variable != nullptr && isInteger(variable->type) ? as<Binary>(withoutPromotion(assign->value)) : nullptr;
  if (sum == nullptr || (sum->op != BinaryOp::Add && sum->op != BinaryOp::Subtract)) {
    return std::nullopt;
  }
  const bool isSwapped = sum->op == BinaryOp::Add && names(withoutPromotion(sum->right), variable->symbol);
  const int64_t amount = integerValue(isSwapped ? sum->left : sum->right).value_or(0);
  if (amount == 0 || !llvm::isInt<32>(amount) ||
      !names(withoutPromotion(isSwapped ? sum->right : sum->left), variable->symbol)) {
    return std::nullopt;
  }
  return Counter{variable->symbol, sum->op == BinaryOp::Add ? amount : -amount};
}

/// Whether an independent body cannot change the value: it writes only its own variables and elements.
bool isSteady(const Exp* limit, const HeaderLoop& loop, llvm::ArrayRef<Counter> counters) {
  bool steady = !holdsTrait(limit, Effects) && !holds<Index, Element, Deref, NativeName, NativeField>(limit);
  forEach<Name>(limit, [&](const Name& name) {
    steady &= llvm::none_of(counters, [&](const Counter& each) { return each.variable == name.symbol; }) &&
              findChange(loop.body, name.symbol) == nullptr;
  });
  return steady;
}

/// A narrow counter wraps before it passes a limit that its type does not hold.
bool reachesLimit(Builder& builder, const Counter& counter, const Exp* limit) {
  const Type* type = counter.variable->type;
  if (bitsOf(the<NumberType>(type).number) >= 32) {
    return true;
  }
  const std::optional<int64_t> value = integerValue(limit);
  const Exp* beyond = builder.integer(value.value_or(0) + counter.step, builder.numberType(Number::S64));
  return value && integerValue(builder.make<Cast>(beyond, type)) == *value + counter.step;
}

} // namespace

const Node* findChange(const Node* tree, const Symbol* variable) {
  const Node* found = nullptr;
  walk(tree, [&](const Node& node) {
    if (found == nullptr && changes(node, variable)) {
      found = &node;
    }
    return found == nullptr;
  });
  return found;
}

llvm::SmallVector<Counter, 2> countersOf(const HeaderLoop& loop) {
  llvm::SmallVector<Counter, 2> counters;
  for (const Stmt* step : loop.steps) {
    const std::optional<Counter> move = moveOf(step);
    const auto declares = [&](const Stmt* each) { return declaredBy(each) == move->variable; };
    const auto changesIt = [&](const Node* each) {
      return each != step && findChange(each, move->variable) != nullptr;
    };
    const auto exposesIt = [&](const Stmt* each) { return holds<AliasOf, AddressOf>(each) && changesIt(each); };
    if (move && llvm::any_of(loop.declarations, declares) && llvm::none_of(loop.declarations, exposesIt) &&
        llvm::none_of(loop.steps, changesIt) && !changesIt(loop.test) && !changesIt(loop.body)) {
      counters.push_back(*move);
    }
  }
  return counters;
}

Symbol* countPositions(Builder& builder, const Exp* first, const Exp* limit, bool inclusive, Stmts& before) {
  const Type* wide = builder.numberType(Number::U64);
  const Exp* span =
      builder.binary(converted(builder, limit, wide), BinaryOp::Subtract, converted(builder, first, wide));
  Symbol* turns = builder.freshVariable("turns", wide);
  before.push_back(define(builder, turns, builder.integer(0, wide)));
  before.push_back(builder.ifThen(
      calculate(builder, first, inclusive ? BinaryOp::LessEqual : BinaryOp::Less, limit),
      {builder.assign(turns, inclusive ? builder.binary(span, BinaryOp::Add, builder.integer(1, wide)) : span)}));
  return turns;
}

Symbol* countTurns(Builder& builder, const HeaderLoop& loop, llvm::ArrayRef<Counter> counters, Stmts& before) {
  const auto* test = as<Binary>(loop.test);
  if (test == nullptr || test->op < BinaryOp::Less || test->op > BinaryOp::GreaterEqual ||
      !isInteger(test->left->type) || counters.size() != loop.steps.size()) {
    return nullptr;
  }
  const bool isBelow = test->op == BinaryOp::Less || test->op == BinaryOp::LessEqual;
  const Exp* low = isBelow ? test->left : test->right;
  const Exp* high = isBelow ? test->right : test->left;
  const auto* counter = llvm::find_if(counters, [&](const Counter& each) {
    return names(withoutPromotion(each.step > 0 ? low : high), each.variable);
  });
  if (counter == counters.end()) {
    return nullptr;
  }
  const Exp*& limit = counter->step > 0 ? high : low;
  if (!isSteady(limit, loop, counters) || !reachesLimit(builder, *counter, limit)) {
    return nullptr;
  }
  limit = readOnce(builder, limit, "limit", before);
  const bool inclusive = test->op == BinaryOp::LessEqual || test->op == BinaryOp::GreaterEqual;
  Symbol* turns = countPositions(builder, low, high, inclusive, before);
  if (const int64_t stride = std::abs(counter->step); stride != 1) {
    const Exp* padded = builder.binary(builder.name(turns), BinaryOp::Add, builder.integer(stride - 1, turns->type));
    before.push_back(
        builder.assign(turns, builder.binary(padded, BinaryOp::Divide, builder.integer(stride, turns->type))));
  }
  return turns;
}

} // namespace ceuc::pascalscript
