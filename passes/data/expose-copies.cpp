// expose-copies: ExplicitChecks -> ExplicitCopies
//
//   var[] int v;               var[] int v; do finalize with dispose v; end
//   var Bag b;          ==>    var Bag b; do finalize with drop_Bag(&&b); end
//   b = a;                     copy_Bag(&&b, &&a);
//
// A value owns the heap memory of its vectors, and the waiters of its events. So a `data` that holds either is copied
// by a function, field by field, which leaves its events alone. All other values stay plain bits.
//
// An argument is only lent: the function copies it into a variable of its own. A result is a copy that the function
// does not drop, and the caller does. When a vector of such values changes its length, the elements that go are
// dropped, and the events of those that move take their waiters along.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "passes/data/declarations.hpp"
#include "passes/data/ownership.hpp"
#include "passes/data/vector-loops.hpp"

#include <llvm/Support/SaveAndRestore.h>
#include <optional>

namespace ceuc {
namespace {

using namespace data;

struct ExposeCopies : Pass<ExplicitChecks, ExplicitCopies> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    values.emplace(*this, program);
    processes = declarationsOf<Process>(&program);
    return holds<VectorType, Data>(&program) ? descend(program) : &program;
  }

  const Stmt* replace(const Process& process) {
    const llvm::SaveAndRestore<bool> inside(inProcess, true);
    return descendPastFields(*this, process);
  }

  const Stmt* rewrite(const Var& var) {
    const Stmt* finalizer = var.name->kind == SymbolKind::Variable ? finalizerOf(var.name) : nullptr;
    return finalizer != nullptr ? splice({&var, finalizer}) : &var;
  }

  const Stmt* rewrite(const Assign& store) {
    if (is<Zero>(store.value) || !values->copiesInParts(store.target)) {
      return &store;
    }
    Stmts steps;
    const Exp* source = store.value;
    if (is<Call, Cast>(source)) {
      source = received(source, steps);
    } else if (holds<Item>(&store) && values->contentsOf(source->type).recursive) {
      // In `tree = tree.children[0]` the copy would free its own source, and the other way round never end.
      source = name(ownCopy(freshVariable("copy", source->type), source, steps));
    }
    if (steps.empty()) {
      return splice({values->copy(store.target, source)});
    }
    return block({splice(steps), values->copy(store.target, source)});
  }

  const Stmt* rewrite(const Evaluate& evaluate) {
    if (!is<Call>(evaluate.call) || !values->contentsOf(evaluate.call->type).heap) {
      return &evaluate;
    }
    Stmts steps;
    received(evaluate.call, steps);
    return block(steps);
  }

  const Stmt* rewrite(const Return& leave) {
    if (leave.value == nullptr || !values->contentsOf(leave.value->type).managed()) {
      return &leave;
    }
    Symbol* result = freshVariable("result", leave.value->type);
    return splice({declare(result), values->copy(name(result), leave.value), make<Return>(name(result))});
  }

  const Stmt* rewrite(const Function& function) {
    llvm::SmallVector<const Part*> parameters(function.parameters.begin(), function.parameters.end());
    Stmts steps;
    for (const Part*& parameter : parameters) {
      Symbol* own = declaredBy(parameter);
      if (values->contentsOf(own->type).managed()) {
        Symbol* lent = freshVariable("lent_" + own->name, own->type);
        parameter = make<Parameter>(lent, lent->type);
        ownCopy(own, name(lent), steps);
      }
    }
    if (steps.empty()) {
      return &function;
    }
    return make<Function>(function.name, parameters, function.type,
                          block({splice(steps), splice(statementsOf(function.body))}));
  }

  /// The result of an instance outlives its body, but not its storage.
  const Stmt* rewrite(const Release& release) {
    hoist(dropResults(deref(release.instance)));
    return &release;
  }

  /// Of an instance or an array of them, and of those that nest there. Null if none has a result on the heap.
  const Stmt* dropResults(const Exp* storage) {
    if (const auto* slots = as<ArrayType>(storage->type)) {
      const Stmt* each = nullptr;
      const Stmt* loop = forIndices(*this, integer(0, usizeType()), cast(slots->length, usizeType()),
                                    [&](const Exp* k) { return each = dropResults(make<Element>(storage, k)); });
      return each != nullptr ? loop : nullptr;
    }
    const Process& process = *processes.lookup(the<InstanceType>(storage->type).process);
    if (plainProcesses.contains(&process)) {
      return nullptr;
    }
    Stmts steps;
    const auto member = [&](const Node* declaration) {
      return make<InstanceVar>(addressOf(storage), declaredBy(declaration));
    };
    for (const Stmt* field : process.fields) {
      steps.push_back(values->contentsOf(the<Var>(field).type).heap ? values->drop(member(field)) : nullptr);
    }
    walk(process.body, formSet<Var, Instance, Process, Function>(), [&](const Node& node) {
      const Type* type = is<Var, Instance>(&node) ? declaredBy(&node)->type : nullptr;
      if (is<InstanceType>(is<ArrayType>(type) ? the<ArrayType>(type).element : type)) {
        steps.push_back(dropResults(member(&node)));
      }
      return !is<Process, Function>(&node);
    });
    llvm::erase_value(steps, nullptr);
    if (steps.empty()) {
      plainProcesses.insert(&process);
    }
    return steps.empty() ? nullptr : splice(steps);
  }

  const Stmt* rewrite(const Shrink& shrink) {
    return hasManagedElements(shrink.vector) ? values->shrink(shrink.vector, shrink.length) : &shrink;
  }
  const Stmt* rewrite(const Lengthen& lengthen) {
    return hasManagedElements(lengthen.vector) ? values->lengthen(lengthen.vector, lengthen.count) : &lengthen;
  }

  bool hasManagedElements(const Exp* vector) {
    return values->contentsOf(the<VectorType>(vector->type).element).managed();
  }

  /// Only an instance's events can have waiters that outlive them, through a handle.
  const Stmt* finalizerOf(Symbol* variable) {
    const Contents held = values->contentsOf(variable->type);
    if (!held.heap && (!held.events || !inProcess || is<EventType>(variable->type))) {
      return nullptr;
    }
    return make<Finalize>(block({values->drop(name(variable))}));
  }

  const Exp* received(const Exp* result, Stmts& steps) {
    const Exp* owner = let(*this, "result", result, steps);
    if (is<Call>(result) && values->contentsOf(result->type).heap) {
      steps.push_back(finalizerOf(the<Name>(owner).symbol));
    }
    return owner;
  }

  Symbol* ownCopy(Symbol* variable, const Exp* source, Stmts& steps) {
    steps.push_back(declare(variable));
    if (values->contentsOf(variable->type).heap) {
      steps.push_back(finalizerOf(variable));
    }
    steps.push_back(values->copy(name(variable), source));
    return variable;
  }

  std::optional<Ownership> values;
  llvm::DenseMap<const Symbol*, const Process*> processes;
  /// Those for which `dropResults` has found nothing.
  llvm::DenseSet<const Process*> plainProcesses;
  bool inProcess = false;
};

} // namespace

CEU_PASS(ExposeCopies, "expose-copies", "Copies vectors inside data deeply, and frees heap vectors with finalizers.");

} // namespace ceuc
