// drop-unused: Low -> Low
//
//   var u8 turns; turns = 0;
//   loop do                            loop do
//       turns = turns + 1;      ==>        F(a);
//       F(a, turns);                   end
//   end                                                  // if `F` never reads its second parameter
//
// Marks what the entries need, and drops the rest. A store needs its operands only if its target is needed, and a call
// an argument only if the parameter is, so a variable that feeds only itself goes too.
//
// A record keeps all its fields if C knows it or its size is asked for, and its first if a pointer to it is cast.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/needs.hpp"

#include <optional>

namespace ceuc {
namespace {

using namespace tune;

struct DropUnused : Pass<Low> {
  using Pass::Pass;

  void enter(const Program& program) { needs.emplace(compilation, program); }

  const Stmt* replace(const Var& var) { return needs->has(var.name) ? &var : dropped("variables"); }
  const Stmt* replace(const Record& record) { return needs->has(record.name) ? descend(record) : dropped("records"); }
  const Stmt* replace(const Function& function) {
    return needs->has(function.name) ? descend(function) : dropped("functions");
  }
  const Part* replace(const Parameter& parameter) { return needs->has(parameter.name) ? &parameter : nullptr; }

  const Stmt* replace(const Assign& store) {
    if (needs->unneededIn(store.target) == nullptr) {
      return descend(store);
    }
    return is<Call>(store.value) ? make<Evaluate>(translate(store.value)) : dropped("stores");
  }

  const Stmt* rewrite(const If& choice) {
    const bool emptied = &choice != &original(choice) && statementsOf(choice.then).empty();
    if (emptied && !statementsOf(choice.otherwise).empty()) {
      return make<If>(negate(choice.test), choice.otherwise);
    }
    return emptied && !hasEffects(choice.test) ? nullptr : &choice;
  }

  const Exp* replace(const Call& call) {
    Exps arguments;
    for (const auto& [parameter, argument] : llvm::zip(needs->function(call.function)->parameters, call.arguments)) {
      if (needs->has(declaredBy(parameter))) {
        arguments.push_back(translate(argument));
      }
    }
    return call.arguments.equals(arguments) ? &call : with(call, &Call::arguments, arguments);
  }

  const Stmt* dropped(llvm::StringRef kind) {
    count(kind);
    return nullptr;
  }

  std::optional<Needs> needs;
};

} // namespace

CEU_PASS(DropUnused, "drop-unused",
         "Drops the functions, variables, parameters, fields and records that nothing needs.");

} // namespace ceuc
