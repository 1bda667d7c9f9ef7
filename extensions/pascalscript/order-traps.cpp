// order-traps: Low -> Low
//
//   trap "out of bounds";     ==>     _ceu_parallel_settle();
//                                     trap "out of bounds";
//
// A thread that meets a runtime error first waits until all earlier turns have run. So the error that the program
// reports is that of the first turn that has one, as if it had run in order.
// A program with no parallel loop stays as it is.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

struct OrderTraps : Pass<Low> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) {
    const auto isRuntime = [](const Stmt* each) {
      return is<NativeBlock>(each) && the<NativeBlock>(each).code == embedded("c/parallel.c");
    };
    return llvm::any_of(statementsOf(whole.body), isRuntime) ? descend(whole) : &whole;
  }

  const Stmt* rewrite(const Trap& trap) {
    const Exp* settle = typed<NativeName>(make<NativeType>(), "ceu_parallel_settle", NativeMode::Nohold);
    return splice({make<Evaluate>(typed<NativeCall>(noneType(), settle)), &trap});
  }
};

} // namespace

CEU_PASS(OrderTraps, "order-traps", "Makes a thread of a parallel loop wait for earlier turns before it fails.");

} // namespace ceuc
