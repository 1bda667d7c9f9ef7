// reuse-parameters: ExplicitAborts -> ExplicitAborts
//
//   process Count with var int n; do            process Count with var int n; do
//       var int limit; limit = n;       ==>         ... i < n ...
//       ... i < limit ...                       end
//   end
//
// A loop evaluates its end once, into a variable, which would take room in every instance. A copy of a parameter is
// needless if neither ever changes: the copy is assigned just once, and the parameter only just before a start.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

const Symbol* variableOf(const Node* location) {
  if (const auto* member = as<InstanceVar>(location)) {
    return member->variable;
  }
  const auto* name = as<Name>(location);
  return name != nullptr ? name->symbol : nullptr;
}

bool starts(const Stmt* statement, const Exp* instance) {
  if (const auto* run = as<Run>(statement)) {
    return is<AddressOf>(instance) && variableOf(the<AddressOf>(instance).location) == run->instance;
  }
  return is<Start>(statement) && same(the<Start>(statement).instance, instance);
}

/// How many places may change each variable. Giving a parameter to an instance that is about to start does not count.
llvm::DenseMap<const Symbol*, int> countChanges(const Program& program) {
  llvm::DenseMap<const Symbol*, int> changes;
  const auto change = [&](List<Exp> locations) {
    llvm::for_each(locations, [&](const Exp* location) { ++changes[variableOf(location)]; });
  };
  forEach<Assign>(&program, [&](const Assign& store) { change(store.target); });
  forEach<AddressOf>(&program, [&](const AddressOf& address) { change(address.location); });
  forEach<Await>(&program, [&](const Await& wait) { change(wait.targets); });
  forEach<AwaitWhen>(&program, [&](const AwaitWhen& wait) { change(wait.targets); });
  forEach<Toggle>(&program, [&](const Toggle& toggle) { change(toggle.targets); });
  forEach<EmitOutput>(&program, [&](const EmitOutput& emit) { change(emit.targets); });
  forEach<NativeCall>(&program, [&](const NativeCall& call) { change(call.arguments); });
  forEach<NativeStatement>(&program, [&](const NativeStatement& code) { change(code.pieces); });
  forEach<NativeExpression>(&program, [&](const NativeExpression& code) { change(code.pieces); });
  forEach<Block>(&program, [&](const Block& scope) {
    const auto* start = llvm::find_if(scope.statements, [](const Stmt* it) { return is<Start, Run>(it); });
    if (start == scope.statements.end()) {
      return;
    }
    for (const Stmt* statement : List<Stmt>(scope.statements.begin(), start)) {
      const auto* field = is<Assign>(statement) ? as<InstanceVar>(the<Assign>(statement).target) : nullptr;
      if (field != nullptr && starts(*start, field->instance)) {
        --changes[field->variable];
      }
    }
  });
  return changes;
}

struct ReuseParameters : Pass<ExplicitAborts> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    forEach<Process>(&program, [&](const Process& process) { findCopies(process); });
    if (originals.empty()) {
      return &program;
    }
    const auto changes = countChanges(program);
    for (const auto& [copy, parameter] : Originals(originals)) {
      if (changes.lookup(copy) != 1 || changes.lookup(parameter) != 0) {
        originals.erase(copy);
      }
    }
    count("copies dropped", originals.size());
    return descend(program);
  }

  const Stmt* replace(const Var& var) { return originals.count(var.name) != 0 ? splice({}) : &var; }
  const Stmt* replace(const Assign& store) {
    return originals.count(variableOf(store.target)) != 0 ? splice({}) : descend(store);
  }
  const Exp* replace(const Name& variable) {
    Symbol* parameter = originals.lookup(variable.symbol);
    return parameter != nullptr ? name(parameter) : &variable;
  }

private:
  using Originals = llvm::DenseMap<const Symbol*, Symbol*>;

  /// Only a generated variable is sure to be assigned before it is read, and to be named by no other process.
  void findCopies(const Process& process) {
    llvm::SmallDenseSet<const Symbol*> fields;
    llvm::for_each(process.fields, [&](const Stmt* field) { fields.insert(declaredBy(field)); });
    forEach<Assign>(process.body, [&](const Assign& store) {
      const auto* copy = as<Name>(store.target);
      const auto* source = as<Name>(store.value);
      if (copy != nullptr && source != nullptr && copy->symbol->generated && !fields.contains(copy->symbol) &&
          fields.contains(source->symbol) && is<NumberType>(copy->type) && same(copy->type, source->type)) {
        originals[copy->symbol] = source->symbol;
      }
    });
  }

  Originals originals;
};

} // namespace

CEU_PASS(ReuseParameters, "reuse-parameters", "Reads a parameter that never changes in place of a copy of it.");

} // namespace ceuc
