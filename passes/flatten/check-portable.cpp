// check-portable: Typed
//
//   native/pre do ... end      ==>    error: inline C needs the backend `c`
//
// WebAssembly is written with no C compiler, so it has no inline C, Lua, threads or interrupts, and of C's names only
// the functions, which become imports. This runs among the checks, while each of those still stands as it was written.
#include "ceuc/languages/understand.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct CheckPortable : Pass<Typed> {
  using Pass::Pass;

  const Stmt* replace(const NativeBlock& code) { return refuse(code, "inline C"); }
  const Stmt* replace(const NativeStatement& code) { return refuse(code, "inline C"); }
  const Exp* replace(const NativeExpression& code) { return refuse(code, "inline C"); }
  const Stmt* replace(const LuaStatement& code) { return refuse(code, "Lua"); }
  const Exp* replace(const LuaExpression& code) { return refuse(code, "Lua"); }
  const Stmt* replace(const LuaBlock& code) { return refuse(code, "Lua"); }
  const Stmt* replace(const Thread& code) { return refuse(code, "a thread"); }
  const Stmt* replace(const Interrupt& code) { return refuse(code, "an interrupt"); }
  const Stmt* replace(const Atomic& code) { return refuse(code, "`atomic`, which is for threads and interrupts,"); }
  const Exp* replace(const NativeField& code) { return refuse(code, "the field `" + code.name + "` of a C struct"); }
  const Exp* replace(const NativeName& code) { return refuse(code, "the value of `_" + code.name + "`"); }

  const Exp* replace(const NativeCall& call) {
    const auto* callee = as<NativeName>(call.callee);
    if (callee == nullptr) {
      return refuse(call, "a call through a C value");
    }
    if (compilation.options.value("target") == "wasi" && callee->name != "printf" && callee->name != "ceu_assert") {
      error(call.loc, "needs-c", "WASI has no `_" + callee->name + "`; the backend `c` can link it")
          .note({}, "without --target=wasi, a module imports its native functions from its host");
    }
    for (const Exp* argument : call.arguments) {
      translate(argument);
    }
    return &call;
  }

  void enter(const Var& variable) { checkType(variable.type, variable.loc); }
  void enter(const Parameter& parameter) { checkType(parameter.type, parameter.loc); }
  void enter(const Input& input) { checkType(input.type, input.loc); }
  void enter(const Output& output) { checkType(output.type, output.loc); }
  void enter(const Code& code) { checkType(code.type, code.loc); }
  void enter(const Cast& conversion) { checkType(conversion.to, conversion.loc); }
  void enter(const SizeOf& size) { checkType(size.of, size.loc); }

  /// An address is an address, whatever lies there.
  void checkType(const Type* type, Loc user) {
    walk(type, [&](const Node& part) {
      if (const auto* native = as<NativeType>(&part); native != nullptr && !scalarOf(native)) {
        report(user, "the C type `_" + native->name + "`");
      } else if (part.form->sort == Sort::Exp) {
        translateNode(&part);
      }
      return part.form->sort == Sort::Type && !is<PointerType, AliasType>(&part);
    });
  }

  template <class F> const F* refuse(const F& code, const llvm::Twine& what) {
    report(code.loc, what);
    return &code;
  }

  void report(Loc loc, const llvm::Twine& what) {
    error(loc, "needs-c", what + " needs the backend `c`, and this is `wasm`");
  }
};

} // namespace

CEU_PASS(CheckPortable, "check-portable", "Refuses what only the C backend has, when compiling to WebAssembly.");

} // namespace ceuc
