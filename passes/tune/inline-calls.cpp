// inline-calls: Low -> Low
//
//   function twice (var int x) -> int do           do/return
//       return x + x;                                  var int x = a;
//   end                                     ==>        y = x + x; leave/return;
//   y = twice(a);                                  end
//
// A function is inlined where it is tiny, or has no other call. Callees come first, so chains of small functions
// collapse, and a call on a cycle stays. A `return` becomes a `leave`. The functions that no entry
// reaches afterwards are dropped. This is what lets the later passes see a whole loop, and the vector that it walks.
//
// Nothing inlines WebAssembly later, so there a small function also goes into each loop, and into the prelude's
// routines.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/analyses/map-operands.hpp"
#include "passes/tune/usage.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace tune;

struct InlineCalls : Pass<Low> {
  using Pass::Pass;

  /// In nodes. Above the last, a C compiler's time grows faster than the function.
  static constexpr size_t tiny = 16;
  static constexpr size_t small = 80;
  static constexpr size_t largest = 3000;

  struct Callee {
    const Function* function = nullptr;
    unsigned uses = 0;
    size_t size = 0;
    /// How many loops enclose the statement of it that is being translated.
    unsigned loops = 0;
    enum : uint8_t { Waiting, Started, Finished } state = Waiting;
  };

  /// Where the `return`s of the body that is being inlined go.
  struct Site {
    const Exp* target = nullptr;
    Symbol* label = nullptr;
  };

  const Stmt* replace(const Program& program) {
    const List<Stmt> declarations = statementsOf(program.body);
    for (const Stmt* declaration : declarations) {
      if (const auto* function = as<Function>(declaration)) {
        callees[function->name].function = function;
      }
    }
    countUses(declarations);
    for (const Stmt* declaration : declarations) {
      if (is<Function>(declaration) && callees[declaredBy(declaration)].uses != 0) {
        finish(callees[declaredBy(declaration)]);
      }
    }
    countUses(declarations);
    Stmts kept;
    for (const Stmt* declaration : declarations) {
      const Callee* callee = is<Function>(declaration) ? &callees[declaredBy(declaration)] : nullptr;
      if (callee == nullptr || callee->uses != 0) {
        kept.push_back(callee != nullptr ? callee->function : declaration);
      }
    }
    return declarations.equals(kept) ? &program : with(program, &Program::body, block(kept));
  }

  /// Counts only in what an entry reaches. A use that is no call counts twice, as it cannot be inlined.
  void countUses(List<Stmt> declarations) {
    for (auto& entry : callees) {
      entry.second.uses = 0;
    }
    llvm::SmallVector<const Node*> reached;
    llvm::copy_if(declarations, std::back_inserter(reached), is<Entry, Export>);
    const FormSet uses = formSet<Call, FunctionAddress, Entry, Export>();
    while (!reached.empty()) {
      walk(reached.pop_back_val(), uses, [&](const Node& use) {
        forEachSymbol(use, [&](const Symbol* symbol, Shape /*shape*/) {
          if (const auto found = callees.find(symbol); found != callees.end()) {
            if (found->second.uses == 0) {
              reached.push_back(found->second.function->body);
            }
            found->second.uses += is<Call>(&use) ? 1 : 2;
          }
        });
        return true;
      });
    }
  }

  void finish(Callee& callee) {
    if (callee.state != Callee::Waiting) {
      return;
    }
    callee.state = Callee::Started;
    callee.size = countNodes(callee.function->body);
    const llvm::SaveAndRestore<Callee*> inside(caller, &callee);
    callee.function = descend(*callee.function);
    callee.state = Callee::Finished;
  }

  void enter(const Loop& /*loop*/) { ++caller->loops; }
  void leave(const Loop& /*loop*/) { --caller->loops; }

  /// A function that only returns a formula is inlined within any expression.
  const Exp* rewrite(const Call& call) {
    if (site != nullptr || !isWorthIt(call) || hasCostlyArguments(call)) {
      return &call;
    }
    const Function& callee = *callees.find(call.function)->second.function;
    const List<Stmt> body = statementsOf(callee.body);
    const Exp* formula = body.size() == 1 && is<Return>(body[0]) ? the<Return>(body[0]).value : nullptr;
    if (formula == nullptr || hasEffects(formula) || holds<AddressOf>(formula)) {
      return &call;
    }
    count("calls");
    return static_cast<const Exp*>(withArguments(formula, callee, call));
  }

  static bool hasCostlyArguments(const Call& call) {
    return llvm::any_of(call.arguments,
                        [](const Exp* argument) { return hasEffects(argument) || holds<Binary>(argument); });
  }

