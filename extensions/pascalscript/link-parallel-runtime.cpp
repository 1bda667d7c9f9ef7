// link-parallel-runtime: Low -> Low
//
//                                     native/pos do ... end       // runtime/c/parallel.c
//   trap "out of bounds";     ==>     _ceu_parallel_settle();
//                                     trap "out of bounds";
//
// A thread that meets a runtime error first waits until all earlier turns have run. So the error that the program
// reports is that of the first turn that has one, as if it had run in order.
// A program with no parallel loop stays as it is.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/system.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

struct LinkParallelRuntime : Pass<Low> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) {
    const auto isChunk = [](const Stmt* each) {
      return is<Export>(each) && the<Export>(each).name.startswith(pascalscript::chunkPrefix);
    };
    if (llvm::none_of(statementsOf(whole.body), isChunk)) {
      return &whole;
    }
    addGlobal(make<NativeBlock>(NativePlace::Pos, embedded("c/parallel.c")));
    return descend(whole);
  }

  const Stmt* rewrite(const Trap& trap) {
    const Exp* settle = typed<NativeName>(make<NativeType>(), "ceu_parallel_settle", NativeMode::Nohold);
    return splice({make<Evaluate>(typed<NativeCall>(noneType(), settle)), &trap});
  }
};

} // namespace

CEU_PASS(LinkParallelRuntime, "link-parallel-runtime",
         "Adds the threads of parallel loops, which fail in the order of their turns.");

} // namespace ceuc
