#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::control {
namespace {

/// The code that a tenant runs when it ends, if any.
const Stmt* finalizerOf(const Node& node) {
  if (const auto* finalize = as<Finalize>(&node)) {
    return finalize->body;
  }
  const auto* place = as<Place>(&node);
  return place != nullptr ? place->sweep : nullptr;
}

bool holdsWakingFinalizer(const Node* tree) {
  bool found = false;
  walk(tree, formSet<Finalize, Place>(), [&](const Node& node) {
    found = found || wakes(finalizerOf(node));
    return !found && wakes(&node);
  });
  return found;
}

} // namespace

bool fallsThrough(const Stmt* statement) {
  if (is<Block, Splice>(statement)) {
    const List<Stmt> statements = statementsOf(statement);
    return statements.empty() || fallsThrough(statements.back());
  }
  if (const auto* choice = as<If>(statement)) {
    return fallsThrough(choice->otherwise) || fallsThrough(choice->then);
  }
  if (const auto* region = as<Region>(statement)) {
    return fallsThrough(region->body);
  }
  return statement == nullptr || !statement->form->has(Jumps);
}

const Program* withMain(Builder& builder, const Program& program, List<Stmt> declarations, const Stmt* main) {
  const List<Stmt> before = statementsOf(program.body).drop_back();
  Stmts statements(before.begin(), before.end());
  llvm::append_range(statements, declarations);
  statements.push_back(main);
  return builder.with(program, &Program::body, builder.block(statements));
}

Symbol* processOf(const Type* type) {
  const auto* pointer = as<PointerType>(type);
  return the<InstanceType>(pointer != nullptr ? pointer->target : type).process;
}

Loudness::Loudness(const Program& program) : any(holdsWakingFinalizer(&program)) {
  if (!any) {
    return;
  }
  llvm::DenseMap<const Symbol*, llvm::SmallVector<const Symbol*, 2>> owners;
  llvm::SmallVector<const Symbol*> work;
  forEach<Process>(&program, [&](const Process& process) {
    forEach<Anchor>(&process, [&](const Anchor& it) { owners[processOf(it.instance->type)].push_back(process.name); });
    forEach<Abort>(&process, [&](const Abort& it) { owners[processOf(it.instance->type)].push_back(process.name); });
    if (holdsWakingFinalizer(&process)) {
      work.push_back(process.name);
    }
  });
  while (!work.empty()) {
    const Symbol* process = work.pop_back_val();
    if (loudProcesses.insert(process).second) {
      llvm::append_range(work, owners.lookup(process));
    }
  }
}

bool Loudness::ofFinalizer(const Stmt* body) const {
  bool loud = wakes(body);
  forEach<Abort>(body, [&](const Abort& abort) { loud = loud || ofProcess(processOf(abort.instance->type)); });
  return loud;
}

bool Loudness::ofRegion(const Node* tree) {
  if (!any || !holdsTenant(tree)) {
    return false;
  }
  if (const auto* anchor = as<Anchor>(tree)) {
    return ofProcess(processOf(anchor->instance->type));
  }
  if (isTenant(tree)) {
    return ofFinalizer(finalizerOf(*tree));
  }
  if (const auto known = regions.find(tree); known != regions.end()) {
    return known->second;
  }
  bool loud = false;
  forEachChild(*tree, [&](const Node& child) { loud = loud || ofRegion(&child); });
  regions[tree] = loud;
  return loud;
}

} // namespace ceuc::control
