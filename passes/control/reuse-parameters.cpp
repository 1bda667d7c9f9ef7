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
#include "passes/control/parameters.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using namespace control;

struct ReuseParameters : Pass<ExplicitAborts> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    forEach<Process>(&program, [&](const Process& process) { findCopies(process); });
    if (originals.empty()) {
      return &program;
    }
    const Changes changes(program);
    for (const auto& [copy, parameter] : Originals(originals)) {
      if (changes.of(copy) != 1 || changes.of(parameter) != 0) {
        originals.erase(copy);
      }
    }
    count("copies dropped", originals.size());
    return descend(program);
  }

  const Stmt* replace(const Var& var) { return originals.count(var.name) != 0 ? splice({}) : &var; }
  const Stmt* replace(const Assign& store) {
    return originals.count(variableAt(store.target)) != 0 ? splice({}) : descend(store);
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
