#include "passes/desugar/operand-order.hpp"

#include "ceuc/forms/hosted.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/forms/native.hpp"
#include "passes/analyses/map-operands.hpp"

namespace ceuc::desugar {
namespace {

bool holdsCall(const Node* tree) { return holds<CallCode, NativeCall, Call, CallIndirect, HostCall>(tree); }

/// One that needs a check.
bool holdsDivision(const Exp* tree) {
  bool found = false;
  forEach<Binary>(tree, [&](const Binary& binary) {
    const auto* divisor = as<IntLiteral>(binary.right);
    found |= (binary.op == BinaryOp::Divide || binary.op == BinaryOp::Remainder) && isInteger(binary.type) &&
             (divisor == nullptr || divisor->value <= 0);
  });
  return found;
}

/// Whether it is an `and` or an `or` whose right side needs statements of its own.
bool needsBranch(const Exp* value) {
  const auto* logical = as<Binary>(value);
  return logical != nullptr && isLogical(logical->op) &&
         (holdsTrait(logical->right, Effects | Checks) || holdsDivision(logical->right));
}

bool isScalar(const Type* type) { return is<NumberType, BoolType, PointerType, AliasType>(type); }

/// The call that a value is, with the conversion that gives the result of C a type.
const Exp* callIn(const Exp* value) {
  const Exp* inner = value;
  if (const auto* cast = as<Cast>(value)) {
    inner = cast->value;
  } else if (const auto* alias = as<AliasOf>(value)) {
    inner = alias->location;
  }
  if (is<NativeCall>(inner)) {
    return inner;
  }
  return is<CallCode, Call, CallIndirect, HostCall>(value) ? value : nullptr;
}

bool isNameable(const Exp* value) { return !is<NativeType, NoneType>(value->type); }

bool isLiteral(const Exp* value) {
  if (const auto* cast = as<Cast>(value)) {
    return isLiteral(cast->value);
  }
  return is<IntLiteral, RealLiteral, BoolLiteral, StringLiteral, Null, Nil, SizeOf, Wildcard, Zero>(value);
}

/// Whether the child is where the statement puts what it gives, and so no operand.
bool isTarget(const Node& statement, const Node* child) {
  const FieldInfo& first = statement.form->fields.front();
  return llvm::StringRef(first.name) == "targets" && llvm::is_contained(valueOf<List<Node>>(statement, first), child);
}

} // namespace

const Node* OperandOrder::order(const Node& node) {
  if (!holdsTrait(&node, Effects) && !holds<Binary, Wildcard>(&node)) {
    return &node;
  }
  if (const auto* store = as<Assign>(&node)) {
    return orderAssignment(*store);
  }
  if (const auto* evaluate = as<Evaluate>(&node)) {
    const Exp* call = orderCall(evaluate->call);
    return call == evaluate->call ? evaluate : pass.with(*evaluate, &Evaluate::call, call);
  }
  if (const auto* choice = as<If>(&node); choice != nullptr && needsBranch(choice->test)) {
    return orderChoice(*choice);
  }
  if (const auto* spawn = as<Spawn>(&node); spawn != nullptr && spawn->pool != nullptr) {
    return spawn;
  }
  if (const auto* binary = as<Binary>(&node); binary != nullptr && isLogical(binary->op)) {
    return orderLogical(*binary);
  }
  if (node.form->sort == Sort::Exp) {
    const auto* value = static_cast<const Exp*>(&node);
    if (callIn(value) != nullptr && isNameable(value)) {
      return save(orderCall(value), "result");
    }
  }
  return orderChildren(node);
}

const Exp* OperandOrder::orderCall(const Exp* call) {
  const Exp* inner = callIn(call);
  if (inner == nullptr || inner == call) {
    return static_cast<const Exp*>(orderChildren(*call));
  }
  return static_cast<const Exp*>(mapOperands(pass, *call, [&](const Node* child) { return orderChildren(*child); }));
}

const Node* OperandOrder::orderChildren(const Node& node) {
  unsigned callsToCome = 0;
  // What `@` brings into C may be assigned there, so it must not become a copy.
  if (holdsCall(&node) && !is<NativeStatement, NativeExpression, LuaStatement, LuaExpression>(&node)) {
    forEachChild(node, [&](const Node& child) { callsToCome += child.form->sort == Sort::Exp && holdsCall(&child); });
  }
  if (callsToCome == 0) {
    return pass.descend(node);
  }
  return mapOperands(pass, node, [&](const Node* child) {
    callsToCome -= holdsCall(child) ? 1 : 0;
    const Exp* operand = pass.translate(static_cast<const Exp*>(child));
    return callsToCome > 0 && !isTarget(node, child) ? pin(operand) : operand;
  });
}

const Stmt* OperandOrder::orderAssignment(const Assign& store) {
  if (holds<LuaExpression>(store.value)) {
    return &store;
  }
  if (const auto* pieces = as<Concatenation>(store.value); pieces != nullptr && holdsCall(&store)) {
    return orderConcatenation(store, *pieces);
  }
  const bool isCall = callIn(store.value) != nullptr;
  if (is<Wildcard>(store.target)) {
    if (isCall) {
      return pass.make<Evaluate>(orderCall(callIn(store.value)));
    }
    if (const Exp* value = pass.translate(store.value); isNameable(value)) {
      pin(value);
    }
    return pass.splice({});
  }
  const Exp* value = isCall && is<Name>(store.target) ? orderCall(store.value) : pass.translate(store.value);
  if (holdsCall(store.target)) {
    value = pin(value);
  }
  const Exp* target = pass.translate(store.target);
  return target == store.target && value == store.value ? &store : pass.assign(target, value);
}

/// The target is emptied before any piece is evaluated, and a call sees the elements that stand before it.
const Stmt* OperandOrder::orderConcatenation(const Assign& store, const Concatenation& pieces) {
  const bool appends = same(pieces.pieces.front(), store.target);
  const Exp* target = pinLocation(pass.translate(store.target));
  const auto give = [&](List<Exp> some) {
    pass.hoist(pass.assign(target, pass.with(pieces, &Concatenation::pieces, some)));
  };
  if (!appends) {
    give({pass.typed<VectorLiteral>(pieces.type)});
  }
  for (const Exp* piece : pieces.pieces.drop_front(appends ? 1 : 0)) {
    const auto* literal = as<VectorLiteral>(piece);
    if (literal == nullptr) {
      give({target, pass.translate(piece)});
      continue;
    }
    for (const Exp* element : literal->elements) {
      give({target, pass.with(*literal, &VectorLiteral::elements, {pass.translate(element)})});
    }
  }
  return pass.splice({});
}

/// The commonest tests need no variable: `and` nests its `if`s, and `or` repeats a jump.
const Stmt* OperandOrder::orderChoice(const If& choice) {
  const auto& test = the<Binary>(choice.test);
  const List<Stmt> then = statementsOf(choice.then);
  const bool onlyJumps = then.size() == 1 && is<Break, Escape>(then[0]);
  if (choice.otherwise != nullptr || (test.op == BinaryOp::Or && !onlyJumps)) {
    return static_cast<const Stmt*>(orderChildren(choice));
  }
  const Stmt* second = pass.make<If>(test.right, choice.then);
  if (test.op == BinaryOp::And) {
    return pass.translate(pass.ifThen(test.left, {second}));
  }
  return pass.splice(pass.translate(List<Stmt>{pass.make<If>(test.left, choice.then), second}));
}

const Exp* OperandOrder::orderLogical(const Binary& logical) {
  const Exp* left = pass.translate(logical.left);
  if (!needsBranch(&logical)) {
    return left == logical.left ? &logical : pass.with(logical, &Binary::left, left);
  }
  Symbol* verdict = pass.freshVariable(logical.op == BinaryOp::And ? "both" : "either", pass.boolType());
  pass.hoist(pass.declare(verdict));
  pass.hoist(pass.assign(verdict, pass.cast(left, pass.boolType())));
  const Stmts right = pass.captureHoisted([&] {
    const Exp* value = pass.translate(logical.right);
    pass.hoist(pass.assign(verdict, pass.cast(value, pass.boolType())));
  });
  const Exp* result = pass.name(verdict);
  pass.hoist(pass.ifThen(logical.op == BinaryOp::And ? result : pass.negate(result), right));
  return result;
}

const Exp* OperandOrder::pin(const Exp* operand) {
  const auto pinEach = [&](const Node* child) { return pin(static_cast<const Exp*>(child)); };
  if (isLiteral(operand) || (is<Name>(operand) && saved.contains(the<Name>(operand).symbol))) {
    return operand;
  }
  if (is<Construct, VectorLiteral, Concatenation, Duration, Some>(operand)) {
    return static_cast<const Exp*>(mapOperands(pass, *operand, pinEach));
  }
  if (is<AliasOf, AddressOf>(operand) || !(isScalar(operand->type) || is<DataType, OptionType>(operand->type))) {
    return pinLocation(operand);
  }
  return save(operand, "operand");
}

const Exp* OperandOrder::pinLocation(const Exp* location) {
  if (const auto* index = as<Index>(location)) {
    const Exp* vector = pinLocation(index->vector);
    return pass.typed<Index>(index->type, vector, pin(index->index));
  }
  if (const auto* deref = as<Deref>(location)) {
    return pass.with(*deref, &Deref::pointer, pin(deref->pointer));
  }
  if (!is<Field, Unwrap, DataCast, AliasOf, AddressOf, Through>(location)) {
    return location;
  }
  return static_cast<const Exp*>(
      mapOperands(pass, *location, [&](const Node* child) { return pinLocation(static_cast<const Exp*>(child)); }));
}

const Exp* OperandOrder::save(const Exp* value, llvm::StringRef role) {
  Symbol* variable = pass.freshVariable(role, value->type);
  saved.insert(variable);
  pass.hoist(pass.declare(variable));
  pass.hoist(pass.assign(variable, value));
  return pass.name(variable);
}

} // namespace ceuc::desugar
