// overlap-frames: ExplicitAborts -> ExplicitAborts
//
//   do var u8[64] request; ... end            union Scopes with var u8[64] request; var u8[64] reply; end
//   do var u8[64] reply; ... end       ==>    var Scopes shared;
//                                             do ... shared.request ... end
//                                             do ... shared.reply ... end
//
// Statements in sequence, and the arms of an `if`, are never alive together, so the variables that they would put in
// the frame share its room. The branches of a `par` do not. What the scheduler or another process may look at after
// its block has ended stays apart: events, instances, pools, public fields and the variables of finalizers.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/lifetimes.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

#include <optional>
#include <vector>

namespace ceuc {
namespace {

using namespace control;

/// What some code keeps in the frame: all of `variables`, and one alternative of each choice.
struct Needs {
  llvm::SmallVector<Symbol*, 2> variables;
  std::vector<std::vector<Needs>> choices;

  bool empty() const { return variables.empty() && choices.empty(); }
  void add(Needs other) {
    llvm::append_range(variables, other.variables);
    std::move(other.choices.begin(), other.choices.end(), std::back_inserter(choices));
  }
};

struct OverlapFrames : Pass<ExplicitAborts> {
  using Pass::Pass;

  void enter(const Program& program) {
    contents.emplace(program);
    movable = findLastingVariables(program, *contents);
    forEach<InstanceVar>(&program, [&](const InstanceVar& member) { movable.erase(member.variable); });
  }

  const Stmt* replace(const Function& function) { return &function; }

  const Stmt* replace(const Trail& trail) {
    if (inRoot) {
      return descend(trail);
    }
    Stmts unions;
    for (const std::vector<Needs>& choice : needsOf(trail).choices) {
      Symbol* shared = freshVariable("shared", nullptr);
      unions.push_back(make<Var>(shared, unionOf(choice, {shared})));
    }
    if (unions.empty()) {
      return &trail;
    }
    inRoot = true;
    const Stmt* body = translate(trail.body);
    inRoot = false;
    return make<Trail>(trail.name, block({splice(unions), splice(statementsOf(body))}));
  }

  const Stmt* replace(const Var& var) { return paths.count(var.name) != 0 ? splice({}) : &var; }

  const Exp* replace(const Name& variable) {
    const auto found = paths.find(variable.symbol);
    if (found == paths.end()) {
      return &variable;
    }
    const Exp* location = name(found->second.front());
    for (Symbol* member : llvm::drop_begin(found->second)) {
      location = field(location, member);
    }
    return location;
  }

private:
  /// A variable, and the fields to select from it.
  using Path = llvm::SmallVector<Symbol*, 4>;

  Needs needsOf(const Node& statement) {
    Needs needs;
    std::vector<Needs> parts;
    forEachChild(statement, [&](const Node& child) {
      if (const auto* var = as<Var>(&child)) {
        if (movable.contains(var->name) && !contents->isScheduled(var->type) && !holds<NativeType>(var)) {
          needs.variables.push_back(var->name);
        }
      } else if (holds<Var>(&child) && !isTenant(&child)) {
        if (Needs part = needsOf(child); !part.empty()) {
          parts.push_back(std::move(part));
        }
      }
    });
    if (parts.size() > 1 && !is<Par>(&statement)) {
      needs.choices.push_back(std::move(parts));
    } else {
      llvm::for_each(parts, [&](Needs& part) { needs.add(std::move(part)); });
    }
    return needs;
  }

  const Type* unionOf(llvm::ArrayRef<Needs> choice, const Path& path) {
    Stmts fields;
    for (const Needs& part : choice) {
      const bool single = part.variables.size() + part.choices.size() == 1;
      const auto inStruct = [&](const Path& inner) {
        return record("Scope", RecordKind::Struct, fieldsOf(part, inner));
      };
      fields.push_back(single ? splice(fieldsOf(part, path)) : nested("scope", path, inStruct));
    }
    return record("Scopes", RecordKind::Union, fields);
  }

  Stmts fieldsOf(const Needs& needs, const Path& path) {
    Stmts fields;
    for (Symbol* variable : needs.variables) {
      count("variables overlapped");
      fields.push_back(nested(variable->name, path, [&](const Path& whole) {
        paths[variable] = whole;
        return variable->type;
      }));
    }
    for (const std::vector<Needs>& choice : needs.choices) {
      fields.push_back(nested("shared", path, [&](const Path& inner) { return unionOf(choice, inner); }));
    }
    return fields;
  }

  /// Declares a field, whose type is made knowing the path to it.
  const Stmt* nested(llvm::StringRef spelling, Path path, llvm::function_ref<const Type*(const Path&)> typeAt) {
    path.push_back(fresh(spelling, SymbolKind::Field));
    return make<Var>(path.back(), typeAt(path));
  }

  const Type* record(llvm::StringRef spelling, RecordKind kind, List<Stmt> fields) {
    Symbol* symbol = fresh(spelling, SymbolKind::Record);
    addGlobal(make<Record>(symbol, kind, fields));
    return make<RecordType>(symbol);
  }

  std::optional<Contents> contents;
  llvm::DenseSet<const Symbol*> movable;
  llvm::DenseMap<const Symbol*, Path> paths;
  bool inRoot = false;
};

} // namespace

CEU_PASS(OverlapFrames, "overlap-frames", "Lets blocks that are never alive together share their room in the frame.");

} // namespace ceuc
