// add-probes: Desugared -> Desugared
//
//                            do
//                                _probe_wait(); do finalize with _probe_leave(); end
//   x = await E;     ==>         x = await E;
//                                _probe_wake();
//                            end
//
//   var int x;       ==>     var int x;
//                            _probe_declare("x", &&x); do finalize with _probe_forget("x", &&x); end
//
// Lets a simulator show which awaits are waiting, which have woken, and the live variables. The probes are plain Céu,
// so abortion reports itself through their finalizers, and no later pass knows of them. Each has the position of what
// it watches, which the backend turns into a number. It runs only for `--probes` and for pages.
#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

bool isShown(const Symbol* variable) {
  return variable != nullptr && !variable->generated && !variable->internal && variable->kind == SymbolKind::Variable &&
         is<NumberType, BoolType, PointerType, OptionType, DataType, VectorType>(variable->type) &&
         !holds<AliasType, HandleType, NoneType>(is<PointerType>(variable->type) ? nullptr : variable->type);
}

struct AddProbes : Pass<Desugared> {
  using Pass::Pass;

  const Stmt* rewrite(const Await& wait) { return watched(wait); }
  const Stmt* rewrite(const AwaitForever& wait) { return watched(wait); }
  const Stmt* rewrite(const AwaitCode& wait) { return watched(wait); }
  const Stmt* rewrite(const AwaitEnd& wait) { return watched(wait); }
  const Stmt* replace(const Async& wait) { return watched(wait); }

  /// Only a block that can halt is alive between reactions.
  const Stmt* replace(const Block& scope) {
    if (!holds<Await, AwaitForever, AwaitCode, AwaitEnd, Async, Par>(&scope)) {
      return &scope;
    }
    Stmts statements;
    for (const Stmt* statement : translate(scope.statements)) {
      statements.push_back(statement);
      if (is<Var>(statement)) {
        show(declaredBy(statement), statements);
      }
    }
    return block(statements);
  }

  const Stmt* rewrite(const Code& code) {
    if (code.kind != CodeKind::Await || code.body == nullptr) {
      return &code;
    }
    Stmts statements;
    for (const Part* parameter : code.parameters) {
      show(declaredBy(parameter), statements);
    }
    for (const Stmt* declaration : code.fields) {
      show(declaredBy(declaration), statements);
    }
    llvm::append_range(statements, statementsOf(code.body));
    return with(code, &Code::body, block(statements));
  }

  const Stmt* watched(const Stmt& wait) {
    const At position(*this, wait.loc);
    Stmts statements{probe("wait"), make<Finalize>(block({probe("leave")})), &wait};
    if (!wait.form->has(Jumps)) {
      statements.push_back(probe("wake"));
    }
    return block(statements);
  }

  void show(Symbol* variable, Stmts& statements) {
    if (isShown(variable)) {
      const At position(*this, variable->loc);
      const Exp* label = typed<StringLiteral>(pointerTo(make<NativeType>("char")), variable->name);
      Exps arguments{label, addressOf(name(variable))};
      if (const auto* vector = as<VectorType>(variable->type)) { // Only its type matters.
        arguments.push_back(null(pointerTo(vector->element)));
      }
      statements.push_back(probe("declare", arguments));
      statements.push_back(make<Finalize>(block({probe("forget", arguments)})));
    }
  }

  const Stmt* probe(llvm::StringRef what, List<Exp> arguments = {}) {
    const Type* unknown = make<NativeType>("");
    return make<Evaluate>(typed<NativeCall>(unknown, typed<NativeName>(unknown, text("ceu_probe_" + what)), arguments));
  }
};

} // namespace

CEU_PASS(AddProbes, "add-probes", "Tells a simulator of each await and each live variable.");

} // namespace ceuc
