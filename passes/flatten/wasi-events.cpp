#include "passes/flatten/wasi-events.hpp"

#include <llvm/Support/MathExtras.h>

namespace ceuc {

const Stmt* WasiEvents::run(Prelude& file, llvm::StringRef routine, List<Exp> arguments) {
  return pass.make<Evaluate>(file.call(routine, arguments));
}

const Exp* WasiEvents::literal(const llvm::Twine& characters) {
  return pass.typed<StringLiteral>(pass.pointerTo(pass.make<NativeType>("char")), pass.text(characters));
}

Exps WasiEvents::partsOfOption(const Exp* value) {
  Exps parts;
  if (const auto* type = as<RecordType>(value->type); type != nullptr && isOption(layout.recordOf(*type))) {
    for (const Stmt* field : layout.recordOf(*type).fields) {
      parts.push_back(pass.field(value, declaredBy(field)));
    }
  }
  return parts;
}

const Stmt* WasiEvents::writeValue(const Exp* value) {
  if (const Exps parts = partsOfOption(value); !parts.empty()) {
    const Stmt* whenSet = writeValue(parts[1]);
    return pass.ifThen(parts[0], {whenSet}, {writeText("_")});
  }
  const std::optional<Scalar> scalar = scalarOf(value->type);
  if (!scalar || is<PointerType>(value->type)) {
    return isString(value->type) ? write("Text_Quoted", {value}) : writeText("?");
  }
  if (scalar->isReal()) {
    return write("Text_Real", {value, pass.integer(scalar->bits == 32 ? 7 : 15)});
  }
  return write(is<BoolType>(value->type) ? "Text_Bool" : scalar->isSigned() ? "Text_Signed" : "Text_Unsigned", {value});
}

const Stmt* WasiEvents::read(const Exp* target) {
  if (const Exps parts = partsOfOption(target); !parts.empty()) {
    return pass.splice(
        {pass.assign(parts[0], script.call("Script_Is_Set", {})), pass.ifThen(parts[0], {read(parts[1])})});
  }
  const std::optional<Scalar> scalar = scalarOf(target->type);
  const Exp* value = nullptr;
  if (isString(target->type)) {
    value = script.call("Script_Text", {});
  } else if (!scalar || is<PointerType>(target->type)) {
    return tell("Script_Fail", {literal("a script cannot spell the values of this input")});
  } else if (scalar->isReal() || is<BoolType>(target->type)) {
    value = script.call(scalar->isReal() ? "Script_Real" : "Script_Bool", {});
  } else {
    const uint64_t above = llvm::maxUIntN(scalar->isSigned() ? scalar->bits - 1 : scalar->bits);
    const uint64_t below = scalar->isSigned() ? above + 1 : 0;
    const Type* wide = pass.numberType(Number::U64);
    value = script.call("Script_Integer", {pass.integer(static_cast<int64_t>(below), wide),
                                           pass.integer(static_cast<int64_t>(above), wide),
                                           literal(llvm::Twine("expected an integer from ") + (below != 0 ? "-" : "") +
                                                   llvm::Twine(below) + " to " + llvm::Twine(above))});
  }
  return pass.assign(target, pass.cast(value, target->type));
}

const Stmt* WasiEvents::log(const Symbol* event, List<Exp> values, bool isTraced) {
  if (loggers.count(event) == 0) {
    const At nowhere(pass, {});
    Symbol* stamp = script.symbol("run_stamp");
    const bool isInput = event->kind == SymbolKind::Input;
    Stmts body{isInput ? pass.assign(stamp, state("run_now")) : nullptr,
               write("Text_Begin", {pass.integer(isTraced ? 1 : 2)}), isTraced ? nullptr : writeText("["),
               write("Text_Seconds", {pass.name(stamp)}),
               writeText((!isTraced ? "s] "
                          : isInput ? " in "
                                    : " out ") +
                         event->name)};
    llvm::SmallVector<Symbol*> parameters;
    for (const Exp* value : values) {
      parameters.push_back(pass.freshVariable("value", value->type));
      body.append({writeText(" "), writeValue(pass.name(parameters.back()))});
    }
    body.append({writeText("\n"), write("Text_Flush")});
    Symbol* logger = define("log_" + event->name, parameters, body);
    loggers[event] = logger;
  }
  return pass.make<Evaluate>(pass.make<Call>(loggers.lookup(event), values));
}

Symbol* WasiEvents::define(const llvm::Twine& name, Uses parameters, List<Stmt> body) {
  llvm::SmallVector<const Part*> parts;
  for (Symbol* parameter : parameters) {
    parts.push_back(pass.make<Parameter>(parameter, parameter->type));
  }
  Symbol* function = pass.fresh(name, SymbolKind::Function, pass.noneType());
  pass.addGlobal(pass.make<Function>(function, parts, pass.noneType(), pass.block(body)));
  return function;
}

} // namespace ceuc
