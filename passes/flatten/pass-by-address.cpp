// pass-by-address: NoC -> ScalarValues
//
//   function f (var R a) -> R do          function f (var R&& result, var R&& a_at) -> R&& do
//       return a;                  ==>        var R a; copy(&&a, a_at, sizeof(R));
//   end                                       copy(result, &&a, sizeof(R)); return result;
//                                         end
//   x = f(zero(R));                       var R value; copy(&&x, f(&&value, &&zeros), sizeof(R));
//
// Records and arrays do not fit WebAssembly's registers. The callee copies its arguments, as it may change them. It
// gives back the address that it was handed for its result, so a call stays an expression, and stays where it was.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct PassByAddress : Pass<NoC, ScalarValues> {
  using Pass::Pass;

  const Stmt* replace(const Function& function) {
    llvm::SmallVector<const Part*> parameters;
    result = isAggregate(function.type) ? freshVariable("result", pointerTo(function.type)) : nullptr;
    if (result != nullptr) {
      parameters.push_back(make<Parameter>(result, result->type));
    }
    Stmts body;
    for (const Part* part : function.parameters) {
      const auto& parameter = the<Parameter>(part);
      if (!isAggregate(parameter.type)) {
        parameters.push_back(part);
        continue;
      }
      const llvm::StringRef label = parameter.name != nullptr ? parameter.name->name : "value";
      Symbol* source = freshVariable(label + "_at", pointerTo(parameter.type));
      parameters.push_back(make<Parameter>(source, source->type));
      if (parameter.name != nullptr) {
        body.push_back(declare(parameter.name));
        body.push_back(make<Copy>(addressOf(name(parameter.name)), name(source), parameter.type));
      }
    }
    if (result == nullptr && List<Part>(parameters) == function.parameters) {
      return descend(function);
    }
    llvm::append_range(body, translate(statementsOf(function.body)));
    return make<Function>(function.name, parameters, result != nullptr ? result->type : function.type, block(body));
  }

  const Stmt* replace(const Assign& assignment) {
    if (!isAggregate(assignment.target->type)) {
      return descend(assignment);
    }
    return copyTo(addressOf(translate(assignment.target)), assignment.value);
  }

  const Stmt* replace(const Return& exit) {
    if (result == nullptr) {
      return descend(exit);
    }
    const Stmt* copied = copyTo(name(result), exit.value);
    return splice({copied, make<Return>(name(result))});
  }

  const Stmt* rewrite(const Evaluate& statement) {
    const auto* unused = as<Deref>(statement.call);
    return unused != nullptr ? make<Evaluate>(unused->pointer) : &statement;
  }

  const Exp* rewrite(const Zero& nothing) {
    if (!isAggregate(nothing.of)) {
      return cast(integer(0), nothing.of);
    }
    Symbol*& constant = zeros[nothing.of];
    if (constant == nullptr) {
      constant = freshVariable("zeros", nothing.of);
      addGlobal(declare(constant));
    }
    return name(constant);
  }

  const Exp* rewrite(const Call& call) { return called(call, returnsAggregate.count(call.function) != 0); }
  const Exp* rewrite(const CallIndirect& call) { return called(call, isAggregate(call.type)); }
  const Exp* rewrite(const ImportCall& call) { return called(call, false); }
  const Stmt* rewrite(const EmitOutput& emit) { return withAddresses(emit); }
  const Stmt* rewrite(const InputEmitted& notice) { return withAddresses(notice); }

  void enter(const Program& tree) {
    forEach<Function>(&tree, [&](const Function& function) {
      if (isAggregate(function.type)) {
        returnsAggregate[function.name] = function.type;
      }
    });
    // Calls take their type from the symbol, and some come before the function.
    for (const auto& [function, type] : returnsAggregate) {
      function->type = pointerTo(type);
    }
  }

  const Stmt* copyTo(const Exp* target, const Exp* value) {
    if (is<Zero>(value)) {
      return make<Clear>(target, value->type);
    }
    return make<Copy>(target, addressOf(translate(value)), value->type);
  }

  template <class F> const F* withAddresses(const F& node) {
    Exps arguments;
    for (const Exp* argument : node.arguments) {
      arguments.push_back(isAggregate(argument->type) ? addressOf(argument) : argument);
    }
    return List<Exp>(arguments) == node.arguments ? &node : with(node, &F::arguments, arguments);
  }

  template <class F> const Exp* called(const F& call, bool givesAggregate) {
    if (!givesAggregate) {
      return withAddresses(call);
    }
    F changed = *withAddresses(call);
    const Type* type = original(call).type;
    Symbol* value = freshVariable("value", type);
    hoist(declare(value));
    Exps arguments{addressOf(name(value))};
    llvm::append_range(arguments, changed.arguments);
    changed.arguments = arguments;
    changed.type = pointerTo(type);
    return deref(remake(changed));
  }

  /// Where the current function puts its result, if that is an aggregate.
  Symbol* result = nullptr;
  llvm::DenseMap<Symbol*, const Type*> returnsAggregate;
  TreeMap<Symbol*> zeros;
};

} // namespace

CEU_PASS(PassByAddress, "pass-by-address", "Passes, returns and assigns records by their addresses.");

} // namespace ceuc
