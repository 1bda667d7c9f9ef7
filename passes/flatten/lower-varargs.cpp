// lower-varargs: Low -> Low
//
//                                    function printf (var _char&& format, var s64 a, var r64 b) -> int do
//                                        var printf_values values;
//   _printf("%d %f", n, x)    ==>        values.a = a; values.b = b;
//                                        return _ceu_vprintf(format, &&values);
//                                    end
//                                    printf("%d %f", n as s64, x as r64)
//
// A WebAssembly function has a fixed number of parameters, so the values go in memory, 8 bytes each: an integer or an
// address as 64 bits, and a real as an `r64`. Calls with the same kinds of values share one function, and as nothing
// moves out of the expression, a call that `and` skips stays skipped.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/StringMap.h>

namespace ceuc {
namespace {

struct LowerVarargs : Pass<Low> {
  using Pass::Pass;

  const Exp* rewrite(const NativeCall& call) {
    const auto* callee = as<NativeName>(call.callee);
    if (callee == nullptr || callee->name != "printf" || call.arguments.empty()) {
      return &call;
    }
    Exps arguments{cast(call.arguments[0], stringType())};
    std::string kinds;
    for (const Exp* value : call.arguments.drop_front()) {
      const std::optional<Scalar> scalar = scalarOf(value->type);
      const bool isRealValue = scalar && scalar->isReal();
      kinds += isRealValue ? 'r' : 'i';
      arguments.push_back(cast(value, numberType(isRealValue ? Number::R64 : Number::S64)));
    }
    Symbol*& packer = packers[kinds];
    if (packer == nullptr) {
      packer = definePacker(call, arguments);
    }
    return make<Call>(packer, arguments);
  }

  const Type* stringType() { return pointerTo(make<NativeType>("char")); }

  Symbol* definePacker(const NativeCall& call, List<Exp> arguments) {
    const At nowhere(*this, {});
    Symbol* record = fresh("printf_values", SymbolKind::Record);
    Symbol* values = freshVariable("values", make<RecordType>(record));
    Symbol* format = freshVariable("format", stringType());
    llvm::SmallVector<const Part*> parameters{make<Parameter>(format, format->type)};
    Stmts fields;
    Stmts body{declare(values)};
    for (const Exp* argument : arguments.drop_front()) {
      const std::string label = "value" + std::to_string(parameters.size());
      Symbol* member = fresh(label, SymbolKind::Field, argument->type);
      Symbol* value = freshVariable(label, argument->type);
      fields.push_back(declare(member));
      parameters.push_back(make<Parameter>(value, value->type));
      body.push_back(assign(field(name(values), member), name(value)));
    }
    const Exp* callee = with(the<NativeName>(call.callee), &NativeName::name, "ceu_vprintf");
    const Exp* printed = typed<NativeCall>(call.type, callee, {name(format), addressOf(name(values))});
    body.push_back(make<Return>(cast(printed, intType())));
    Symbol* packer = fresh("printf", SymbolKind::Function, intType());
    addGlobal(make<Record>(record, RecordKind::Struct, fields));
    addGlobal(make<Function>(packer, parameters, intType(), block(body)));
    return packer;
  }

  llvm::StringMap<Symbol*> packers;
};

} // namespace

CEU_PASS(LowerVarargs, "lower-varargs", "Passes the values of `_printf` in memory.");

} // namespace ceuc
