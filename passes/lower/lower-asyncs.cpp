// lower-asyncs: NoDispatch -> NoAsyncs
//
//   await async do                do
//       loop do                       SLICE                    // host.async_pending(); await ASYNC;
//           BODY                      loop do BODY SLICE end
//       end                ==>        emit KEY(3); SLICE
//       emit KEY(3);                  advance 1000000;
//       emit 1s;                      loop do emit timers; SLICE if not due then break; end end
//   end                           end
//
// The host sends the input ASYNC when it has nothing else to do, so each occurrence is a round, and the rules of any
// broadcast give the order of the slices. Relies on desugar-continue, so that each iteration ends at the end of its
// body. The loops of a `code/call` are never sliced, wherever it is declared. A paused async loses the round that it
// asked for, so it asks again when it resumes.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

struct LowerAsyncs : Pass<NoDispatch, NoAsyncs> {
  using Pass::Pass;

  bool inAsync = false;
  bool pausable = false;

  const Stmt* replace(const Program& whole) { return holds<Async>(&whole) ? descend(whole) : &whole; }

  const Stmt* replace(const Async& async) {
    const llvm::SaveAndRestore inside(inAsync, true);
    const Stmt* body = translate(async.body);
    const Stmt* onResume = pausable ? make<Finalize>(nullptr, {}, {}, nullptr, block({askForRound()})) : nullptr;
    return make<Do>({}, async.label, block({onResume, endSlice(), splice(statementsOf(body))}));
  }

  const Stmt* replace(const Code& code) {
    const llvm::SaveAndRestore outside(inAsync, false);
    const llvm::SaveAndRestore anywhere(pausable, holds<PauseIf>(&program()));
    return descend(code);
  }

  const Stmt* replace(const PauseIf& pause) {
    const llvm::SaveAndRestore inside(pausable, true);
    return descend(pause);
  }

  const Stmt* rewrite(const Loop& loop) { return sliced(loop); }
  const Stmt* rewrite(const PoolLoop& loop) { return sliced(loop); }
  const Stmt* rewrite(const EmitInput& emit) {
    if (!inAsync) {
      return &emit;
    }
    return splice({&emit, endSlice()});
  }

  const Stmt* rewrite(const EmitTime& emit) {
    Symbol* label = freshLabel("");
    const Stmt* finish = ifThen(negate(make<TimerDue>()), {make<Break>(label)});
    return splice({make<AdvanceTime>(lower::microsecondsOf(*this, the<Duration>(emit.duration))),
                   make<Loop>(label, block({make<RunTimers>(), endSlice(), finish}))});
  }

  template <class AnyLoop> const Stmt* sliced(const AnyLoop& loop) {
    return inAsync ? with(loop, &AnyLoop::body, block({splice(statementsOf(loop.body)), endSlice()})) : &loop;
  }

  const Stmt* askForRound() { return make<Evaluate>(make<HostCall>(HostOp::AsyncPending)); }
  const Stmt* endSlice() { return splice({askForRound(), make<Await>({}, make<Round>())}); }
};

} // namespace

CEU_PASS(LowerAsyncs, "lower-asyncs", "Cuts each async into slices, between which it awaits a hidden input.");

} // namespace ceuc
