#include "passes/tune/needs.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/control.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::tune {

Needs::Needs(const Compilation& compilation, const Program& program)
    : needed(compilation.symbolCount), pinned(compilation.symbolCount) {
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* function = as<Function>(declaration)) {
      functions[function->name] = function;
      waiting[function->name].append({function->type, function->body});
    } else if (const auto* record = as<Record>(declaration)) {
      records[record->name] = record;
    }
  }
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* record = as<Record>(declaration);
        record != nullptr && !record->externalName.empty() && !record->foreign) {
      pin(record->name);
    } else if (!is<Function, Record, Var>(declaration)) {
      work.push_back(declaration);
    }
  }
  while (!work.empty()) {
    scan(*work.pop_back_val());
  }
}

const Symbol* Needs::unneededIn(const Exp* place) const {
  for (; place != nullptr; place = enclosingPlace(place)) {
    const Symbol* owner = is<Field>(place) ? the<Field>(place).field : variableOf(place);
    if (owner != nullptr && !has(owner)) {
      return owner;
    }
  }
  return nullptr;
}

void Needs::need(const Symbol* symbol) {
  if (has(symbol)) {
    return;
  }
  needed.set(symbol->id);
  if (symbol->type != nullptr) {
    work.push_back(symbol->type);
  }
  if (const auto found = waiting.find(symbol); found != waiting.end()) {
    llvm::append_range(work, found->second);
  }
  if (const Record* record = records.lookup(symbol); record != nullptr && record->foreign) {
    pin(symbol);
  }
}

void Needs::pin(const Symbol* record) {
  if (pinned.test(record->id)) {
    return;
  }
  pinned.set(record->id);
  need(record);
  for (const Stmt* field : records.lookup(record)->fields) {
    need(declaredBy(field));
    pinType(the<Var>(field).type);
  }
}

void Needs::pinType(const Type* type) {
  if (const auto* array = as<ArrayType>(type)) {
    pinType(array->element);
  } else if (const auto* record = as<RecordType>(type)) {
    pin(record->record);
  }
}

void Needs::pinReferent(const Type* type) { pinType(is<PointerType>(type) ? the<PointerType>(type).target : type); }

void Needs::needFirstField(const Type* pointer) {
  const auto* type = is<PointerType>(pointer) ? as<RecordType>(the<PointerType>(pointer).target) : nullptr;
  if (type != nullptr && !records.lookup(type->record)->fields.empty()) {
    need(declaredBy(records.lookup(type->record)->fields.front()));
  }
}

void Needs::scan(const Node& node) {
  if (is<Var>(&node)) {
    return;
  }
  if (const auto* store = as<Assign>(&node); store != nullptr && !hasEffects(store->target)) {
    if (const Symbol* owner = unneededIn(store->target);
        owner != nullptr && (!hasEffects(store->value) || is<Call>(store->value))) {
      waiting[owner].push_back(store);
      if (is<Call>(store->value)) {
        scan(*store->value);
      }
      return;
    }
  } else if (const auto* call = as<Call>(&node)) {
    scanCall(*call);
    return;
  } else if (const auto* event = as<EventType>(&node)) {
    llvm::for_each(event->payload, [&](const Type* type) { pinReferent(type); });
  } else if (is<NativeCall, NativeStatement, NativeExpression>(&node)) {
    forEachChild(node, [&](const Node& operand) { pinReferent(static_cast<const Exp&>(operand).type); });
  } else if (const auto* size = as<SizeOf>(&node)) {
    pinType(size->of);
  } else if (const auto* cast = as<Cast>(&node)) {
    needFirstField(cast->to);
    needFirstField(cast->value->type);
  }
  forEachSymbol(node, [&](const Symbol* symbol, Shape /*shape*/) {
    need(symbol);
    if (const Function* callee = symbol->kind == SymbolKind::Function ? function(symbol) : nullptr) {
      llvm::for_each(callee->parameters, [&](const Part* parameter) { need(declaredBy(parameter)); });
    }
  });
  forEachChild(node, [&](const Node& child) { scan(child); });
}

void Needs::scanCall(const Call& call) {
  need(call.function);
  for (const auto& [parameter, argument] : llvm::zip(function(call.function)->parameters, call.arguments)) {
    if (hasEffects(argument)) {
      need(declaredBy(parameter));
    }
    if (has(declaredBy(parameter))) {
      scan(*argument);
    } else {
      waiting[declaredBy(parameter)].push_back(argument);
    }
  }
}

} // namespace ceuc::tune
