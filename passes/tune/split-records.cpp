// split-records: Low -> Low
//
//   var Vector_8_int v;                var u8 v_len; var int[8] v_items;
//   v.len = 0;                  ==>    v_len = 0;
//   v.items[i] = x;                    v_items[i] = x;
//
// It applies to a variable of a struct type that is never passed or copied, and of which no address is taken. The
// numbers in it can then be tracked like any other, and WebAssembly keeps them in locals, not in memory.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/usage.hpp"

namespace ceuc {
namespace {

using namespace tune;

struct SplitRecords : Pass<Low> {
  using Pass::Pass;

  const Stmt* replace(const Program& program) {
    if (!holds<Record>(&program)) {
      return &program;
    }
    records = declarationsOf<Record>(&program);
    llvm::SmallVector<const Symbol*> candidates;
    walk(&program, formSet<Var, Record>(), [&](const Node& node) {
      if (const auto* var = as<Var>(&node); var != nullptr && structOf(var->type) != nullptr) {
        candidates.push_back(var->name);
      }
      return false;
    });
    // The quick look often leaves nothing for the thorough one.
    for (const Usage::Detail detail : {Usage::Detail::Escapes, Usage::Detail::Counts}) {
      if (!candidates.empty()) {
        const Usage usage(compilation, program, detail);
        llvm::erase_if(candidates,
                       [&](const Symbol* variable) { return usage[variable].escapes || usage[variable].usedWhole; });
      }
    }
    llvm::for_each(candidates, [&](const Symbol* variable) { split(*variable); });
    return parts.empty() ? &program : descend(program);
  }

  const Record* structOf(const Type* type) const {
    const Record* record = is<RecordType>(type) ? records.lookup(the<RecordType>(type).record) : nullptr;
    return record != nullptr && record->kind == RecordKind::Struct ? record : nullptr;
  }

  void split(const Symbol& variable) {
    count("variables");
    auto& own = parts[&variable];
    for (const Stmt* member : structOf(variable.type)->fields) {
      const Symbol* field = declaredBy(member);
      own.push_back(freshVariable(variable.name + "_" + field->name, field->type));
      own.back()->loc = variable.loc;
      own.back()->generated = variable.generated;
      own.back()->internal = variable.internal;
      partFor[{&variable, field}] = own.back();
    }
  }

  const Stmt* replace(const Var& var) {
    return forParts(var, var.name, [&](Symbol* part) { return declare(part); });
  }

  const Stmt* replace(const Assign& store) {
    return forParts(store, variableOf(store.target), [&](Symbol* part) { return assign(part, zero(part->type)); });
  }

  template <class F> const Stmt* forParts(const F& node, Symbol* whole, llvm::function_ref<const Stmt*(Symbol*)> each) {
    const auto found = parts.find(whole);
    if (found == parts.end()) {
      return descend(node);
    }
    Stmts statements;
    llvm::transform(found->second, std::back_inserter(statements), each);
    return splice(statements);
  }

  const Exp* replace(const Field& access) {
    Symbol* part = partFor.lookup({variableOf(access.base), access.field});
    return part != nullptr ? name(part) : descend(access);
  }

  llvm::DenseMap<const Symbol*, const Record*> records;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<Symbol*, 4>> parts;
  llvm::DenseMap<std::pair<const Symbol*, const Symbol*>, Symbol*> partFor;
};

} // namespace

CEU_PASS(SplitRecords, "split-records",
         "Gives each field of a record a variable of its own, where nothing needs the whole.");

} // namespace ceuc
