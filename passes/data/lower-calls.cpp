// lower-calls: NoHandles -> Functions
//
//   code/call F (var int x) -> int do          function F (var int x) -> int do
//       escape x;                       ==>        return x;
//   end                                        end
//   y = call F(1);                             y = F(1);
//
// The body of an output becomes a function too, which an entry offers to the host. Relies on lower-outer: a code names
// only its own variables and the main program's, so a function needs no frame but its own, and what is declared
// inside one can move in front of it.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

struct LowerCalls : Pass<NoHandles, Functions> {
  using Pass::Pass;

  void enter(const Code& code) { open(code.label); }
  void enter(const OutputBody& body) { open(body.label); }

  const Stmt* rewrite(const Escape& escape) {
    return returns.contains(escape.label) ? static_cast<const Stmt*>(make<Return>(escape.value)) : &escape;
  }

  const Stmt* rewrite(const Code& code) {
    code.name->kind = SymbolKind::Function;
    return close(make<Function>(code.name, named(code.parameters), code.type, code.body));
  }

  const Stmt* rewrite(const OutputBody& body) {
    Symbol* function = fresh(body.output->name + "_body", SymbolKind::Function, noneType());
    const Stmt* definition = make<Function>(function, named(body.parameters), noneType(), body.body);
    return close(splice({definition, make<Entry>(EntryKind::Output, body.output, function)}));
  }

  const Exp* rewrite(const CallCode& call) { return typed<Call>(call.type, call.code, call.arguments); }

  const Stmt* rewrite(const Data& data) { return outsideFunctions(&data); }

  void open(const Symbol* label) {
    returns.insert(label);
    ++depth;
  }
  const Stmt* close(const Stmt* function) {
    --depth;
    return outsideFunctions(function);
  }
  const Stmt* outsideFunctions(const Stmt* declaration) {
    lifted.push_back(declaration);
    if (depth > 0) {
      return splice({});
    }
    const Stmts all = std::exchange(lifted, {});
    return all.size() == 1 ? declaration : splice(all);
  }

  llvm::SmallVector<const Part*> named(List<Part> parameters) {
    llvm::SmallVector<const Part*> result;
    for (const Part* part : parameters) {
      const auto& parameter = the<Parameter>(part);
      Symbol* symbol = parameter.name != nullptr ? parameter.name : freshVariable("unused", parameter.type);
      result.push_back(make<Parameter>(symbol, parameter.type));
    }
    return result;
  }

  /// The labels that stand for a whole function.
  llvm::DenseSet<const Symbol*> returns;
  unsigned depth = 0;
  Stmts lifted;
};

} // namespace

CEU_PASS(LowerCalls, "lower-calls", "Turns each code/call, and the body of an output, into a function.");

} // namespace ceuc
