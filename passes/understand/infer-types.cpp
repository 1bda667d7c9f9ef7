// infer-types: Resolved -> Typed
//
//   var& u8 level;                var& u8 level;
//   var int? sum;         ==>     var int? sum;
//   sum = (level + 1) as int;     sum = some((through(level) as int) + 1);
//
// Each expression gets its type, and each step that the source leaves implicit becomes a form: reading through an
// alias, setting an option, converting a number, and C's promotion of operands. A text dump hides those steps, unless
// `--dump-show=types` asks for them. Forms that the parser could not tell apart are told apart by type: `a.b`, `a[i]`,
// `await x`, `x as T`.
//
// The rules are in `typer/`, one for each form, and a plugin adds its own in the same way: see `ceuc/typing.hpp`.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"
#include "passes/understand/typer/typer.hpp"

namespace ceuc {
namespace {

struct InferTypes : Pass<Resolved, Typed> {
  using Pass::Pass;
  using Absorbed = Forms<Member, SizeOfValue>;

  const Stmt* replace(const Program& whole) {
    TypingState state(compilation, whole);
    return Typer(compilation, state).statement(&whole);
  }
};

} // namespace

CEU_PASS(InferTypes, "infer-types", "Gives each expression its type, and writes out each implicit step.");

} // namespace ceuc
