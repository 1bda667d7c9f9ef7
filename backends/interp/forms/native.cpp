// The meanings of `forms/native.hpp` and its relatives. Of C, only pointers, `_printf` and `_ceu_assert` can be
// interpreted.
#include "backends/interp/forms/shared.hpp"

#include "backends/interp/host.hpp"
#include "backends/interp/printf.hpp"
#include "ceuc/forms/host.hpp"
#include "ceuc/forms/hosted.hpp"
#include "ceuc/forms/native.hpp"

namespace ceuc::interp {
namespace {

template <class F> void refuse(Interpreter& machine, const F& node) {
  const char* what = "C code";
  if (is<LuaStatement, LuaExpression, LuaBlock>(&node)) {
    what = "Lua";
  } else if (is<Thread, Interrupt>(&node)) {
    what = is<Thread>(&node) ? "a thread" : "an interrupt";
  }
  machine.stop.end(Ending::NeedsHost, what, node.loc);
}

template <class F> Flow refuseStatement(Interpreter& machine, const F& node) {
  refuse(machine, node);
  return {Flow::Stop};
}

template <class F> Value refuseValue(Interpreter& machine, const F& node) {
  refuse(machine, node);
  return {};
}

Value nativeName(Interpreter& machine, const NativeName& name) {
  machine.stop.end(Ending::NeedsHost, "the native `_" + name.name + "`", name.loc);
  return {};
}

Value callPrintf(Interpreter& machine, List<Exp> arguments) {
  Payload values;
  for (const Exp* argument : arguments) {
    // A conversion to the type that only C knows leaves the value as it is.
    if (const auto* cast = as<Cast>(argument); cast != nullptr && cast->implicit && is<NativeType>(cast->to)) {
      argument = cast->value;
    }
    values.items.push_back({machine.evaluate(argument), argument->type});
  }
  size_t taken = 0;
  const auto next = [&](bool real) {
    if (taken == values.items.size()) {
      machine.stop.undefined("_printf has fewer arguments than its format asks for");
      return Value{};
    }
    if ((formatOf(values.items[taken].type).kind == Format::Real) != real) {
      machine.stop.undefined("an argument of _printf does not fit its format");
    }
    return values.items[taken++].value;
  };
  return printWith(machine, next(false).bits, next);
}

/// The assertion of the C runtime, which programs use with no declaration.
Value callAssert(Interpreter& machine, const NativeCall& call) {
  if (!machine.test(call.arguments[0])) {
    machine.trap(call, machine.memory.loadText(machine.evaluate(call.arguments[1]).bits));
  }
  return {};
}

Value nativeCall(Interpreter& machine, const NativeCall& call) {
  const llvm::StringRef name = is<NativeName>(call.callee) ? the<NativeName>(call.callee).name : "";
  if (name == "printf") {
    return callPrintf(machine, call.arguments);
  }
  if (name == "ceu_assert" && call.arguments.size() == 2) {
    return callAssert(machine, call);
  }
  if (const std::optional<Value> result = callIntrinsic(machine, name, call.arguments)) {
    return *result;
  }
  machine.evaluate(call.callee);
  return refuseValue(machine, call);
}

Address element(Interpreter& machine, const Element& element) {
  const Address base = machine.evaluate(element.base).bits;
  const uint64_t index = machine.evaluate(element.index).bits;
  // One past the end may be pointed to.
  if (is<ArrayType>(element.base->type) && index > machine.layoutOf(element.base->type).count) {
    machine.stop.undefined("use of an element outside its array");
  }
  return base + index * machine.layoutOf(element.type).size;
}

/// With no thread or interrupt beside it, it is just a block.
Routine runAtomic(Interpreter& machine, const Atomic& atomic) { return machine.run(atomic.body); }

} // namespace

Value printWith(Interpreter& machine, Address format, llvm::function_ref<Value(bool)> next) {
  const std::string text = formatPrintf(format, next, machine.memory, machine.stop);
  machine.host.print(text);
  return {text.size()};
}

void addNativeMeanings(Meanings& meanings) {
  meanings.instant<doNothing<NativeDeclaration>>();
  meanings.instant<doNothing<NativeBlock>>();
  meanings.instant<doNothing<Export>>();
  meanings.value<nativeName>();
  meanings.value<nativeCall>();
  meanings.location<element>();
  meanings.statement<runAtomic>();
  meanings.instant<refuseStatement<NativeStatement>>();
  meanings.instant<refuseStatement<Thread>>();
  meanings.instant<refuseStatement<Interrupt>>();
  meanings.instant<refuseStatement<LuaStatement>>();
  meanings.instant<refuseStatement<LuaBlock>>();
  meanings.value<refuseValue<NativeExpression>>();
  meanings.value<refuseValue<NativeField>>();
  meanings.value<refuseValue<LuaExpression>>();
}

} // namespace ceuc::interp
