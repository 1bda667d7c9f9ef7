// Arguments, results and dynamic dispatch, and the meanings of the calls that run to their end.
#include "backends/interp/forms/shared.hpp"

namespace ceuc::interp {
namespace {

using Slots = llvm::SmallVector<Slot, 4>;

const Parameter& parameterAt(List<Part> parameters, size_t index) { return the<Parameter>(parameters[index]); }

Slots evaluateArguments(Interpreter& machine, List<Part> parameters, List<Exp> arguments) {
  if (parameters.size() != arguments.size()) {
    machine.stop.undefined("a call has the wrong number of arguments");
    return {};
  }
  Slots slots(arguments.size());
  for (size_t i = 0; i < slots.size(); ++i) {
    const Type* type = parameterAt(parameters, i).type;
    const bool whole = formatOf(type).kind != Format::Aggregate && !is<Wildcard>(arguments[i]);
    machine.fill(machine.reset(slots[i], type, !whole), type, arguments[i]);
  }
  return slots;
}

ActivationRef activate(Interpreter& machine, Declarations::Found callee, Activation& site, List<Part> parameters,
                       const Slots& values) {
  ActivationRef activation(new Activation(machine, callee.node, &machine.enclosing(site, callee.around)));
  for (const auto& [parameter, value] : llvm::zip(parameters, values)) {
    if (const Symbol* name = the<Parameter>(parameter).name) {
      machine.slotIn(*activation, name) = value;
    } else {
      machine.release(value);
    }
  }
  return activation;
}

/// The `data` type of a dynamic parameter, which may be an alias or a pointer.
const Layout& dispatchedOn(Interpreter& machine, const Parameter& parameter) {
  const auto* alias = as<AliasType>(parameter.type);
  const auto* pointer = as<PointerType>(parameter.type);
  return machine.layoutOf(alias != nullptr ? alias->target : pointer != nullptr ? pointer->target : parameter.type);
}

/// Whether `variant` takes the arguments, and is more specific than `best` in the first one in which they differ.
bool fitsBetter(Interpreter& machine, const Code& variant, const Code& best, const Slots& values) {
  std::optional<bool> better;
  for (size_t i = 0; i < values.size(); ++i) {
    const Parameter& parameter = parameterAt(variant.parameters, i);
    if (!parameter.dynamic) {
      continue;
    }
    const Layout& wanted = dispatchedOn(machine, parameter);
    const Layout& rival = dispatchedOn(machine, parameterAt(best.parameters, i));
    if (!machine.dynamicLayout(machine.load(values[i].address, parameter.type).bits, rival).isKindOf(wanted)) {
      return false;
    }
    if (!better && &wanted != &rival) {
      better = wanted.isKindOf(rival);
    }
  }
  return better.value_or(false);
}

/// The callee's storage ends with the call, so the caller keeps a copy.
Value resultOf(Interpreter& machine, const Activation& callee, const Exp& call) {
  if (callee.resultStorage.address == 0) {
    return callee.result;
  }
  const Address copy = machine.temporary(call, call.type);
  machine.store(copy, call.type, callee.result);
  return {copy};
}

Value callCode(Interpreter& machine, const CallCode& call) {
  const ActivationRef callee = prepareCall(machine, call.code, call.arguments, call.dispatch, call.receiver);
  if (!callee) {
    return {};
  }
  const Code& code = the<Code>(callee->routine);
  machine.invoke(*callee, code.body, {Flow::Leave, code.label});
  if (!callee->hasResult && !is<NoneType>(code.type)) {
    machine.trap(code, "reached end of a code that must give a value");
  }
  return resultOf(machine, *callee, call);
}

Value callFunction(Interpreter& machine, const Symbol* name, List<Exp> arguments, const Exp& call) {
  const auto* function = machine.declaration<Function>(name);
  if (function == nullptr) {
    return {};
  }
  const ActivationRef callee = activate(machine, {function, &machine.program}, *machine.root, function->parameters,
                                        evaluateArguments(machine, function->parameters, arguments));
  machine.invoke(*callee, function->body, {Flow::Return});
  if (!callee->hasResult && !is<NoneType>(function->type)) {
    machine.stop.undefined("the function `" + name->name + "` has ended with no result");
  }
  return resultOf(machine, *callee, call);
}

Value call(Interpreter& machine, const Call& call) {
  return callFunction(machine, call.function, call.arguments, call);
}

/// The functions whose addresses have been taken. An address is one more than a place here.
struct FunctionTable {
  static constexpr char key = 0;
  std::vector<const Symbol*> functions;
  llvm::DenseMap<const Symbol*, uint64_t> addresses;
};

Value functionAddress(Interpreter& machine, const FunctionAddress& pointer) {
  auto& table = machine.state<FunctionTable>();
  const auto [entry, isNew] = table.addresses.try_emplace(pointer.function, table.functions.size() + 1);
  if (isNew) {
    table.functions.push_back(pointer.function);
  }
  return {entry->second};
}

Value callIndirect(Interpreter& machine, const CallIndirect& call) {
  const uint64_t place = machine.evaluate(call.callee).bits - 1;
  const auto& functions = machine.state<FunctionTable>().functions;
  if (place >= functions.size()) {
    machine.stop.undefined("a call through a pointer to no function");
    return {};
  }
  return callFunction(machine, functions[place], call.arguments, call);
}

Flow performReturn(Interpreter& machine, const Return& statement) {
  if (const auto* function = as<Function>(machine.activation().routine); function && statement.value != nullptr) {
    setResult(machine, function->type, statement.value);
  }
  return {Flow::Return};
}

} // namespace

ActivationRef prepareCall(Interpreter& machine, const Symbol* name, List<Exp> arguments, Dispatch dispatch,
                          const Exp* receiver) {
  const Code* code = machine.declaration<Code>(name);
  const ActivationRef site = receiver != nullptr ? liveInstance(machine, receiver) : &machine.activation();
  if (machine.stop.stopped) {
    return nullptr;
  }
  const Slots values = evaluateArguments(machine, code->parameters, arguments);
  if (dispatch == Dispatch::Dynamic) {
    for (const Symbol* other : machine.declarations.subtypesOf(name)) {
      const Code* variant = machine.declaration<Code>(other);
      code = fitsBetter(machine, *variant, *code, values) ? variant : code;
    }
  }
  if (code->body == nullptr) {
    machine.stop.undefined("a call of `" + name->name + "`, which has no body");
  }
  if (machine.stop.stopped) {
    return nullptr;
  }
  return activate(machine, machine.declarations.find(code->name), *site, code->parameters, values);
}

Value callWith(Interpreter& machine, Declarations::Found callee, const Payload& values) {
  if (!is<Function, OutputBody>(callee.node)) {
    machine.stop.undefined("a call of a function that is not declared");
    return {};
  }
  const auto* function = as<Function>(callee.node);
  const auto* body = as<OutputBody>(callee.node);
  const List<Part> parameters = function != nullptr ? function->parameters : body->parameters;
  Slots slots;
  for (const auto& [parameter, item] : llvm::zip(parameters, values.items)) {
    const Type* type = the<Parameter>(parameter).type;
    machine.storeAs(machine.reset(slots.emplace_back(), type), type, item.value, item.type);
  }
  const ActivationRef activation = activate(machine, callee, machine.activation(), parameters, slots);
  if (function != nullptr) {
    machine.invoke(*activation, function->body, {Flow::Return});
  } else {
    machine.invoke(*activation, body->body, {Flow::Leave, body->label});
  }
  return activation->result;
}

void setResult(Interpreter& machine, const Type* type, const Exp* value) {
  Activation& running = machine.activation();
  if (formatOf(type).kind != Format::Aggregate) {
    const Value result = machine.convert(machine.evaluate(value), value->type, type);
    running.result = machine.stop.stopped ? running.result : result;
  } else {
    running.result = {machine.reset(running.resultStorage, type)};
    machine.fill(running.result.bits, type, value);
  }
  running.hasResult = true;
}

void addCallMeanings(Meanings& meanings) {
  meanings.value<callCode>();
  meanings.value<call>();
  meanings.value<functionAddress>();
  meanings.value<callIndirect>();
  meanings.instant<performReturn>();
}

} // namespace ceuc::interp
