#include "ceuc/languages/schedule.hpp"
#include "test/plugins/wrong/slip.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

namespace ceuc::wrong {
namespace {

struct NarrowingDropped : Pass<NoData> {
  using Pass::Pass;
  const Exp* rewrite(const Cast& outer) {
    const auto* inner = as<Cast>(outer.value);
    return inner != nullptr && isInteger(inner->type) && isInteger(inner->value->type) ? cast(inner->value, outer.to)
                                                                                       : &outer;
  }
};

struct ParAndEndsEarly : Pass<LabelledExits> {
  using Pass::Pass;
  const Stmt* rewrite(const ParAnd& par) { return make<ParOr>(par.branches); }
};

struct FinalizersInOrder : Pass<NamedTrails> {
  using Pass::Pass;
  const Stmt* rewrite(const Block& whole) {
    Stmts statements(whole.statements.begin(), whole.statements.end());
    for (size_t i = 1; i < statements.size(); ++i) {
      if (is<Finalize>(statements[i - 1]) && is<Finalize>(statements[i])) {
        std::swap(statements[i - 1], statements[i]);
      }
    }
    return block(statements);
  }
};

/// Each function gets its own copy of a loop's limit, as if that lived across no await.
struct LiveVariableMadeLocal : Pass<Split> {
  using Pass::Pass;
  llvm::MapVector<const Symbol*, Symbol*> locals;
  llvm::DenseSet<const Symbol*> declared;

  void enter(const Function& /*function*/) {
    locals.clear();
    declared.clear();
  }
  void enter(const Var& variable) { declared.insert(variable.name); }
  const Stmt* rewrite(const Function& function) {
    Stmts body;
    for (const auto& local : locals) {
      body.push_back(declare(local.second));
    }
    body.push_back(function.body);
    return locals.empty() ? &function : with(function, &Function::body, block(body));
  }
  const Exp* rewrite(const Name& use) { return localized(use, use.symbol); }
  const Exp* rewrite(const Field& use) { return localized(use, use.field); }
  const Exp* rewrite(const InstanceVar& use) { return localized(use, use.variable); }

  const Exp* localized(const Exp& use, const Symbol* variable) {
    if (variable->name != "limit" || declared.contains(variable)) {
      return &use;
    }
    if (locals.count(variable) == 0) {
      locals[variable] = freshVariable("limit", use.type);
    }
    return name(locals[variable]);
  }
};

struct WaiterWokenTwice : Pass<NoTimers> {
  using Pass::Pass;
  const Stmt* rewrite(const Emit& emit) { return splice({&emit, &emit}); }
};

struct AbortedTrailGoesOn : Pass<NoEvents> {
  using Pass::Pass;
  const Exp* rewrite(const IsActive& /*test*/) { return boolean(true); }
};

} // namespace

void addWrongSchedulers(Registry& registry) {
  addSlip<NarrowingDropped, When::Before>(registry, "define-arithmetic", "narrowing-dropped",
                                          "Merges two casts into one.");
  addSlip<ParAndEndsEarly, When::Before>(registry, "lower-rejoins", "par-and-ends-early",
                                         "Rejoins a par/and in its first branch.");
  addSlip<FinalizersInOrder, When::Before>(registry, "expose-aborts", "finalizers-in-order",
                                           "Runs neighbouring finalizers first to last.");
  addSlip<LiveVariableMadeLocal, When::After>(registry, "split-at-awaits", "live-variable-made-local",
                                              "Keeps the limit of a loop out of the frame.");
  addSlip<WaiterWokenTwice, When::Before>(registry, "lower-gates", "waiter-woken-twice",
                                          "Wakes a trail that awaits again in the same broadcast.");
  addSlip<AbortedTrailGoesOn, When::Before>(registry, "bound-stack", "aborted-trail-goes-on",
                                            "Does not test whether an emitter is still active.");
}

} // namespace ceuc::wrong
