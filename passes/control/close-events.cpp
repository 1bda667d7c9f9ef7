// close-events: Hoisted -> Hoisted
//
//   event int e;       ==>       event int e;
//                                do finalize with close e; end
//
// Only for an event of a process that can be reached from outside, by a pointer or as a public field. A trail may still
// be waiting for it when the instance's storage is freed, and must not stay linked to that.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

struct CloseEvents : Pass<Hoisted> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    if (!holds<NewInstance>(&program)) {
      return &program;
    }
    forEach<InstanceVar>(&program, [&](const InstanceVar& member) { exposed.insert(member.variable); });
    forEach<AddressOf>(&program, [&](const AddressOf& address) {
      if (const auto* variable = as<Name>(address.location)) {
        exposed.insert(variable->symbol);
      }
    });
    return descend(program);
  }

  const Stmt* replace(const Process& process) {
    inProcess = true;
    const Stmt* body = holds<EventType>(process.body) ? translate(process.body) : process.body;
    inProcess = false;
    return body == process.body ? &process : with(process, &Process::body, body);
  }

  const Stmt* replace(const Var& var) {
    if (!inProcess || !is<EventType>(var.type) || !exposed.contains(var.name)) {
      return &var;
    }
    return splice({&var, make<Finalize>(block({make<EventUpkeep>(Upkeep::Close, name(var.name))}))});
  }

private:
  llvm::DenseSet<const Symbol*> exposed;
  bool inProcess = false;
};

} // namespace

CEU_PASS(CloseEvents, "close-events", "Detaches outside waiters from an instance's event when its block ends.");

} // namespace ceuc
