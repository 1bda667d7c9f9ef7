#include "passes/lower/instances.hpp"

namespace ceuc::lower {
namespace {

void visitOwned(const Node& tree, Symbol* owner, const FormSet& forms,
                llvm::function_ref<void(const Node&, Symbol*)> visit) {
  if (!tree.forms().intersects(forms)) {
    return;
  }
  if (forms.contains(*tree.form)) {
    visit(tree, owner);
  }
  Symbol* inner = owner;
  if (is<Code, Process, Function>(&tree)) {
    inner = declaredBy(&tree);
  } else if (const auto* implementation = as<OutputBody>(&tree)) {
    inner = implementation->output;
  }
  forEachChild(tree, [&](const Node& child) { visitOwned(child, inner, forms, visit); });
}

} // namespace

SymbolSet reachable(const SymbolGraph& edges, SymbolSet seeds) {
  llvm::SmallVector<const Symbol*> pending(seeds.begin(), seeds.end());
  while (!pending.empty()) {
    const auto found = edges.find(pending.pop_back_val());
    if (found == edges.end()) {
      continue;
    }
    for (const Symbol* next : found->second) {
      if (seeds.insert(next).second) {
        pending.push_back(next);
      }
    }
  }
  return seeds;
}

void forEachOwned(const Node* tree, FormSet forms, llvm::function_ref<void(const Node&, Symbol*)> visit) {
  visitOwned(*tree, nullptr, forms, visit);
}

Symbol* processOf(const Type* type) {
  if (const auto* pointer = as<PointerType>(type)) {
    return processOf(pointer->target);
  }
  if (const auto* alias = as<AliasType>(type)) {
    return processOf(alias->target);
  }
  if (const auto* option = as<OptionType>(type)) {
    return processOf(option->value);
  }
  if (const auto* pool = as<PoolType>(type)) {
    return pool->code;
  }
  const auto* instance = as<InstanceType>(type);
  return instance != nullptr ? instance->process : nullptr;
}

const Type* instancePointer(Builder& builder, Symbol* process) {
  return builder.pointerTo(builder.make<InstanceType>(process));
}

const Exp* pointerOf(Builder& builder, const Exp* handle) {
  const Exp* alias = is<OptionType>(handle->type) ? builder.make<Unwrap>(handle) : handle;
  const auto* direct = as<AliasOf>(alias);
  return builder.addressOf(direct != nullptr ? direct->location : builder.make<Through>(alias));
}

const Exp* handleTo(Builder& builder, const Exp* pointer, const Type* type) {
  const auto* option = as<OptionType>(type);
  const Exp* alias = builder.typed<AliasOf>(option != nullptr ? option->value : type, builder.deref(pointer));
  return option != nullptr ? builder.make<Some>(alias) : alias;
}

const Process* extended(Builder& builder, const Process& process, List<Stmt> fields, List<Stmt> prologue) {
  const Stmt* body = builder.block({builder.splice(prologue), builder.splice(statementsOf(process.body))});
  return builder.make<Process>(process.name, {builder.splice(process.fields), builder.splice(fields)}, body,
                               process.epilogue);
}

const Exp* microsecondsOf(Builder& builder, const Duration& duration) {
  const Type* wide = builder.numberType(Number::S64);
  const auto* literal = as<IntLiteral>(duration.amount);
  const Exp* amount = literal != nullptr ? builder.integer(literal->value, wide) : builder.cast(duration.amount, wide);
  if (duration.unit == TimeUnit::Microseconds) {
    return amount;
  }
  return builder.binary(amount, BinaryOp::Multiply, builder.integer(microsecondsIn(duration.unit), wide));
}

const Stmt* define(Builder& builder, Symbol* variable, const Exp* value) {
  return builder.splice({builder.declare(variable), builder.assign(variable, value)});
}

const Exp* isNull(Builder& builder, const Exp* pointer) {
  return builder.binary(pointer, BinaryOp::Equal, builder.null(pointer->type));
}

const Stmt* loopUntil(Builder& builder, const Exp* finished, List<Stmt> body) {
  Symbol* label = builder.freshLabel("");
  const Stmt* guard = builder.ifThen(finished, {builder.make<Break>(label)});
  return builder.make<Loop>(label, builder.block({guard, builder.splice(body)}));
}

const Stmt* finalizer(Builder& builder, List<Stmt> body) { return builder.make<Finalize>(builder.block(body)); }

const Stmt* declareFunction(Builder& builder, Symbol* function, llvm::ArrayRef<Symbol*> parameters, List<Stmt> body) {
  llvm::SmallVector<const Part*, 2> parts;
  for (Symbol* parameter : parameters) {
    if (parameter != nullptr) {
      parts.push_back(builder.make<Parameter>(parameter, parameter->type));
    }
  }
  return builder.make<Function>(function, parts, function->type, builder.block(body));
}

const Stmt* declareStruct(Builder& builder, Symbol* record, llvm::ArrayRef<Symbol*> fields) {
  Stmts declarations;
  for (Symbol* field : fields) {
    if (field != nullptr) {
      declarations.push_back(builder.declare(field));
    }
  }
  return builder.make<Record>(record, RecordKind::Struct, declarations);
}

} // namespace ceuc::lower
