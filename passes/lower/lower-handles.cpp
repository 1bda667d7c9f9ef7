// lower-handles: NoExceptions -> NoHandles
//
//   track h;                    var Handle h_link; do finalize with Handle_Unchain(&&h_link); end
//   h = &c;             ==>     h = &c; C_rechain(&&h_link);          // onto the chain `handles` of c
//   (c dies)                    C_disown(&&c);                        // unsets each handle on that chain
//
// A process whose handles are a few variables of the main program needs no chain: `C_disown` compares each of them.
// They move to the top of the program, so that it may do so at any time.
//
// An instance outside a pool is disowned by its first finalizer, which runs last however it dies. A pool knows each
// death of its own, so its instances are disowned after `abort` and in the epilogue, and need no flag for a finalizer.

#include "ceuc/pass.hpp"
#include "ceuc/prelude.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/ADT/MapVector.h>

namespace ceuc {
namespace {

using namespace lower;

struct LowerHandles : Pass<NoExceptions, NoHandles> {
  using Pass::Pass;

  static constexpr size_t fewHandles = 4;

  struct Tracked {
    llvm::SmallVector<Symbol*, 2> handles;
    bool allInMain = true;
    bool startsAlone = false;
    /// The field at which the chain starts, or null if the handles are compared.
    Symbol* chain = nullptr;
    Symbol* disown = nullptr;
    Symbol* rechain = nullptr;
  };
  Prelude prelude{*this, "handles"};
  llvm::MapVector<Symbol*, Tracked> processes;
  /// The link of each tracked variable, or null for one that is compared.
  llvm::DenseMap<const Symbol*, Symbol*> links;
  SymbolSet fields;

  const Stmt* replace(const Program& whole) {
    if (!holds<Track>(&whole)) {
      return &whole;
    }
    forEachOwned(&whole, formSet<Track>(), [&](const Node& node, Symbol* owner) {
      Symbol* handle = the<Name>(the<Track>(&node).handle).symbol;
      Tracked& tracked = processes[processOf(handle->type)];
      tracked.handles.push_back(handle);
      tracked.allInMain &= owner == nullptr;
    });
    forEach<Start>(&whole, [&](const Start& start) {
      if (Tracked* tracked = find(processOf(start.instance->type))) {
        tracked->startsAlone |= start.place == nullptr;
      }
    });
    for (auto& entry : processes) {
      const At position(*this, entry.first->loc);
      declareFunctions(entry.first, entry.second);
    }
    return descend(whole);
  }

  void enter(const Process& process) {
    for (const Stmt* declaration : process.fields) {
      fields.insert(declaredBy(declaration));
    }
  }

  const Stmt* rewrite(const Process& process) {
    const Tracked* tracked = find(process.name);
    if (tracked == nullptr) {
      return &process;
    }
    const Stmt* chain = tracked->chain != nullptr ? declare(tracked->chain) : nullptr;
    const Stmt* disown = make<Evaluate>(make<Call>(tracked->disown, {make<Self>(process.name)}));
    if (tracked->startsAlone) {
      return extended(*this, process, {chain}, {finalizer(*this, {disown})});
    }
    const Stmt* epilogue =
        process.epilogue != nullptr ? block({disown, splice(statementsOf(process.epilogue))}) : nullptr;
    return extended(*this, *with(process, &Process::epilogue, epilogue), {chain});
  }

  const Stmt* rewrite(const Abort& abort) {
    const Tracked* tracked = find(processOf(abort.instance->type));
    if (tracked == nullptr || tracked->startsAlone) {
      return &abort;
    }
    return splice({&abort, make<Evaluate>(make<Call>(tracked->disown, {abort.instance}))});
  }

  const Stmt* rewrite(const Var& declaration) {
    const auto found = links.find(declaration.name);
    if (found == links.end() || found->second != nullptr) {
      return &declaration;
    }
    return assign(declaration.name, typed<Nil>(declaration.type));
  }

