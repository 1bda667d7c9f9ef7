// desugar-block-values: NoLock -> NoBlockValues
//
//   x = do                     do
//       ...                        ...
//       escape V;       ==>        x = V; escape;
//       ...                        ...
//   end                            trap "reached end ...";
//                              end
//
// The same goes for `x = await async do ... end`. The value is stored before the escape runs any finalizer. The trap
// is left out where the end cannot be reached, and for an option, which then keeps its value. The program, and a code
// that has a result or must never end, get such a trap too.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"
#include "passes/desugar/convert.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

using namespace desugar;

struct DesugarBlockValues : Pass<NoLock, NoBlockValues> {
  using Pass::Pass;

  void enter(const Do& block) { noteTarget(block.label, block.targets); }
  void enter(const Async& async) { noteTarget(async.label, async.targets); }
  void enter(const Break& jump) { aimedAt.insert(jump.label); }

  const Stmt* rewrite(const Escape& escape) {
    aimedAt.insert(escape.label);
    const Exp* target = targets.lookup(escape.label);
    if (target == nullptr || escape.value == nullptr) {
      return &escape;
    }
    return splice({assignConverted(*this, target, escape.value), make<Escape>(escape.label)});
  }

  const Stmt* rewrite(const Do& block) { return withoutTargets(block, "a `do`"); }
  const Stmt* rewrite(const Async& async) { return withoutTargets(async, "an `async`"); }

  const Stmt* rewrite(const Code& code) {
    if (code.body == nullptr || is<NoneType>(code.type)) {
      return &code;
    }
    const char* why = is<NeverType>(code.type) ? "`, which must never end" : "` with no `escape`";
    return guarded(code, "reached end of `" + code.name->name + why);
  }

  const Stmt* rewrite(const Program& program) {
    return guarded(program, "reached end of the program with no `escape`");
  }

  void noteTarget(Symbol* label, List<Exp> all) {
    if (!all.empty()) {
      targets[label] = all.front();
    }
  }

  template <class F> const Stmt* withoutTargets(const F& node, llvm::StringRef what) {
    if (node.targets.empty()) {
      return &node;
    }
    const F* bare = with(node, &F::targets, {});
    const Type* type = node.targets.front()->type;
    const auto* handle = as<HandleType>(type);
    if (is<OptionType>(type) || (handle != nullptr && handle->optional)) {
      return bare;
    }
    return guarded(*bare, "reached end of " + what + " that must give a value");
  }

  template <class F> const Stmt* guarded(const F& node, const llvm::Twine& message) {
    if (!reachesEnd(node.body)) {
      return &node;
    }
    const Stmt* trap = make<Trap>(text(message));
    return with(node, &F::body, block({splice(statementsOf(node.body)), trap}));
  }

  /// True when in doubt.
  bool reachesEnd(const Stmt* statement) const {
    if (const auto* inner = as<Block>(statement)) {
      return inner->statements.empty() || reachesEnd(inner->statements.back());
    }
    if (const auto* choice = as<If>(statement)) {
      return choice->otherwise == nullptr || reachesEnd(choice->then) || reachesEnd(choice->otherwise);
    }
    if (const auto* loop = as<Loop>(statement)) {
      return aimedAt.contains(loop->label);
    }
    if (const auto* inner = as<Do>(statement)) {
      return aimedAt.contains(inner->label) || reachesEnd(inner->body);
    }
    return !statement->form->has(Jumps);
  }

  llvm::DenseMap<const Symbol*, const Exp*> targets;
  llvm::DenseSet<const Symbol*> aimedAt;
};

} // namespace

CEU_PASS(DesugarBlockValues, "desugar-block-values",
         "Stores the value of each escape, and traps at an end that must not be reached.");

} // namespace ceuc
