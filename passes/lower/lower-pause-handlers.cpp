// lower-pause-handlers: NoAsyncs -> NoPauseHandlers
//
//                                   do finalize with F end
//   do finalize with F              par/or do
//   pause with P                        loop do await pause; P end
//   resume with R          ==>      with
//   end                                 loop do await resume; R end
//   REST                            with
//                                       REST          // of the enclosing block
//                                   end
//
// The handlers wake among ordinary trails, at the position of their statement, so trails are all that they need to be.

#include "ceuc/languages/lower.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

struct LowerPauseHandlers : Pass<NoAsyncs, NoPauseHandlers> {
  using Pass::Pass;

  const Stmt* replace(const Block& whole) {
    if (!holds<Finalize>(&whole)) {
      return &whole;
    }
    const Block* translated = descend(whole);
    return llvm::any_of(translated->statements, hasHandlers) ? nest(translated->statements) : translated;
  }

  static bool hasHandlers(const Stmt* statement) {
    const auto* finalize = as<Finalize>(statement);
    return finalize != nullptr && (finalize->onPause != nullptr || finalize->onResume != nullptr);
  }

  const Stmt* nest(List<Stmt> statements) {
    const List<Stmt> before = statements.take_until(hasHandlers);
    if (before.size() == statements.size()) {
      return block(statements);
    }
    const auto& finalize = the<Finalize>(statements[before.size()]);
    const At position(*this, finalize.loc);
    const Stmts branches{listener(true, finalize.onPause), listener(false, finalize.onResume),
                         nest(statements.drop_front(before.size() + 1))};
    const Stmt* plain = finalize.body != nullptr ? make<Finalize>(finalize.body, finalize.action, finalize.resources)
                                                 : splice(finalize.action);
    return block({splice(before), plain, make<ParOr>(branches)});
  }

  const Stmt* listener(bool paused, const Stmt* handler) {
    if (handler == nullptr) {
      return nullptr;
    }
    const Stmt* wait = make<Await>({}, typed<PauseChange>(make<EventType>(), paused));
    return block({make<Loop>(freshLabel(""), block({wait, splice(statementsOf(handler))}))});
  }
};

} // namespace

CEU_PASS(LowerPauseHandlers, "lower-pause-handlers", "Turns `pause with` and `resume with` into trails that await.");

} // namespace ceuc
