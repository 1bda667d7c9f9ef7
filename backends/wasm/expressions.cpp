#include "backends/wasm/expressions.hpp"

#include "ceuc/traverse.hpp"

#include <llvm/Support/ErrorHandling.h>
#include <llvm/Support/MathExtras.h>

namespace ceuc::wasm {
namespace {

/// Whether evaluating it needlessly can neither fail nor cost much.
bool isCheap(const Exp* exp, int depth = 2) {
  if (const auto* load = as<Load>(exp)) {
    return !holds<Name, Load>(load->address);
  }
  if (const auto* cast = as<Cast>(exp)) {
    return isCheap(cast->value, depth);
  }
  if (const auto* unary = as<Unary>(exp)) {
    return isCheap(unary->operand, depth);
  }
  if (const auto* binary = as<Binary>(exp)) {
    return depth > 0 && binary->op != BinaryOp::Divide && binary->op != BinaryOp::Remainder &&
           isCheap(binary->left, depth - 1) && isCheap(binary->right, depth - 1);
  }
  return is<Name, IntLiteral, RealLiteral, BoolLiteral, Null, StaticAddress>(exp);
}

Instruction choice(Instruction test, Instruction then, Instruction otherwise) {
  Instruction made = conditional(std::move(test), codeOf(std::move(then)), codeOf(std::move(otherwise)));
  made.result = ValueType::I32;
  return made;
}

} // namespace

std::optional<ValueType> resultFor(const Type* type) {
  const std::optional<Scalar> scalar = scalarOf(type);
  return scalar ? std::optional(registerFor(*scalar)) : std::nullopt;
}

int64_t Expressions::local(const Symbol* variable) {
  const auto [known, isNew] = locals.try_emplace(variable, function.locals.size());
  if (isNew) {
    function.addLocal(variable->name.str(), resultFor(variable->type).value_or(ValueType::I32));
  }
  return known->second;
}

Instruction Expressions::value(const Exp* exp) {
  if (const auto* variable = as<Name>(exp)) {
    return with(Op::LocalGet, local(variable->symbol));
  }
  if (const auto* literal = as<IntLiteral>(exp)) {
    return integerConstant(literal->value, scalarIn(exp));
  }
  if (const auto* load = as<Load>(exp)) {
    return access(loadOf(scalarIn(exp)), load->address);
  }
  if (const auto* cast = as<Cast>(exp)) {
    return valueAs(cast->value, scalarIn(exp));
  }
  if (const auto* literal = as<RealLiteral>(exp)) {
    return realConstant(literal->value, scalarIn(exp));
  }
  if (const auto* literal = as<StringLiteral>(exp)) {
    return i32(linker.string(literal->bytes));
  }
  if (is<BoolLiteral, Null>(exp)) {
    return i32(is<BoolLiteral>(exp) && the<BoolLiteral>(exp).value ? 1 : 0);
  }
  if (is<Displace, StaticAddress>(exp)) {
    return sum(addressOf(exp));
  }
  if (const auto* taken = as<FunctionAddress>(exp)) {
    return noted(i32(linker.slot(taken->function)), taken->function->name);
  }
  if (is<Binary, Unary>(exp)) {
    return is<Binary>(exp) ? binary(the<Binary>(exp)) : unary(the<Unary>(exp));
  }
  if (is<Call, CallIndirect>(exp)) {
    return is<Call>(exp) ? call(the<Call>(exp)) : call(the<CallIndirect>(exp));
  }
  if (is<HostCall, ImportCall>(exp)) {
    return is<HostCall>(exp) ? call(the<HostCall>(exp)) : call(the<ImportCall>(exp));
  }
  if (is<HeapStart, GrowMemory>(exp)) {
    return is<HeapStart>(exp) ? with(Op::GlobalGet, linker.heapStart()) : grow(the<GrowMemory>(exp));
  }
  llvm::report_fatal_error(llvm::Twine("the WebAssembly backend met the form ") + exp->form->name);
}

Instruction Expressions::valueAs(const Exp* exp, Scalar to) {
  const Scalar from = scalarIn(exp);
  if (const auto* literal = as<IntLiteral>(exp); literal != nullptr && to.isReal() && from == s32) {
    return integerConstant(static_cast<int32_t>(literal->value), to);
  }
  if (from.isReal() && to.bits < 32 && to != boolean) {
    return saturate(value(exp), from, to);
  }
  return convert(value(exp), from, to);
}

Instruction Expressions::saturate(Instruction real, Scalar from, Scalar to) {
  const int64_t whole = function.addLocal("whole", ValueType::I32);
  const auto limited = [&](Instruction number, Op within, int64_t limit) {
    return apply(Op::Select, with(Op::LocalTee, whole, std::move(number)), i32(limit),
                 apply(within, with(Op::LocalGet, whole), i32(limit)));
  };
  const int64_t most = llvm::maxIntN(to.isSigned() ? to.bits : to.bits + 1);
  return limited(limited(convert(std::move(real), from, s32), Op::I32LtS, most), Op::I32GtS,
                 to.isSigned() ? -most - 1 : 0);
}

Expressions::Address Expressions::addressOf(const Exp* pointer) {
  if (const auto* fixed = as<StaticAddress>(pointer)) {
    return {{}, linker.address(fixed->variable), fixed->variable->name};
  }
  if (const auto* cast = as<Cast>(pointer); cast != nullptr && is<PointerType>(cast->value->type)) {
    return addressOf(cast->value);
  }
  const auto* displaced = as<Displace>(pointer);
  if (displaced == nullptr) {
    return {valueAs(pointer, u32), 0, {}};
  }
  Address address = addressOf(displaced->pointer);
  if (const auto* bytes = as<IntLiteral>(displaced->bytes)) {
    address.offset += bytes->value;
    address.note = displaced->field.empty() ? address.note : displaced->field;
    return address;
  }
  // The offset of an access does not wrap, so it cannot make up for a base that has gone below zero.
  if (scalarIn(displaced->bytes).isSigned()) {
    address = {sum(std::move(address)), 0, {}};
  }
  Instruction bytes = value(displaced->bytes);
  address.base = address.base ? apply(Op::I32Add, std::move(*address.base), std::move(bytes)) : std::move(bytes);
  return address;
}

Instruction Expressions::sum(Address address) {
  Instruction offset = noted(i32(address.offset), address.note);
  return address.base ? operate(std::move(*address.base), BinaryOp::Add, std::move(offset), u32) : offset;
}

Instruction Expressions::access(Op op, const Exp* address, int64_t extra, std::optional<Instruction> stored) {
  Address parts = addressOf(address);
  parts.offset += extra;
  const llvm::StringRef note = parts.note;
  if (parts.offset < 0) {
    parts = {sum(std::move(parts)), 0, {}};
  }
  // A constant below 64 and an offset below 128 take a byte each.
  const int64_t constant = !parts.base && parts.offset >= 128 && parts.offset < 128 + 56 ? 56 : 0;
  Instruction made = with(op, parts.offset - constant, parts.base ? std::move(*parts.base) : i32(constant));
  if (stored) {
    made.operands.push_back(std::move(*stored));
  }
  return noted(std::move(made), note);
}

Instruction Expressions::unary(const Unary& node) {
  if (node.op == UnaryOp::Not) {
    return inverse(valueAs(node.operand, boolean));
  }
  const Scalar scalar = commonScalar(scalarIn(node.operand), scalarIn(node.operand));
  Instruction result = valueAs(node.operand, scalar);
  if (const std::optional<int64_t> constant = literalValue(&node)) {
    return integerConstant(*constant, scalarIn(&node));
  }
  if (node.op == UnaryOp::BitNot) {
    result = operate(std::move(result), BinaryOp::BitXor, integerConstant(-1, scalar), scalar);
  } else if (node.op == UnaryOp::Negate && scalar.isReal()) {
    result = apply(scalar.bits == 64 ? Op::F64Neg : Op::F32Neg, std::move(result));
  } else if (node.op == UnaryOp::Negate) {
    result = operate(integerConstant(0, scalar), BinaryOp::Subtract, std::move(result), scalar);
  }
  return convert(std::move(result), scalar, scalarIn(&node));
}

Instruction Expressions::binary(const Binary& node) {
  if (isLogical(node.op)) {
    return logical(node);
  }
  // The operands have one type, unless one is a native's value.
  const bool shifts = node.op == BinaryOp::ShiftLeft || node.op == BinaryOp::ShiftRight;
  const Scalar scalar = commonScalar(scalarIn(node.left), scalarIn(shifts ? node.left : node.right));
  Instruction left = valueAs(node.left, scalar);
  Instruction right = valueAs(node.right, scalar);
  if (isConstant(left) && isConstant(right)) {
    if (const std::optional<int64_t> constant = literalValue(&node)) {
      return integerConstant(*constant, scalarIn(&node));
    }
  }
  Instruction result = operate(std::move(left), node.op, std::move(right), scalar);
  if (isComparison(node.op) || (is<NativeType>(node.type) && registerFor(scalar) == registerFor(scalarIn(&node)))) {
    return result;
  }
  return convert(std::move(result), scalar, scalarIn(&node));
}

Instruction Expressions::logical(const Binary& node) {
  Instruction left = valueAs(node.left, boolean);
  Instruction right = valueAs(node.right, boolean);
  if (isCheap(node.right)) {
    return operate(std::move(left), node.op, std::move(right), u32);
  }
  return node.op == BinaryOp::And ? choice(std::move(left), std::move(right), i32(0))
                                  : choice(std::move(left), i32(1), std::move(right));
}

Instruction Expressions::call(const Call& node) {
  Instruction made = with(Op::Call, linker.function(node.function));
  for (const auto& [argument, parameter] : llvm::zip(node.arguments, linker.declarationOf(node.function).parameters)) {
    made.operands.push_back(valueAs(argument, scalarOf(the<Parameter>(parameter).type).value_or(s32)));
  }
  return made;
}

Instruction Expressions::call(const CallIndirect& node) {
  Instruction made = apply(Op::CallIndirect);
  Signature signature{{}, resultFor(node.type)};
  for (const auto& [argument, type] : llvm::zip(node.arguments, the<FunctionType>(node.callee->type).parameters)) {
    const Scalar scalar = scalarOf(type).value_or(u32);
    signature.parameters.push_back(registerFor(scalar));
    made.operands.push_back(valueAs(argument, scalar));
  }
  made.operands.push_back(value(node.callee));
  made.immediate = linker.type(signature);
  return made;
}

Instruction Expressions::callImport(llvm::StringRef from, llvm::StringRef name, List<Exp> values,
                                    std::optional<ValueType> result, Code leading) {
  Signature signature{std::vector(leading.size(), ValueType::I32), result};
  Instruction made = apply(Op::Call);
  made.operands = std::move(leading);
  for (const Exp* argument : values) {
    signature.parameters.push_back(registerFor(scalarIn(argument)));
    made.operands.push_back(value(argument));
  }
  made.immediate = linker.import(from, name, signature);
  return made;
}

Instruction Expressions::notify(llvm::StringRef name, const Exp* argument, Scalar scalar) {
  Instruction converted = valueAs(argument, scalar);
  return with(Op::Call, linker.import("ceu", name, {{registerFor(scalar)}, {}}), std::move(converted));
}

Instruction Expressions::call(const HostCall& node) {
  switch (node.op) {
  case HostOp::Exit: return notify("end", node.arguments[0], s32);
  case HostOp::NextDeadline: return notify("timer", node.arguments[0], s32);
  case HostOp::TimeEmitted: return notify("elapse", node.arguments[0], s64);
  case HostOp::AsyncPending: return callImport("ceu", "pending", {}, {});
  case HostOp::Move: {
    Instruction move = apply(Op::MemoryCopy);
    for (const Exp* argument : node.arguments) {
      move.operands.push_back(valueAs(argument, u32));
    }
    return move;
  }
  default: // Nothing is done on `Terminating`, and link-allocator has replaced the rest.
    return block(Op::Block, noLabel, {});
  }
}

Instruction Expressions::call(const ImportCall& node) {
  if (node.module != "probe") {
    Instruction made = callImport(node.module, node.name, node.arguments, resultFor(node.type));
    const std::optional<Scalar> result = scalarOf(node.type);
    // A host may give any `i32`.
    return result && result->bits < 32 ? convert(std::move(made), s32, *result) : made;
  }
  if (node.arguments.empty()) {
    return callImport("probe", node.name, {}, {}, codeOf(i32(linker.description.awaitSite(node.loc))));
  }
  const Exp* address = node.arguments[1];
  const Type* element = node.arguments.size() > 2 ? the<PointerType>(node.arguments[2]->type).target : nullptr;
  const int64_t site = linker.description.variableSite(node.loc, the<StringLiteral>(node.arguments[0]).bytes,
                                                       the<PointerType>(address->type).target, element);
  return callImport("probe", node.name, address, {}, codeOf(i32(site)));
}

/// `end <= memory.size * 65536 or memory.grow(missing pages) != -1`, in pages so that nothing overflows.
Instruction Expressions::grow(const GrowMemory& node) {
  const int64_t missing = function.addLocal("missing_pages", ValueType::I32);
  Instruction lastPage = apply(Op::I32ShrU, valueAs(node.end, u32), i32(llvm::Log2_32(pageSize)));
  Instruction pages = apply(Op::I32Sub, apply(Op::I32Add, std::move(lastPage), i32(1)), apply(Op::MemorySize));
  return choice(apply(Op::I32GtS, with(Op::LocalTee, missing, std::move(pages)), i32(0)),
                apply(Op::I32Ne, apply(Op::MemoryGrow, with(Op::LocalGet, missing)), i32(-1)), i32(1));
}

} // namespace ceuc::wasm
