// warn-uninitialized: Typed
//
//   var int last;
//   loop i in [0 -> n[ do last = i; end
//   escape last;         // warning: the loop may not run
//
// Looks in the control flow for a path from a declaration to a read that passes no assignment. It finds what the rule
// of check-initialization lets through, and only warns, as existing programs rely on that rule.
//
// A `par/and` ends only after all its branches, so one of them that assigns is enough.
#include "passes/check/check.hpp"

namespace ceuc {
namespace {

struct WarnUninitialized : StatementCheck {
  using StatementCheck::StatementCheck;

  const Stmt* replace(const Program& program) {
    if (!hasErrors()) {
      const ControlFlow& flow = controlFlowOf(compilation, program);
      Effort effort(flow);
      for (const auto& [symbol, variable] : flow.variables) {
        const auto* declaration = as<Var>(flow.steps[variable.declared].statement);
        if (isUsers(symbol) && declaration != nullptr && needsInitialization(declaration->type) &&
            !variable.reads.empty()) {
          check(flow, symbol, variable, effort);
        }
      }
    }
    return &program;
  }

private:
  void check(const ControlFlow& flow, const Symbol* symbol, const ControlFlow::Variable& variable, Effort& effort) {
    const auto path = flow.search(
        variable.declared, variable.reads.back().step + 1,
        [&](ControlFlow::Index step) { return variable.writeAt(step) == nullptr && effort.spend(); },
        [&](ControlFlow::Index step) { return variable.readAt(step) != nullptr; });
    if (path.empty()) {
      return;
    }
    Diagnostic& found =
        warning(variable.readAt(path.back())->loc, "maybe-uninitialized", quoted(symbol) + " may have no value here");
    found.note(symbol->loc, quoted(symbol) + " is declared here, with no value");
    if (!variable.writes.empty() && variable.writes.front().step < path.back()) {
      found.note(variable.writes.front().name->loc, "this assignment may not have run by then");
    }
  }
};

} // namespace

CEU_PASS(WarnUninitialized, "warn-uninitialized", "Warns of a path that reads a variable before any assignment.");

} // namespace ceuc
