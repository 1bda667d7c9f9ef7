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

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/usage.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

struct InlineCalls : Pass<Low> {
  using Pass::Pass;

  /// In nodes. Above the second, a C compiler's time grows faster than the function.
  static constexpr size_t tiny = 16;
  static constexpr size_t largest = 3000;

  struct Callee {
    const Function* function = nullptr;
    unsigned uses = 0;
    size_t size = 0;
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

  const Stmt* replace(const Evaluate& evaluate) {
    const Stmt* body = site == nullptr ? expand(evaluate.call, nullptr) : nullptr;
    return body != nullptr ? body : &evaluate;
  }

  const Stmt* replace(const Assign& store) {
    if (site != nullptr || !is<Call>(store.value)) {
      return &store;
    }
    if (is<Name>(store.target)) {
      const Stmt* body = expand(store.value, store.target);
      return body != nullptr ? body : &store;
    }
    return withResult(store, &Assign::value);
  }

  const Stmt* replace(const If& choice) { return site != nullptr ? descend(choice) : withResult(*descend(choice), &If::test); }

  const Stmt* replace(const Return& leave) {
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
    return callee.state == Callee::Finished &&
           (callee.size <= tiny || (callee.uses == 1 && callee.size + caller->size <= largest));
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
  Callee* caller = nullptr;
  Site* site = nullptr;
};

} // namespace

CEU_PASS(InlineCalls, "inline-calls", "Replaces the call of a small function, and the only call of any, by its body.");

} // namespace ceuc
