#include "passes/schedule/lists/channel.hpp"

#include "passes/schedule/broadcast.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {
namespace {

const Stmt* invoke(Builder& builder, Symbol* function, List<Exp> first, List<Exp> values = {}) {
  Exps arguments(first.begin(), first.end());
  llvm::append_range(arguments, values);
  return builder.make<Evaluate>(builder.make<Call>(function, arguments));
}

} // namespace

const Exp* Lists::joined() {
  if (joinedList == nullptr) {
    joinedList = pass.freshVariable("joined", type());
    declarations.push_back(pass.declare(joinedList));
  }
  return pass.addressOf(pass.name(joinedList));
}

Symbol* Channel::emit() {
  if (emitFunction != nullptr) {
    return emitFunction;
  }
  Builder& builder = lists.pass;
  Symbol* list = listParameter("list");
  Symbol* batch = builder.freshVariable("batch", lists.type());
  const Exp* claimed = builder.addressOf(builder.name(batch));
  auto values = freshValues(builder, type);
  const Stmts all{lists.declareEmpty(batch),
                  invoke(builder, gather(), {claimed, builder.name(list)}, namesOf(builder, values)),
                  invoke(builder, run(), claimed, namesOf(builder, values))};
  if (hasGuards() || hasToggles()) {
    return emitFunction = define("emit", list, values, all);
  }
  // A lone waiter needs no batch.
  Symbol* emitAll = define("emit_all", list, values, all);
  list = listParameter("list");
  values = freshValues(builder, type);
  Symbol* waiter = builder.freshVariable("waiter", lists.type());
  const Exp* first = builder.name(waiter);
  const Exp* link = memberOf(builder, first, lists.prelude.field("Waiter", "link"));
  const Exp* head = builder.deref(builder.name(list));
  const Stmts one{builder.assign(head, builder.null(head->type)), builder.assign(link, builder.null(link->type)),
                  invoke(builder, wake(), first, namesOf(builder, values))};
  const Stmt* choose = builder.ifThen(isNull(builder, memberOf(builder, first, lists.prelude.field("Waiter", "next"))),
                                      one, {invoke(builder, emitAll, builder.name(list), namesOf(builder, values))});
  return emitFunction = define("emit", list, values,
                               {builder.declare(waiter), builder.assign(first, head),
                                builder.ifThen(builder.negate(isNull(builder, first)), {choose})});
}

Symbol* Channel::claim() {
  if (claimFunction != nullptr) {
    return claimFunction;
  }
  if (!hasGuards()) {
    return claimFunction = lists.prelude.symbol("List_Absorb");
  }
  Builder& builder = lists.pass;
  Symbol* admits = dispatch("admits", false, builder.boolean(true), [&](const Wait& wait, const Exp* frame, List<Exp>) {
    return wait.guard != nullptr ? builder.make<Return>(callIn(builder, wait.guard, frame)) : nullptr;
  });
  Symbol* batch = listParameter("batch");
  Symbol* list = listParameter("list");
  Symbol* waiter = builder.freshVariable("waiter", lists.type());
  const Stmt* take = builder.ifThen(callIn(builder, admits, builder.name(waiter)),
                                    {lists.call("List_Transfer", namesOf(builder, {batch, waiter}))});
  return claimFunction = define("claim", {batch, list}, {}, {forEachIn(builder.name(list), waiter, take)});
}

Symbol* Channel::gather() {
  if (gatherFunction != nullptr) {
    return gatherFunction;
  }
  Builder& builder = lists.pass;
  Symbol* batch = listParameter("batch");
  Symbol* list = listParameter("list");
  const auto values = freshValues(builder, type);
  const Exps both = namesOf(builder, {batch, list});
  const Stmts body{hasGuards() ? invoke(builder, claim(), both) : lists.call("List_Take", both),
                   lists.call("List_Sort", both[0]),
                   hasToggles() ? runToggles(both[0], both[1], namesOf(builder, values)) : nullptr};
  return gatherFunction = define("gather", {batch, list}, values, body);
}

const Stmt* Channel::runToggles(const Exp* batch, const Exp* list, List<Exp> values) {
  Builder& builder = lists.pass;
  Symbol* toggles =
      dispatch("toggles", true, builder.boolean(false), [&](const Wait& wait, const Exp* frame, List<Exp> given) {
        const Stmts body{resume(builder, *lists.functions.lookup(wait.then), frame, given),
                         builder.make<Return>(builder.boolean(true))};
        return wait.toggle ? builder.splice(body) : nullptr;
      });
  Symbol* waiter = builder.freshVariable("waiter", lists.type());
  const Stmt* toggle = builder.ifThen(callIn(builder, toggles, builder.name(waiter), values),
                                      {lists.call("List_Transfer", {list, builder.name(waiter)})});
  const Stmts body{forEachIn(batch, waiter, toggle), lists.call("List_Absorb", {batch, lists.joined()}),
                   lists.call("List_Sort", batch)};
  return builder.splice(body);
}

