// warn-dangling: Typed
//
//   var int&& p = &&x;                     watching 1s do
//   loop do                                    var int score = 7;
//       *p = 1;          // warning            best = &score;
//       await 1s;                          end
//   end                                    escape best;      // warning
//
// Warns of a pointer that is live across a yield, and of a reference that is live after the block of what it was bound
// to. Those are what check-pointers and check-lifetimes let through: the way back in a loop, parameters, sources inside
// a `watching`, and aliases in a constructor.
//
// A parameter that points to a native type is spared: that is most often a string, or a resource that C owns.
#include "passes/check/scopes.hpp"

#include <optional>

namespace ceuc {
namespace {

struct WarnDangling : StatementCheck {
  using StatementCheck::StatementCheck;

  const Stmt* replace(const Program& program) {
    if (hasErrors() || !holds<PointerType, NativeType, AliasOf>(&program)) {
      return &program;
    }
    const ControlFlow& flow = controlFlowOf(compilation, program);
    effort.emplace(flow);
    References references(program, false);
    for (const auto& [symbol, variable] : flow.variables) {
      const auto* pointer = as<PointerType>(symbol->type);
      const bool isPointer = is<Var>(flow.steps[variable.declared].statement)
                                 ? references.countsAsPointer(symbol->type)
                                 : pointer != nullptr && !is<NativeType, NoneType>(pointer->target);
      if (isUsers(symbol) && isPointer && effort->spend()) {
        checkYields(flow, symbol);
      }
      if (isUsers(symbol) && is<AliasType, OptionType, DataType>(symbol->type)) {
        checkSources(flow, symbol, variable);
      }
    }
    return &program;
  }

private:
  void checkYields(const ControlFlow& flow, const Symbol* pointer) {
    const Liveness live(flow, pointer);
    effort->spend(live.steps().size());
    for (const auto& [index, read] : live.steps()) {
      const ControlFlow::Step& step = flow.steps[index];
      const auto isPointer = [&](const Exp* target) { return rootVariable(target) == pointer; };
      if (step.kind == ControlFlow::Kind::Resume && llvm::none_of(targetsOf(*step.statement), isPointer)) {
        warning(read->loc, "stale-pointer", quoted(pointer) + " may be used here after a yield, when it may dangle")
            .note(headOf(*step.statement), "other trails run at this " + wordFor(*step.statement))
            .note(pointer->loc, "it is declared here; an alias, `var&`, may cross a yield");
        return;
      }
    }
  }

  void checkSources(const ControlFlow& flow, const Symbol* holder, const ControlFlow::Variable& variable) {
    for (const ControlFlow::Access& write : variable.writes) {
      const auto* assign = as<Assign>(flow.steps[write.step].statement);
      walk(assign != nullptr ? assign->value : nullptr, formSet<AliasOf, CallCode>(), [&](const Node& node) {
        const Symbol* source = is<AliasOf>(&node) ? rootVariable(&the<AliasOf>(&node)) : nullptr;
        if (isUsers(source) && !is<AliasType, HandleType>(source->type)) {
          checkSource(flow, holder, write, source);
        }
        return !is<CallCode>(&node);
      });
    }
  }

  void checkSource(const ControlFlow& flow, const Symbol* holder, const ControlFlow::Access& binding,
                   const Symbol* source) {
    const ControlFlow::Variable& held = flow.variables.find(holder)->second;
    const auto bound = flow.variables.find(source);
    if (bound == flow.variables.end() || bound->second.ended >= held.ended) {
      return;
    }
    const auto path = flow.search(
        binding.step, held.ended,
        [&](ControlFlow::Index step) { return held.writeAt(step) == nullptr && effort->spend(); },
        [&](ControlFlow::Index step) { return step >= bound->second.ended && held.readAt(step) != nullptr; });
    if (!path.empty()) {
      warning(held.readAt(path.back())->loc, "dangling-alias",
              quoted(holder) + " may be used here after " + quoted(source) + " has ended")
          .note(binding.name->loc, "it is bound here")
          .note(source->loc, quoted(source) + " is declared here, and ends with its block");
    }
  }

  std::optional<Effort> effort;
};

} // namespace

CEU_PASS(WarnDangling, "warn-dangling", "Warns of a path that uses a pointer or an alias after it may dangle.");

} // namespace ceuc
