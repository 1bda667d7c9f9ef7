// inline-spawning-calls: NoOuter -> NoOuter
//
//   code/call Add (var int n) -> int do            do/add
//       spawn Task(n) in tasks;                        var int n; n = 3;
//       escape n;                          ==>         spawn Task(n) in tasks;
//   end                                                x = n; escape/add;
//   x = call Add(3);                               end
//
// A spawn or a kill runs other trails, which may abort the caller. A function could not be aborted half way, so such a
// code becomes part of each trail that calls it. Relies on order-operands, which leaves each call a statement, and on
// lower-outer. Where there is no trail to join, as in a recursive code, the call is an error.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace lower;

struct InlineSpawningCalls : Pass<NoOuter> {
  using Pass::Pass;

  llvm::DenseMap<const Symbol*, const Code*> codes;
  /// The `code/call`s that spawn or kill, themselves or through others.
  SymbolSet spawning;
  SymbolSet expanding;
  bool inOutput = false;
  /// The label of the copy that is being made, and the variable for its result.
  Symbol* label = nullptr;
  Symbol* result = nullptr;

  const Stmt* replace(const Program& whole) {
    if (!holds<Spawn, Kill>(&whole) || !holds<CallCode>(&whole)) {
      return &whole;
    }
    codes = declarationsOf<Code>(&whole);
    SymbolGraph callers;
    forEachOwned(&whole, formSet<Spawn, Kill, CallCode>(), [&](const Node& node, Symbol* owner) {
      const Code* code = codes.lookup(owner);
      if (code != nullptr && code->kind == CodeKind::Call && is<CallCode>(&node)) {
        callers[the<CallCode>(&node).code].push_back(owner);
      } else if (code != nullptr && code->kind == CodeKind::Call) {
        spawning.insert(owner);
      }
    });
    spawning = reachable(callers, spawning);
    return spawning.empty() ? &whole : descend(whole);
  }

  const Stmt* replace(const Code& code) { return spawning.contains(code.name) ? splice({}) : descend(code); }

  const Stmt* replace(const OutputBody& implementation) {
    const llvm::SaveAndRestore inside(inOutput, true);
    return descend(implementation);
  }

  const Stmt* replace(const Evaluate& statement) {
    return canExpand(statement.call) ? expand(the<CallCode>(statement.call), nullptr) : descend(statement);
  }

  const Stmt* replace(const Assign& statement) {
    return canExpand(statement.value) ? expand(the<CallCode>(statement.value), statement.target) : descend(statement);
  }

  const Exp* rewrite(const CallCode& call) {
    if (spawning.contains(call.code)) {
      error(call.loc, "nesting", "`" + call.code->name + "` spawns or kills, so it cannot be called from here")
          .note({}, "call it from a trail, and not from itself, an output, native code or the arguments of a spawn");
    }
    return &call;
  }

  const Stmt* rewrite(const Escape& escape) {
    if (escape.label != label || escape.value == nullptr) {
      return &escape;
    }
    return splice({assign(result, escape.value), make<Escape>(label)});
  }

  bool canExpand(const Exp* value) const {
    const auto* call = as<CallCode>(value);
    return call != nullptr && spawning.contains(call->code) && !expanding.contains(call->code) && !inOutput;
  }

  const Stmt* expand(const CallCode& call, const Exp* target) {
    Renaming renaming;
    const Code& code = *codes.lookup(call.code);
    const auto& copy = *clone(*this, make<Do>({}, code.label, block({parametersOf(code), code.body})), renaming);
    const llvm::SaveAndRestore ownLabel(label, copy.label);
    const llvm::SaveAndRestore ownResult(result,
                                         is<NoneType>(code.type) ? nullptr : freshVariable("result", code.type));
    Stmts steps;
    for (size_t i = 0; i < call.arguments.size(); ++i) {
      steps.push_back(define(*this, renaming[declaredBy(code.parameters[i])], translate(call.arguments[i])));
    }
    expanding.insert(call.code);
    steps.push_back(translate(statementsOf(copy.body).back()));
    expanding.erase(call.code);
    return block({result != nullptr ? declare(result) : nullptr, make<Do>({}, label, block(steps)),
                  target != nullptr ? assign(target, name(result)) : nullptr});
  }

  const Stmt* parametersOf(const Code& code) {
    Stmts variables;
    for (const Part* parameter : code.parameters) {
      variables.push_back(declare(declaredBy(parameter)));
    }
    return splice(variables);
  }
};

} // namespace

CEU_PASS(InlineSpawningCalls, "inline-spawning-calls", "Copies each code/call that spawns or kills into its callers.");

} // namespace ceuc