Symbol* Channel::run() {
  if (runFunction != nullptr) {
    return runFunction;
  }
  Builder& builder = lists.pass;
  Symbol* batch = listParameter("batch");
  const auto values = freshValues(builder, type);
  Symbol* waiter = builder.freshVariable("waiter", lists.type());
  const Exp* head = builder.deref(builder.name(batch));
  const Exp* first = builder.name(waiter);
  // What an earlier waiter left for later comes first, and may abort the rest.
  const Stmts next{builder.declare(waiter), builder.assign(first, lists.prelude.call("List_Pop", builder.name(batch))),
                   invoke(builder, wake(), first, namesOf(builder, values)),
                   builder.ifThen(builder.negate(isNull(builder, head)), {builder.make<Settle>()})};
  return runFunction = define("run", batch, values, {loopUntil(builder, isNull(builder, head), next)});
}

Symbol* Channel::wake() {
  if (wakeFunction == nullptr) {
    Builder& builder = lists.pass;
    wakeFunction = dispatch("wake", true, nullptr, [&](const Wait& wait, const Exp* frame, List<Exp> values) {
      const Stmts body{setState(builder, memberOf(builder, frame, symbolOf(wait.trail)), state::Active),
                       resume(builder, *lists.functions.lookup(wait.then), frame, values)};
      return wait.toggle ? nullptr : builder.splice(body);
    });
  }
  return wakeFunction;
}

Symbol* Channel::dispatch(llvm::StringRef verb, bool takesValues, const Exp* otherwise, Select select) {
  Builder& builder = lists.pass;
  Symbol* waiter = builder.freshVariable("waiter", lists.type());
  const auto values = takesValues ? freshValues(builder, type) : llvm::SmallVector<Symbol*>();
  llvm::SmallVector<const Part*> cases;
  for (const Wait* wait : waits) {
    const Exp* frame = nullptr;
    if (wait->frame != nullptr) {
      frame = builder.make<ContainerOf>(builder.name(waiter), the<PointerType>(wait->frame->type).target,
                                        lists.waiters.lookup(symbolOf(wait->trail)));
    }
    if (const Stmt* body = select(*wait, frame, namesOf(builder, values))) {
      cases.push_back(builder.make<Case>(wait->rank, builder.block({body})));
    }
  }
  const Exp* rank = memberOf(builder, builder.name(waiter), lists.prelude.field("Waiter", "rank"));
  if (otherwise != nullptr) {
    return define(verb, waiter, values, {builder.make<Switch>(rank, cases), builder.make<Return>(otherwise)},
                  otherwise->type);
  }
  // With no result, some case must apply: if none of these does, then the last, or one of a joined waiter.
  const Stmt* last = nullptr;
  if (joins != nullptr && hasToggles()) {
    last = builder.block({invoke(builder, joins->wake(), builder.name(waiter))});
  } else if (!cases.empty()) {
    last = the<Case>(cases.pop_back_val()).body;
  }
  return define(verb, waiter, values,
                {cases.empty() ? builder.splice(statementsOf(last)) : builder.make<Switch>(rank, cases, last)});
}

const Stmt* Channel::forEachIn(const Exp* list, Symbol* waiter, const Stmt* body) {
  Builder& builder = lists.pass;
  Symbol* next = builder.freshVariable("next", lists.type());
  const Exp* following = memberOf(builder, builder.name(waiter), lists.prelude.field("Waiter", "next"));
  const Stmts turn{builder.declare(waiter), builder.assign(waiter, builder.name(next)), builder.assign(next, following),
                   body};
  return builder.splice({builder.declare(next), builder.assign(next, builder.deref(list)),
                         loopUntil(builder, isNull(builder, builder.name(next)), turn)});
}

Symbol* Channel::define(llvm::StringRef verb, llvm::ArrayRef<Symbol*> first, llvm::ArrayRef<Symbol*> values,
                        List<Stmt> body, const Type* result) {
  Symbol* function = freshFunction(lists.pass, verb + "_" + name, result);
  llvm::SmallVector<Symbol*> parameters(first.begin(), first.end());
  llvm::append_range(parameters, values);
  lists.declarations.push_back(defineFunction(lists.pass, function, parameters, body));
  return function;
}

Symbol* Channel::listParameter(llvm::StringRef spelling) {
  return lists.pass.freshVariable(spelling, lists.pass.pointerTo(lists.type()));
}

bool Channel::hasGuards() const {
  return llvm::any_of(waits, [](const Wait* wait) { return wait->guard != nullptr; });
}

bool Channel::hasToggles() const {
  return llvm::any_of(waits, [](const Wait* wait) { return wait->toggle; });
}

} // namespace ceuc::schedule
