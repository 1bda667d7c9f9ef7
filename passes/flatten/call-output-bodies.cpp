// call-output-bodies: Low -> Low
//
//   on O call body;            var int value = f();
//   r = emit O(f());    ==>    emit O(value); body(value); r = 0;
//
// An output may have a body in Céu. Under C a host's callback may take its place, so it stays apart until now. Here the
// body always runs, after the host has heard of the output.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct CallOutputBodies : Pass<Low> {
  using Pass::Pass;

  void enter(const Program& tree) {
    forEach<Entry>(&tree, [&](const Entry& entry) {
      if (entry.kind == EntryKind::Output) {
        bodies[entry.input] = entry.function;
      }
    });
  }

  /// With no function, the entry only says that the program implements the output itself.
  const Stmt* rewrite(const Entry& entry) {
    return entry.kind == EntryKind::Output ? with(entry, &Entry::function, nullptr) : &entry;
  }

  const Stmt* rewrite(const EmitOutput& emit) {
    Symbol* body = bodies.lookup(emit.output);
    if (body == nullptr) {
      return &emit;
    }
    Exps values;
    for (const Exp* argument : emit.arguments) {
      Symbol* value = freshVariable("value", argument->type);
      hoist(declare(value));
      hoist(assign(value, argument));
      values.push_back(name(value));
    }
    return splice({make<EmitOutput>({}, emit.output, values), make<Evaluate>(make<Call>(body, values)),
                   emit.targets.empty() ? nullptr : assign(emit.targets[0], zero(emit.targets[0]->type))});
  }

  llvm::DenseMap<const Symbol*, Symbol*> bodies;
};

} // namespace

CEU_PASS(CallOutputBodies, "call-output-bodies", "Runs the Céu body of an output wherever that is emitted.");

} // namespace ceuc