  const Stmt* rewrite(const Track& track) {
    Symbol* handle = the<Name>(track.handle).symbol;
    Symbol* link = links.lookup(handle);
    if (link == nullptr) {
      return splice({});
    }
    const Exp* chained = member(name(link), "link");
    const Exp* variable = member(name(link), "variable");
    return splice({declare(link), assign(chained, null(chained->type)),
                   assign(variable, cast(addressOf(track.handle), variable->type)),
                   finalizer(*this, {unchain(addressOf(name(link)))}),
                   fields.contains(handle) ? rechain(handle, name(link)) : nullptr});
  }

  const Stmt* rewrite(const Assign& assignment) {
    const auto* own = as<Name>(assignment.target);
    const auto* reached = as<InstanceVar>(assignment.target);
    Symbol* handle = own != nullptr ? own->symbol : reached != nullptr ? reached->variable : nullptr;
    Symbol* link = links.lookup(handle);
    if (link == nullptr || (reached != nullptr && isArgument(*reached))) {
      return &assignment;
    }
    return splice(
        {&assignment, rechain(handle, own != nullptr ? name(link) : make<InstanceVar>(reached->instance, link))});
  }

  /// An argument goes to an instance that has not started, through a plain pointer and not through a handle.
  static bool isArgument(const InstanceVar& target) { return !holds<Through>(target.instance); }

  Tracked* find(Symbol* process) {
    const auto found = processes.find(process);
    return found != processes.end() ? &found->second : nullptr;
  }

  const Exp* member(const Exp* link, llvm::StringRef which) { return field(link, prelude.field("Handle", which)); }
  const Stmt* unchain(const Exp* link) { return make<Evaluate>(prelude.call("Handle_Unchain", {link})); }
  const Stmt* rechain(Symbol* handle, const Exp* link) {
    return make<Evaluate>(make<Call>(find(processOf(handle->type))->rechain, {addressOf(link)}));
  }

  void declareFunctions(Symbol* process, Tracked& tracked) {
    tracked.disown = fresh(process->name + "_disown", SymbolKind::Function, noneType());
    Symbol* instance = freshVariable("instance", instancePointer(*this, process));
    const bool compares = tracked.allInMain && tracked.handles.size() <= fewHandles;
    const Stmt* body = compares ? compareEach(tracked, name(instance)) : walkChain(process, tracked, name(instance));
    addGlobal(declareFunction(*this, tracked.disown, {instance}, {body}));
  }

  const Stmt* compareEach(const Tracked& tracked, const Exp* instance) {
    Stmts steps;
    for (Symbol* handle : tracked.handles) {
      links[handle] = nullptr;
      addGlobal(declare(handle));
      const Exp* named = binary(pointerOf(*this, name(handle)), BinaryOp::Equal, instance);
      steps.push_back(ifThen(make<IsSet>(name(handle)), {ifThen(named, {assign(handle, typed<Nil>(handle->type))})}));
    }
    return splice(steps);
  }

  const Stmt* walkChain(Symbol* process, Tracked& tracked, const Exp* instance) {
    const Type* linkType = prelude.type("Handle");
    const Type* handleType = tracked.handles.front()->type;
    for (Symbol* handle : tracked.handles) {
      links[handle] = freshVariable(handle->name + "_link", linkType);
    }
    tracked.chain = freshVariable("handles", pointerTo(linkType));
    tracked.rechain = fresh(process->name + "_rechain", SymbolKind::Function, noneType());
    const auto handleAt = [&](const Exp* link) {
      return deref(cast(member(deref(link), "variable"), pointerTo(handleType)));
    };

    Symbol* link = freshVariable("link", pointerTo(linkType));
    const Exp* chain = addressOf(make<InstanceVar>(pointerOf(*this, handleAt(name(link))), tracked.chain));
    const Stmt* join = make<Evaluate>(prelude.call("Handle_Chain", {name(link), chain}));
    addGlobal(declareFunction(*this, tracked.rechain, {link},
                              {unchain(name(link)), ifThen(make<IsSet>(handleAt(name(link))), {join})}));

    const Exp* first = make<InstanceVar>(instance, tracked.chain);
    return loopUntil(*this, isNull(*this, first), {assign(handleAt(first), typed<Nil>(handleType)), unchain(first)});
  }
};

} // namespace

CEU_PASS(LowerHandles, "lower-handles", "Chains the handles of an instance to it, so that its death unsets them.");

} // namespace ceuc
