// propagate-copies: Low -> Low
//
//   var Vector&& v = &&samples;
//   var int n = size;                   ==>    samples.len = size;
//   v:len = n;
//
// A local that is assigned once, in the block that declares it, is replaced by its value if that cannot change while
// it lives: a literal, such a local or an unassigned parameter, or an address made from those. So is a parameter to
// which every call passes one literal or the address of one global, and a global that nothing assigns is zero.
//
// What was reached through a pointer is then named directly, and so can be split and tracked by the passes that follow.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/usage.hpp"

#include <llvm/ADT/DenseSet.h>
#include <optional>

namespace ceuc {
namespace {

using namespace tune;

struct PropagateCopies : Pass<Low> {
  using Pass::Pass;

  void enter(const Program& program) {
    usage.emplace(compilation, program, Usage::Detail::Counts);
    findCommonArguments(program);
  }

  void enter(const Function& function) {
    for (const Part* parameter : function.parameters) {
      if (isWritten(declaredBy(parameter), 0)) {
        steady.insert(declaredBy(parameter));
      }
    }
  }

  const Stmt* replace(const Block& whole) {
    llvm::SmallDenseSet<const Symbol*, 8> declared;
    Stmts statements;
    for (const Stmt* statement : whole.statements) {
      if (is<Var>(statement) && isWritten(declaredBy(statement), 1)) {
        declared.insert(declaredBy(statement));
      }
      statement = translate(statement);
      const auto* store = as<Assign>(statement);
      Symbol* variable = store != nullptr ? variableOf(store->target) : nullptr;
      if (variable != nullptr && declared.contains(variable)) {
        if (isSteady(store->value) && same(store->value->type, variable->type)) {
          values[variable] = store->value;
          count("copies");
          continue;
        }
        steady.insert(variable);
      }
      statements.push_back(statement);
    }
    llvm::erase_if(statements, [&](const Stmt* statement) {
      return is<Var>(statement) && values.count(declaredBy(statement)) != 0;
    });
    return whole.statements.equals(statements) ? &whole : block(statements);
  }

  const Exp* replace(const Name& variable) {
    if (const Exp* value = values.lookup(variable.symbol)) {
      return value;
    }
    const Usage::Facts& facts = (*usage)[variable.symbol];
    const bool staysZero = facts.global && facts.writes == 0 && !facts.escapes;
    return staysZero && is<NumberType, BoolType, PointerType>(variable.type) ? zero(variable.type) : &variable;
  }

  const Exp* rewrite(const Deref& target) { return is<AddressOf>(target.pointer) ? deref(target.pointer) : &target; }
  const Exp* rewrite(const AddressOf& address) {
    return is<Deref>(address.location) ? addressOf(address.location) : &address;
  }

  bool isWritten(const Symbol* variable, unsigned times) const {
    return usage->isPrivateLocal(variable) && (*usage)[variable].writes == times;
  }

  bool isSteady(const Exp* value) const {
    if (const auto* address = as<AddressOf>(value)) {
      const Exp* place = withoutFields(address->location);
      return is<Name>(place) || (is<Deref>(place) && isSteady(the<Deref>(place).pointer));
    }
    return is<IntLiteral, RealLiteral, BoolLiteral, Null>(value) || steady.contains(variableOf(value));
  }

  bool isConstant(const Exp* value) const {
    const Exp* place = is<AddressOf>(value) ? withoutFields(the<AddressOf>(value).location) : nullptr;
    return is<Name>(place) ? (*usage)[variableOf(place)].global : is<IntLiteral, BoolLiteral, Null>(value);
  }

  /// A parameter is often just handed on, so a constant flows through any number of calls.
  void findCommonArguments(const Program& program) {
    const auto functions = declarationsOf<Function>(&program);
    llvm::DenseMap<const Symbol*, llvm::SmallVector<const Symbol*, 2>> handedTo;
    llvm::DenseSet<const Symbol*> parameters;
    for (const auto& entry : functions) {
      for (const Part* parameter : entry.second->parameters) {
        parameters.insert(declaredBy(parameter));
      }
    }
    llvm::SmallVector<std::pair<const Symbol*, const Exp*>> arrivals;
    walk(&program, formSet<Call, FunctionAddress, Entry, Export>(), [&](const Node& use) {
      forEachSymbol(use, [&](const Symbol* symbol, Shape /*shape*/) {
        const Function* callee = functions.lookup(symbol);
        for (size_t i = 0; callee != nullptr && i < callee->parameters.size(); ++i) {
          const Symbol* parameter = declaredBy(callee->parameters[i]);
          const Exp* argument = is<Call>(&use) && isWritten(parameter, 0) ? the<Call>(&use).arguments[i] : nullptr;
          if (parameters.contains(variableOf(argument))) {
            handedTo[variableOf(argument)].push_back(parameter);
          } else {
            arrivals.emplace_back(parameter, isConstant(argument) ? argument : nullptr);
          }
        }
      });
      return true;
    });
    // Null stands for several values.
    while (!arrivals.empty()) {
      const auto [parameter, value] = arrivals.pop_back_val();
      const auto [known, isNew] = values.try_emplace(parameter, value);
      if (!isNew && (known->second == nullptr || same(known->second, value))) {
        continue;
      }
      known->second = isNew ? value : nullptr;
      for (const Symbol* next : handedTo.lookup(parameter)) {
        arrivals.emplace_back(next, known->second);
      }
    }
  }

  std::optional<Usage> usage;
  /// The variables that have one value as long as they live.
  llvm::DenseSet<const Symbol*> steady;
  llvm::DenseMap<const Symbol*, const Exp*> values;
};

} // namespace

CEU_PASS(PropagateCopies, "propagate-copies",
         "Replaces a variable that only stands for a constant, an address or another variable.");

} // namespace ceuc
