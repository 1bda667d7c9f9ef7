// desugar-lock: NoWatching -> NoLock
//
//                          do
//                              loop do
//                                  if not l.is_locked then break; end
//                                  await l.ok_unlocked;
//   lock l do                  end
//       BODY        ==>        l.is_locked = true;
//   end                        do finalize with
//                                  l.is_locked = false;
//                                  emit l.ok_unlocked;
//                              end
//                              BODY
//                          end
//
// All who wait wake on the emit, by position, and the first takes the lock before the others test it. So the next
// holder is not the one that has waited longest. A lock such as `locks[i]` is found once, and named by an alias.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct DesugarLock : Pass<NoWatching, NoLock> {
  using Pass::Pass;

  void enter(const Data& data) {
    if (data.name->name == "Lock" && flag == nullptr) {
      flag = declaredBy(data.fields[0]);
      released = declaredBy(data.fields[1]);
      if (is<EventType>(flag->type)) {
        std::swap(flag, released);
      }
    }
  }

  const Stmt* rewrite(const Lock& statement) {
    Stmts steps;
    const Exp* lock = statement.lock;
    if (holds<Index, Deref, Unwrap>(lock)) {
      Symbol* alias = freshVariable("lock", make<AliasType>(lock->type));
      steps = {declare(alias), assign(alias, typed<AliasOf>(alias->type, lock))};
      lock = make<Through>(name(alias));
    }
    const Exp* isLocked = field(lock, flag);
    const Exp* unlocked = field(lock, released);
    Symbol* label = freshLabel("lock");
    const Stmt* take = ifThen(negate(isLocked), {make<Break>(label)});
    steps.push_back(make<Loop>(label, block({take, make<Await>({}, unlocked)})));
    steps.push_back(assign(isLocked, boolean(true)));
    steps.push_back(make<Finalize>(block({assign(isLocked, boolean(false)), make<Emit>(unlocked)})));
    steps.push_back(splice(statementsOf(statement.body)));
    return block(steps);
  }

  Symbol* flag = nullptr;
  Symbol* released = nullptr;
};

} // namespace

CEU_PASS(DesugarLock, "desugar-lock", "Turns lock into a wait for a flag, and a finalizer that clears it.");

} // namespace ceuc
