// lower-pools: NoTerminations -> NoPools
//
//   process C do ... then              process C with var LINK next; var LINK previous; do ... then
//       retire;                            link = C_unlink(self); C_free(link);
//   end                                end
//
//   pool[N] C p;                       var C_pool p; var instance C[N] p_slots;       // all put on the free list
//                                      place p.place for C finalize with abort each, oldest first end
//                              ==>
//   spawn c in p with ARGS end         c = C_link(); if c != null then ARGS start c at p.place; end
//
//   loop h in p do BODY end            var C_iterator iterator; do finalize with C_stop_iterating(&&iterator); end
//                                      loop do h = C_advance(&&iterator); if not h? then break; end BODY end
//
// The list is intrusive: its links are fields of the instance. A small pool that is its process's only one links by
// bytes, forwards only. An instance is unlinked as it ends, but its slot is freed only when the broadcast of its end
// has passed the pool and no iterator is active. A loop during which nothing can start or end just follows the links.

#include "ceuc/pass.hpp"
#include "passes/lower/pool-list.hpp"

#include <memory>

namespace ceuc {
namespace {

using namespace lower;

struct LowerPools : Pass<NoTerminations, NoPools> {
  using Pass::Pass;

  llvm::DenseMap<const Symbol*, std::unique_ptr<PoolList>> lists;
  SymbolSet quietLoops;
  llvm::SmallVector<const Symbol*> enclosing;

  const Stmt* replace(const Program& whole) {
    const PoolPlans plans(whole);
    if (plans.byProcess.empty()) {
      return &whole;
    }
    quietLoops = plans.quietLoops;
    for (const auto& plan : plans.byProcess) {
      lists[plan.first] = std::make_unique<PoolList>(compilation, plan.first, plan.second);
      addGlobal(splice(lists[plan.first]->declarations()));
    }
    return descend(whole);
  }

  const Type* rewrite(const PoolType& pool) { return lists[pool.code]->type(); }

  void enter(const Process& process) { enclosing.push_back(process.name); }
  void leave(const Process& /*process*/) { enclosing.pop_back(); }
  const Stmt* rewrite(const Process& process) {
    const auto found = lists.find(process.name);
    return found != lists.end() ? extended(*this, process, found->second->linkFields()) : &process;
  }

  const Stmt* rewrite(const Retire& /*retire*/) { return lists[enclosing.back()]->retire(here); }

  const Stmt* rewrite(const Var& declaration) {
    const auto* pool = as<PoolType>(original(declaration).type);
    if (pool == nullptr) {
      return &declaration;
    }
    return lists[pool->code]->open(declaration.name, *pool, here);
  }

  const Stmt* rewrite(const SpawnIn& spawn) {
    Symbol* instance = declaredBy(spawn.slot);
    PoolList& list = *lists[processOf(instance->type)];
    const Stmt* start = make<Start>(name(instance), list.placeOf(name(instance)));
    return block({define(*this, instance, list.take(spawn.pool)),
                  ifThen(negate(isNull(*this, name(instance))), {splice(statementsOf(spawn.prepare)), start},
                         statementsOf(spawn.full))});
  }

  const Stmt* rewrite(const PoolLoop& loop) {
    Symbol* process = processOf(original(loop).pool->type);
    PoolList& list = *lists[process];
    Symbol* instance = freshVariable("instance", instancePointer(*this, process));
    const Exp* handle = is<Wildcard>(loop.variable) ? nullptr : loop.variable;
    const Stmt* unset =
        handle != nullptr && is<OptionType>(handle->type) ? assign(handle, typed<Nil>(handle->type)) : nullptr;
    const Stmt* visit = splice(
        {ifThen(isNull(*this, name(instance)), {unset, make<Break>(loop.label)}),
         handle != nullptr ? assign(handle, handleTo(*this, name(instance), handle->type)) : nullptr, loop.body});
    if (quietLoops.contains(loop.label)) {
      return block({define(*this, instance, list.oldest(loop.pool)),
                    make<Loop>(loop.label, block({visit, assign(instance, list.younger(name(instance)))}))});
    }
    Symbol* iterator = freshVariable("iterator", nullptr);
    return block({list.iterate(iterator, loop.pool, here),
                  make<Loop>(loop.label, block({define(*this, instance, list.advance(iterator)), visit}))});
  }
};

} // namespace

CEU_PASS(LowerPools, "lower-pools", "Turns each pool into an intrusive list, with a free list and safe iterators.");

} // namespace ceuc