  const Node* withArguments(const Node* formula, const Function& callee, const Call& call) {
    for (const auto& [parameter, argument] : llvm::zip(callee.parameters, call.arguments)) {
      if (is<Name>(formula) && the<Name>(formula).symbol == declaredBy(parameter)) {
        return argument;
      }
    }
    return mapOperands(*this, *formula, [&](const Node* operand) { return withArguments(operand, callee, call); });
  }

  const Stmt* rewrite(const Evaluate& evaluate) {
    if (is<Call>(original(evaluate).call) && !is<Call>(evaluate.call)) {
      return splice({});
    }
    const Stmt* body = site == nullptr ? expand(evaluate.call, nullptr) : nullptr;
    return body != nullptr ? body : &evaluate;
  }

  const Stmt* rewrite(const Assign& store) {
    if (site != nullptr || !is<Call>(store.value)) {
      return &store;
    }
    if (is<Name>(store.target)) {
      const Stmt* body = expand(store.value, store.target);
      return body != nullptr ? body : &store;
    }
    return withResult(store, &Assign::value);
  }

  const Stmt* rewrite(const If& choice) { return site != nullptr ? &choice : withResult(choice, &If::test); }

  const Stmt* rewrite(const Return& leave) {
    if (site == nullptr) {
      return withResult(leave, &Return::value);
    }
    const Stmt* store = nullptr;
    if (leave.value != nullptr && site->target != nullptr) {
      store = assign(site->target, leave.value);
    } else if (hasEffects(leave.value)) {
      Symbol* unused = freshVariable("unused", leave.value->type);
      store = block({declare(unused), assign(unused, leave.value)});
    }
    site->label = site->label != nullptr ? site->label : freshLabel("return");
    return splice({store, make<Leave>(site->label)});
  }

  /// Inlines a call that is the statement's operand, or is all that `not` applies to.
  template <class F> const Stmt* withResult(const F& statement, const Exp* F::*operand) {
    const auto* negation = as<Unary>(statement.*operand);
    const bool negated = negation != nullptr && negation->op == UnaryOp::Not;
    const Exp* call = negated ? negation->operand : statement.*operand;
    if (!is<Call>(call) || !isWorthIt(the<Call>(call))) {
      return &statement;
    }
    Symbol* result = freshVariable("result", call->type);
    const Stmt* body = expand(call, name(result));
    return block({declare(result), body, with(statement, operand, negated ? negate(name(result)) : name(result))});
  }

  bool isWorthIt(const Call& call) {
    Callee& callee = callees.find(call.function)->second;
    finish(callee);
    // A C statement may declare names and labels, and any C text may hold a `static`.
    if (holds<NativeStatement>(callee.function) || (callee.uses > 1 && holds<Verbatim>(callee.function))) {
      return false;
    }
    const bool repaysCopy = forWasm && callee.size <= small && (caller->loops > 0 || caller->function->name->internal);
    return callee.state == Callee::Finished &&
           (callee.size <= tiny || ((callee.uses == 1 || repaysCopy) && callee.size + caller->size <= largest));
  }

  /// Null if the call stays.
  const Stmt* expand(const Exp* value, const Exp* target) {
    const auto* call = as<Call>(value);
    if (call == nullptr || !isWorthIt(*call)) {
      return nullptr;
    }
    const Callee& callee = callees.find(call->function)->second;
    caller->size += callee.size;
    count("calls");
    Renaming renaming;
    Stmts steps;
    for (const auto& [parameter, argument] : llvm::zip(callee.function->parameters, call->arguments)) {
      Symbol* variable = declaredBy(parameter);
      if (callee.uses > 1) {
        variable = renaming[declaredBy(parameter)] = freshVariable(variable->name, variable->type);
      }
      steps.append({declare(variable), assign(variable, argument)});
    }
    const Stmt* body = callee.uses > 1 ? clone(*this, callee.function->body, renaming) : callee.function->body;
    Site returns{target};
    if (holds<Return>(body)) {
      const llvm::SaveAndRestore<Site*> inside(site, &returns);
      body = translate(body);
    }
    steps.push_back(returns.label != nullptr ? make<Labelled>(returns.label, body) : splice(statementsOf(body)));
    return block(steps);
  }

  llvm::DenseMap<const Symbol*, Callee> callees;
  const bool forWasm = compilation.backendName() == "wasm";
  Callee* caller = nullptr;
  Site* site = nullptr;
};

} // namespace

CEU_PASS(InlineCalls, "inline-calls", "Replaces the call of a small function, and the only call of any, by its body.");

} // namespace ceuc
