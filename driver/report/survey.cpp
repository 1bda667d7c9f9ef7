#include "driver/report/survey.hpp"

#include "ceuc/languages/schedule.hpp"
#include "driver/report/nesting.hpp"
#include "passes/control/structure.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

namespace ceuc::report_memory {
namespace {

Purpose purposeOfType(const Type* type, const llvm::DenseMap<const Symbol*, const Record*>& records) {
  if (is<TrailType>(type)) {
    return Purpose::Trail;
  }
  if (is<InstanceType>(type)) {
    return Purpose::Instance;
  }
  const auto* record = as<RecordType>(type);
  const auto* array = as<ArrayType>(type);
  const bool isPool = (record != nullptr && holds<PlaceType>(records.lookup(record->record))) ||
                      (array != nullptr && is<InstanceType>(array->element));
  return isPool ? Purpose::Pool : Purpose::Variable;
}

} // namespace

void Survey::observe(const StepResult& result) {
  const Language* from = result.step.pass->from;
  const Language* to = result.step.pass->to;
  if (to == &Split::info) {
    noteFrames(result.after);
  } else if (split && result.step.stage == "Schedule") {
    noteSchedulers(result.after);
  } else if (split && &result.before != &result.after) {
    notePieces(result.before, result.after);
  }
  if (split && to == &NoInstances::info && from != to) {
    Builder builder(compilation);
    emitDepth = deepestEmits(builder, result.after);
    forEach<Record>(&result.after, [&](const Record& record) {
      if (holds<TrailType>(&record)) {
        frames.push_back(record.name);
      }
    });
    complete = true;
  }
}

const Symbol* Survey::ownerOf(const Symbol* global) const {
  const Symbol* owner = owners.lookup(global);
  return owner != nullptr ? owner : global;
}

void Survey::noteFrames(const Program& program) {
  split = true;
  const auto records = declarationsOf<Record>(&program);
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* global = as<Var>(declaration)) {
      purposes[global->name] = purposeOfType(global->type, records);
    }
  }
  forEach<NewInstance>(&program, [&](const NewInstance& made) {
    if (!llvm::is_contained(onHeap, made.process->name)) {
      onHeap.push_back(made.process->name);
    }
  });
}

/// Tuning may cut a record into variables, which are named after it and have its position.
void Survey::notePieces(const Program& before, const Program& after) {
  llvm::StringMap<llvm::SmallVector<const Symbol*, 1>> byName;
  for (const Stmt* declaration : statementsOf(before.body)) {
    if (is<Var>(declaration)) {
      byName[declaredBy(declaration)->name].push_back(declaredBy(declaration));
    }
  }
  for (const Stmt* declaration : statementsOf(after.body)) {
    const Symbol* piece = is<Var>(declaration) ? declaredBy(declaration) : nullptr;
    if (piece == nullptr || !purposes.try_emplace(piece, Purpose::Variable).second) {
      continue;
    }
    for (llvm::StringRef stem = piece->name; stem.contains('_');) {
      stem = stem.rsplit('_').first;
      for (const Symbol* whole : byName.lookup(stem)) {
        if (whole->loc == piece->loc) {
          const Symbol* owner = ownerOf(whole);
          owners[piece] = owner;
        }
      }
    }
  }
}

/// A pass declares what it adds to a trail just after the trail's state.
void Survey::noteSchedulers(const Program& program) {
  const Symbol* trail = nullptr;
  for (const Stmt* declaration : statementsOf(program.body)) {
    const auto* global = as<Var>(declaration);
    if (global == nullptr) {
      trail = nullptr;
      continue;
    }
    const auto [entry, isNew] =
        purposes.try_emplace(global->name, trail != nullptr ? Purpose::Trail : Purpose::Scheduler);
    if (isNew && trail != nullptr) {
      owners[global->name] = trail;
    }
    trail = entry->second == Purpose::Trail ? ownerOf(global->name) : nullptr;
  }
}

} // namespace ceuc::report_memory
