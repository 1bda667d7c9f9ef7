// The meanings of `forms/common.hpp`. A statement that holds others has two: one for when nothing inside can halt.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/forms/pools.hpp"
#include "ceuc/builder.hpp"
#include "ceuc/forms/data.hpp"
#include "ceuc/forms/values.hpp"
#include "ceuc/traverse.hpp"

namespace ceuc::interp {
namespace {

Flow performBlock(Interpreter& machine, const Block& block) {
  for (const Stmt* statement : block.statements) {
    if (const Flow flow = machine.perform(statement); flow.kind != Flow::Next) {
      return flow;
    }
  }
  return {};
}

Routine runBlock(Interpreter& machine, const Block& block) {
  Trails& trails = machine.trails;
  const uint64_t since = trails.mark();
  for (const Stmt* statement : block.statements) {
    co_await machine.run(statement);
  }
  while (trails.holdsSince(since)) {
    co_await trails.sweep(*trails.current, since);
  }
}

Flow performIf(Interpreter& machine, const If& choice) {
  const Stmt* arm = machine.test(choice.test) ? choice.then : choice.otherwise;
  return arm != nullptr ? machine.perform(arm) : Flow{};
}

Routine runIf(Interpreter& machine, const If& choice) {
  return machine.run(machine.test(choice.test) ? choice.then : choice.otherwise);
}

Flow performLoop(Interpreter& machine, const Loop& loop) {
  Flow flow;
  do {
    flow = machine.perform(loop.body);
  } while (flow.kind == Flow::Next || flow == Flow{Flow::Continue, loop.label});
  return landAt(loop.label, flow);
}

Routine runLoop(Interpreter& machine, const Loop& loop) {
  while (true) {
    co_await machine.turn(loop, loop.body);
  }
}

Flow performBreak(Interpreter& /*machine*/, const Break& jump) { return {Flow::Leave, jump.label}; }
Flow performContinue(Interpreter& /*machine*/, const Continue& jump) { return {Flow::Continue, jump.label}; }

Flow performVar(Interpreter& machine, const Var& var) {
  const Address address = machine.declare(var.name, var.type);
  if (const auto* pool = as<PoolType>(var.type)) {
    openPool(machine, address, *pool);
  }
  return {};
}

Flow performAssign(Interpreter& machine, const Assign& assign) {
  assignFrom(machine, assign.target, assign.value);
  return {};
}

Flow performEvaluate(Interpreter& machine, const Evaluate& evaluate) {
  machine.evaluate(evaluate.call);
  return {};
}

Value integer(Interpreter& /*machine*/, const IntLiteral& literal) {
  const Format format = formatOf(literal.type);
  return convertNumber(Value::ofInteger(literal.value), longFormat, format);
}

Value real(Interpreter& /*machine*/, const RealLiteral& literal) {
  return wrap(Value::ofReal(literal.value), formatOf(literal.type));
}

Value boolean(Interpreter& /*machine*/, const BoolLiteral& literal) { return Value::ofBool(literal.value); }
Value null(Interpreter& /*machine*/, const Null& /*literal*/) { return {}; }

struct Strings {
  static constexpr char key = 0;
  llvm::DenseMap<llvm::StringRef, Address> addresses;
};

Value string(Interpreter& machine, const StringLiteral& literal) {
  Address& address = machine.state<Strings>().addresses[literal.bytes];
  if (address == 0) {
    address = machine.memory.storeText(literal.bytes);
  }
  return {address};
}

Address name(Interpreter& machine, const Name& name) { return machine.lookUp(name.symbol, name.type); }

Address field(Interpreter& machine, const Field& field) {
  return machine.locate(field.base) + machine.offsetOf(field.base->type, field.field);
}

Address deref(Interpreter& machine, const Deref& deref) { return machine.evaluate(deref.pointer).bits; }

Value addressOf(Interpreter& machine, const AddressOf& pointer) {
  const auto* index = as<Index>(pointer.location);
  return {index != nullptr ? elementInRoom(machine, *index) : machine.locate(pointer.location)};
}

Value unary(Interpreter& machine, const Unary& unary) {
  const Value operand = machine.evaluate(unary.operand);
  const Format format = promoted(formatOf(unary.operand->type));
  switch (unary.op) {
  case UnaryOp::Not: return Value::ofBool(!operand.truth());
  case UnaryOp::Plus: return operand;
  case UnaryOp::BitNot: return wrap({~operand.bits}, format);
  default: return format.kind == Format::Real ? Value::ofReal(-operand.real()) : wrap({0 - operand.bits}, format);
  }
}

/// What `Low` forbids, since C leaves it undefined.
bool breaksLow(Value left, BinaryOp op, Value right, Format format) {
  if (op == BinaryOp::ShiftLeft || op == BinaryOp::ShiftRight) {
    return right.bits >= format.bits;
  }
  const bool overflows =
      format.kind == Format::Signed && right.integer() == -1 && left.integer() == llvm::minIntN(format.bits);
  return (op == BinaryOp::Divide || op == BinaryOp::Remainder) && (right.bits == 0 || overflows);
}

Value binary(Interpreter& machine, const Binary& binary) {
  Value left = machine.evaluate(binary.left);
  if (isLogical(binary.op)) {
    return Value::ofBool(left.truth() == (binary.op == BinaryOp::Or) ? left.truth() : machine.test(binary.right));
  }
  Value right = machine.evaluate(binary.right);
  const auto* pointer = as<PointerType>(binary.left->type);
  if (pointer != nullptr && isInteger(binary.right->type) && !isComparison(binary.op)) {
    right.bits *= std::max<uint64_t>(machine.layoutOf(pointer->target).size, 1);
  }
  const Format leftFormat = formatOf(binary.left->type);
  const Format rightFormat = formatOf(binary.right->type);
  const Format format = commonFormat(leftFormat, rightFormat);
  if (leftFormat != rightFormat) {
    left = convertNumber(left, leftFormat, format);
    right = convertNumber(right, rightFormat, format);
  }
  if (format.kind != Format::Real) {
    if (machine.isSplit && breaksLow(left, binary.op, right, format)) {
      machine.stop.undefined("a division or a shift that C leaves undefined");
      return {};
    }
    if ((binary.op == BinaryOp::Divide || binary.op == BinaryOp::Remainder) && right.bits == 0) {
      machine.trap(binary, "division by zero");
      return {};
    }
  }
  return arithmetic(left, binary.op, right, format);
}

Value cast(Interpreter& machine, const Cast& cast) {
  if (is<NativeType>(cast.to)) {
    machine.layoutOf(cast.to);
  }
  return machine.convert(machine.evaluate(cast.value), cast.value->type, cast.to);
}

Value sizeOf(Interpreter& machine, const SizeOf& size) { return {machine.layoutOf(size.of).size}; }

} // namespace

Routine runToTheEnd(Interpreter& machine, const Stmt* body, const Node& owner, const char* complaint) {
  for (const Stmt* statement : statementsOf(body)) {
    co_await machine.run(statement);
  }
  if (complaint != nullptr) {
    machine.trap(owner, complaint);
    co_await Routine::yield();
  }
}

void assignFrom(Interpreter& machine, const Exp* target, const Exp* source) {
  if (is<Wildcard>(source)) {
    machine.unset(target);
    return;
  }
  if (const auto* pieces = as<Concatenation>(source)) {
    machine.concatenate(machine.locate(target), target->type, *pieces);
    return;
  }
  Value value = machine.evaluate(source);
  if (formatOf(source->type).kind != Format::Aggregate) {
    machine.assign(target, value, source->type);
    return;
  }
  Slot copy;
  // Finding the target may change the value, and an item may lie in a vector that the value holds.
  if (holdsTrait(target, Effects) || holds<Item, Index>(target)) {
    value = machine.keep(copy, value, source->type);
  }
  if (!is<Wildcard>(target)) {
    storeConstructed(machine, {machine.locate(target), target->type}, value, source);
  }
  machine.release(copy);
}

void addCommonMeanings(Meanings& meanings) {
  meanings.instant<performBlock>();
  meanings.statement<runBlock>();
  meanings.instant<performIf>();
  meanings.statement<runIf>();
  meanings.instant<performLoop>();
  meanings.statement<runLoop>();
  meanings.instant<performBreak>();
  meanings.instant<performContinue>();
  meanings.instant<performVar>();
  meanings.instant<performAssign>();
  meanings.instant<performEvaluate>();
  meanings.value<integer>();
  meanings.value<real>();
  meanings.value<boolean>();
  meanings.value<string>();
  meanings.value<null>();
  meanings.location<name>();
  meanings.location<field>();
  meanings.location<deref>();
  meanings.value<addressOf>();
  meanings.value<unary>();
  meanings.value<binary>();
  meanings.value<cast>();
  meanings.value<sizeOf>();
}

} // namespace ceuc::interp
