// The builder's short ways to make the commonest nodes.
#include "ceuc/builder.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/traverse.hpp"

#include <optional>

namespace ceuc {
namespace {

constexpr size_t firstNumberIndex = 2;

/// The comparison that holds just when this one does not. Reals have none but for equality, because of NaN.
std::optional<BinaryOp> opposite(const Binary& comparison) {
  if (comparison.op == BinaryOp::Equal || comparison.op == BinaryOp::NotEqual) {
    return comparison.op == BinaryOp::Equal ? BinaryOp::NotEqual : BinaryOp::Equal;
  }
  if (!isInteger(comparison.left->type) || !isInteger(comparison.right->type)) {
    return std::nullopt;
  }
  switch (comparison.op) {
  case BinaryOp::Less: return BinaryOp::GreaterEqual;
  case BinaryOp::LessEqual: return BinaryOp::Greater;
  case BinaryOp::Greater: return BinaryOp::LessEqual;
  case BinaryOp::GreaterEqual: return BinaryOp::Less;
  default: return std::nullopt;
  }
}

} // namespace

const Type* Builder::simpleType(size_t index, const Form& form, Number number) {
  const Type*& type = compilation.simpleTypes[index];
  if (type == nullptr) {
    const At nowhere(*this, {});
    type = static_cast<const Type*>(build(form, nullptr, {&number}));
  }
  return type;
}

const Type* Builder::noneType() { return simpleType(0, NoneType::info, {}); }
const Type* Builder::boolType() { return simpleType(1, BoolType::info, {}); }
const Type* Builder::numberType(Number number) {
  return simpleType(firstNumberIndex + static_cast<size_t>(number), NumberType::info, number);
}
const Type* Builder::pointerTo(const Type* target) { return make<PointerType>(target); }

const Exp* Builder::name(Symbol* variable) { return make<Name>(variable); }
const Exp* Builder::integer(int64_t value, const Type* type) {
  return typed<IntLiteral>(type != nullptr ? type : intType(), value);
}
const Exp* Builder::boolean(bool value) { return make<BoolLiteral>(value); }
const Exp* Builder::null(const Type* pointer) { return typed<Null>(pointer); }

const Exp* Builder::zero(const Type* type) {
  if (is<NumberType>(type)) {
    return isReal(type) ? typed<RealLiteral>(type, 0.0) : integer(0, type);
  }
  if (is<BoolType>(type)) {
    return boolean(false);
  }
  return is<PointerType>(type) ? null(type) : make<Zero>(type);
}

const Exp* Builder::binary(const Exp* left, BinaryOp op, const Exp* right) { return make<Binary>(op, left, right); }

const Exp* Builder::negate(const Exp* test) {
  if (const auto* literal = as<BoolLiteral>(test)) {
    return boolean(!literal->value);
  }
  if (const auto* negation = as<Unary>(test);
      negation != nullptr && negation->op == UnaryOp::Not && is<BoolType>(negation->operand->type)) {
    return negation->operand;
  }
  if (const auto* comparison = as<Binary>(test)) {
    if (const auto op = opposite(*comparison)) {
      return binary(comparison->left, *op, comparison->right);
    }
  }
  return make<Unary>(UnaryOp::Not, test);
}

const Exp* Builder::cast(const Exp* value, const Type* to) {
  return same(value->type, to) ? value : make<Cast>(value, to);
}
const Exp* Builder::field(const Exp* base, Symbol* member) { return make<Field>(base, member); }

const Exp* Builder::deref(const Exp* pointer) {
  const auto* address = as<AddressOf>(pointer);
  return address != nullptr ? address->location : make<Deref>(pointer);
}

const Exp* Builder::addressOf(const Exp* location) {
  const auto* target = as<Deref>(location);
  return target != nullptr && is<PointerType>(target->pointer->type) ? target->pointer : make<AddressOf>(location);
}

const Stmt* Builder::declare(Symbol* variable) { return make<Var>(variable, variable->type); }
const Stmt* Builder::assign(const Exp* target, const Exp* value) { return make<Assign>(target, value); }
const Stmt* Builder::block(List<Stmt> statements) { return make<Block>(statements); }
const Stmt* Builder::splice(List<Stmt> statements) { return make<Splice>(statements); }

const Stmt* Builder::ifThen(const Exp* test, List<Stmt> then, List<Stmt> otherwise) {
  const auto arm = [&](List<Stmt> statements) {
    return statements.size() == 1 && is<Block>(statements.front()) ? statements.front() : block(statements);
  };
  const Stmt* second = arm(otherwise);
  return make<If>(test, arm(then), the<Block>(second).statements.empty() ? nullptr : second);
}

List<Stmt> statementsOf(const Stmt* const& statement) {
  if (const auto* block = as<Block>(statement)) {
    return block->statements;
  }
  if (const auto* several = as<Splice>(statement)) {
    return several->statements;
  }
  return statement == nullptr ? List<Stmt>() : List<Stmt>(statement);
}

} // namespace ceuc
