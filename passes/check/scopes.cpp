#include "passes/check/scopes.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
inline namespace checks {

void ScopedCheck::declare(const Symbol* variable, unsigned blockDepth) {
  scopes[variable] = {blockDepth, watches.size() > firstOwnWatch ? watches[firstOwnWatch].depth : blockDepth};
}

// The parameters and public fields of a code count as in its outermost block.
const Stmt* ScopedCheck::visitInScope(const Stmt& statement) {
  const llvm::SaveAndRestore<unsigned> inBlock(depth, depth + (is<Block>(&statement) ? 1 : 0));
  const llvm::SaveAndRestore<std::size_t> inRoutine(firstOwnWatch,
                                                    isRoutine(&statement) ? watches.size() : firstOwnWatch);
  if (const auto* variable = as<Var>(&statement); variable != nullptr && !scopeOf(variable->name).isPublic) {
    declare(variable->name, depth);
  } else if (const auto* block = as<Do>(&statement); block != nullptr && !block->targets.empty()) {
    escapes[block->label] = destinationOf(block->targets.front());
  } else if (const auto* watching = as<Watching>(&statement)) {
    visitAll(watching->waits);
    watches.push_back({watching, depth});
    visit(watching->body);
    watches.pop_back();
    return watching;
  } else if (isRoutine(&statement)) {
    forEachChild(statement, [this](const Node& child) {
      if (const Symbol* own = declaredBy(&child)) {
        scopes[own] = {depth + 1, depth + 1, is<Parameter>(&child), is<Var>(&child)};
      }
    });
    if (const auto* code = as<Code>(&statement)) {
      escapes[code->label] = {nullptr, code, depth};
    }
  }
  return visitChildren(statement);
}

void ScopedCheck::onStore(const Stmt& statement,
                          llvm::function_ref<void(const Destination&, const Exp* value)> visit) const {
  if (const auto* assign = as<Assign>(&statement)) {
    visit(destinationOf(assign->target), assign->value);
  } else if (const auto* escape = as<Escape>(&statement); escape != nullptr && escape->value != nullptr) {
    if (const auto found = escapes.find(escape->label); found != escapes.end()) {
      visit(found->second, escape->value);
    }
  }
}

bool ScopedCheck::endsBefore(const Symbol* source, const Destination& destination) const {
  const Scope scope = scopeOf(source);
  return isUsers(source) && scope.sourceDepth > destination.depth &&
         !(scope.isParameter && is<AliasType>(source->type));
}

void ScopedCheck::explainLifetimes(Diagnostic& diagnostic, const Symbol* source, const Destination& destination) const {
  diagnostic.note(source->loc, quoted(source) + " is declared here, and ends with its block");
  if (destination.code != nullptr) {
    diagnostic.note(destination.code->name->loc, "the result outlives the body of " + quoted(destination.code->name));
  } else if (const Symbol* holder = rootVariable(destination.target); isUsers(holder) && holder != source) {
    diagnostic.note(holder->loc, quoted(holder) + " is declared here");
  }
}

bool References::heldBy(const Type* type) {
  if (const auto* vector = as<VectorType>(type)) {
    return heldBy(vector->element);
  }
  const auto* named = as<DataType>(type);
  if (named == nullptr) {
    return is<PointerType>(type) || (aliasesCount && is<AliasType>(type));
  }
  if (const auto [entry, isNew] = known.try_emplace(named->data, false); !isNew) {
    return entry->second;
  }
  bool holdsOne = false;
  for (const Data* data = records.lookup(named->data); data != nullptr; data = records.lookup(data->parent)) {
    for (const Stmt* field : data->fields) {
      holdsOne = holdsOne || (is<Var>(field) && heldBy(the<Var>(field).type));
    }
  }
  return known[named->data] = holdsOne;
}

bool References::countsAsPointer(const Type* type) {
  const auto* native = as<NativeType>(is<VectorType>(type) ? the<VectorType>(type).element : type);
  return native != nullptr ? !native->plain : heldBy(type);
}

} // namespace checks
} // namespace ceuc
