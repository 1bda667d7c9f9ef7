// fold-parameters: ExplicitAborts -> ExplicitAborts
//
//   process Blink with                             process Blink with
//       var int&& level; var int period;               var u8 period;
//   do ... *level ... period ... end        ==>    do ... lamp ... period as int ... end
//   a.level = &&lamp; a.period = 3;                a.period = 3;
//   b.level = &&lamp; b.period = 7;                b.period = 7;
//
// A parameter that never changes needs no room in an instance if every start gives it one literal, or the address of
// one global. An event that was passed by alias is then awaited by name. If the starts give it only small integers, it
// takes the narrowest type that holds them, from which `lower-timers` also sees that a duration is short.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/parameters.hpp"
#include "passes/tune/ranges.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <optional>

namespace ceuc {
namespace {

using namespace control;

struct FoldParameters : Pass<ExplicitAborts> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    if (!holds<Process>(&program)) {
      return &program;
    }
    changes.emplace(program);
    for (const Stmt* declaration : statementsOf(program.body)) {
      if (is<Var>(declaration)) {
        globals.insert(declaredBy(declaration));
      }
    }
    bool changed = false;
    forEach<Process>(&program, [&](const Process& process) {
      for (const Stmt* field : process.fields) {
        Symbol* parameter = declaredBy(field);
        changed |= isSteady(parameter) && (constantIn(parameter) != nullptr || narrow(parameter));
      }
    });
    return changed ? descend(program) : &program;
  }

  const Stmt* replace(const Var& var) {
    if (constants.lookup(var.name) != nullptr) {
      count("constant parameters");
      return splice({});
    }
    Symbol* narrower = narrowed.lookup(var.name);
    return narrower != nullptr ? declare(narrower) : &var;
  }

  const Stmt* replace(const Assign& store) {
    const Symbol* variable = variableAt(store.target);
    if (constants.lookup(variable) != nullptr) {
      return splice({});
    }
    Symbol* narrower = narrowed.lookup(variable);
    if (narrower == nullptr) {
      return descend(store);
    }
    const Exp* target = make<InstanceVar>(translate(the<InstanceVar>(store.target).instance), narrower);
    const Exp* value = translate(store.value);
    return assign(target, is<IntLiteral>(value) ? withType(value, narrower->type) : cast(value, narrower->type));
  }

  const Exp* replace(const Name& variable) {
    if (const Exp* constant = constants.lookup(variable.symbol)) {
      return constant;
    }
    Symbol* narrower = narrowed.lookup(variable.symbol);
    return narrower != nullptr ? cast(name(narrower), variable.type) : &variable;
  }

  const Exp* rewrite(const InstanceVar& member) {
    if (const Exp* constant = constants.lookup(member.variable)) {
      return constant;
    }
    Symbol* narrower = narrowed.lookup(member.variable);
    return narrower != nullptr ? cast(make<InstanceVar>(member.instance, narrower), member.type) : &member;
  }

  const Exp* rewrite(const Deref& target) { return is<AddressOf>(target.pointer) ? deref(target.pointer) : &target; }

private:
  /// A field that a pass has added may be read before any start, and is zero then.
  bool isSteady(const Symbol* variable) const {
    return variable != nullptr && !variable->generated && changes->of(variable) == 0 &&
           !changes->argumentsFor(variable).empty();
  }

  /// The one value of a steady parameter, or null.
  const Exp* constantIn(const Symbol* parameter) {
    if (const auto [known, isNew] = constants.try_emplace(parameter); !isNew) {
      return known->second;
    }
    const Exp* common = nullptr;
    for (const Assign* argument : changes->argumentsFor(parameter)) {
      const Exp* value = constantOf(argument->value);
      if (value == nullptr || !same(value->type, parameter->type) || (common != nullptr && !same(common, value))) {
        return nullptr;
      }
      common = value;
    }
    return constants[parameter] = common;
  }

  const Exp* constantOf(const Exp* value) {
    if (const auto* address = as<AddressOf>(value)) {
      const Exp* place = tune::withoutFields(address->location);
      return is<Name>(place) && globals.contains(variableAt(place)) ? value : nullptr;
    }
    if (is<Name>(value) && isSteady(variableAt(value))) {
      return constantIn(variableAt(value));
    }
    return is<IntLiteral, BoolLiteral>(value) ? value : nullptr;
  }

  bool narrow(const Symbol* parameter) {
    if (!isInteger(parameter->type)) {
      return false;
    }
    for (const Number number : {Number::U8, Number::S8, Number::U16, Number::S16}) {
      const auto fits = [&](const Assign* argument) {
        return same(argument->value->type, parameter->type) &&
               tune::rangeOf(argument->value).isWithin(tune::rangeOf(numberType(number)));
      };
      if (bitsOf(number) < bitsOf(the<NumberType>(parameter->type).number) &&
          llvm::all_of(changes->argumentsFor(parameter), fits)) {
        const At at(*this, parameter->loc);
        narrowed[parameter] = symbol(parameter->name, parameter->kind, numberType(number));
        count("narrowed parameters");
        return true;
      }
    }
    return false;
  }

  std::optional<Changes> changes;
  llvm::DenseSet<const Symbol*> globals;
  /// Null for a parameter that has several values.
  llvm::DenseMap<const Symbol*, const Exp*> constants;
  llvm::DenseMap<const Symbol*, Symbol*> narrowed;
};

} // namespace

CEU_PASS(FoldParameters, "fold-parameters",
         "Replaces a parameter that is always one constant, and narrows one that is always small.");

} // namespace ceuc
