// lower-threads: NoLua -> NoThreads
//
//                                 do
//                                     export Thread as _ceu_thread_body_1;
//                                     var none&& thread = _ceu_thread_start(_ceu_thread_body_1, shared, size);
//   x = await async/thread do         do finalize with _ceu_thread_release(thread); end
//       call Thread(shared);  ==>     loop do
//   end;                                  if _ceu_thread_has_ended(thread) then break; end
//                                         await _JOINED;
//                                     end
//                                     x = thread != null;
//                                 end
//
// The runtime sends the input `_JOINED` when it has joined a thread. The synchronous side holds one mutex except
// between reactions, and `atomic` in a thread takes it. Nothing can stop a thread from outside at a safe moment, so it
// checks whether it was aborted: at each turn of a loop, and on entering `atomic`. Relies on outline-bodies.

#include "ceuc/pass.hpp"
#include "passes/host/runtime-calls.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

struct LowerThreads : Pass<NoLua, NoThreads> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) {
    if (!holds<Thread>(&whole)) {
      return &whole;
    }
    forEach<Thread>(&whole, [&](const Thread& thread) { bodies.insert(outlinedCall(thread.body).code); });
    joined = fresh("_JOINED", SymbolKind::Input, make<EventType>());
    addGlobal(make<Input>(joined, joined->type));
    return descend(whole);
  }

  const Stmt* replace(const Thread& thread) {
    const CallCode& call = outlinedCall(thread.body);
    const Text exported = text("ceu_thread_body_" + llvm::Twine(++started));
    const Exp* shared = call.arguments.front();
    const Exp* size =
        is<Null>(shared) ? integer(0) : make<SizeOf>(the<PointerType>(the<Cast>(shared).value->type).target);
    Symbol* handle = freshVariable("thread", shared->type);
    Symbol* label = freshLabel("join");
    const Exp* ended = callC(*this, boolType(), "ceu_thread_has_ended", {name(handle)});
    Stmts steps{
        make<Export>(call.code, exported), declare(handle),
        assign(handle, callC(*this, handle->type, "ceu_thread_start", {nameInC(*this, exported), shared, size})),
        make<Finalize>(block({runC(*this, "ceu_thread_release", {name(handle)})})),
        make<Loop>(label, block({ifThen(ended, {make<Break>(label)}), make<Await>({}, name(joined))}))};
    for (const Exp* target : thread.targets) {
      const Exp* couldStart = binary(name(handle), BinaryOp::NotEqual, null(handle->type));
      if (!is<Wildcard>(target)) {
        steps.push_back(assign(target, is<OptionType>(target->type) ? typed<Some>(target->type, couldStart)
                                                                    : cast(couldStart, target->type)));
      }
    }
    return block(steps);
  }

  const Stmt* replace(const Code& code) {
    const Code* outer = std::exchange(body, bodies.contains(code.name) ? &code : nullptr);
    const Stmt* translated = descend(code);
    body = outer;
    return translated;
  }

  const Stmt* rewrite(const Loop& loop) {
    return body == nullptr ? &loop : with(loop, &Loop::body, block({checkpoint(), splice(statementsOf(loop.body))}));
  }

  /// A code may be called from either side, so there the runtime finds out which thread it is on.
  const Stmt* rewrite(const Atomic& atomic) {
    const Exp* thread = body != nullptr ? self() : nameInC(*this, "ceu_thread_current");
    const Stmt* inner = holds<Interrupt>(&program()) ? &atomic : atomic.body;
    return block({runC(*this, "ceu_thread_lock", {thread}),
                  make<Finalize>(block({runC(*this, "ceu_thread_unlock", {thread})})),
                  body != nullptr ? checkpoint() : nullptr, inner});
  }

  const Exp* self() { return name(the<Parameter>(body->parameters.front()).name); }
  const Stmt* checkpoint() {
    return ifThen(callC(*this, boolType(), "ceu_thread_must_stop", {self()}), {make<Escape>(body->label)});
  }

  llvm::DenseSet<const Symbol*> bodies;
  /// The one that is being translated, if any.
  const Code* body = nullptr;
  Symbol* joined = nullptr;
  unsigned started = 0;
};

} // namespace

CEU_PASS(LowerThreads, "lower-threads", "Turns a thread into calls that start it, and a wait until it is joined.");

} // namespace ceuc
