#include "passes/schedule/trails.hpp"

#include "ceuc/traverse.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace ceuc::schedule {

const Stmt* setState(Builder& builder, const Exp* trail, int64_t value) {
  return builder.assign(trail, builder.make<TrailState>(value));
}

const Exp* hasState(Builder& builder, const Exp* trail, int64_t value) {
  return builder.binary(trail, BinaryOp::Equal, builder.make<TrailState>(value));
}

const Exp* lacksState(Builder& builder, const Exp* trail, int64_t value) {
  return builder.binary(trail, BinaryOp::NotEqual, builder.make<TrailState>(value));
}

bool isCell(const Exp* location) { return is<Name, Field>(location) && is<TrailType>(location->type); }

bool isState(const Exp* value, int64_t state) { return is<TrailState>(value) && the<TrailState>(value).value == state; }

const Exp* isNull(Builder& builder, const Exp* pointer) {
  return builder.binary(pointer, BinaryOp::Equal, builder.null(pointer->type));
}

const Exp* callIn(Builder& builder, Symbol* function, const Exp* frame, List<Exp> arguments) {
  Exps all{frame};
  llvm::append_range(all, arguments);
  return builder.make<Call>(function, all);
}

const Exp* memberOf(Builder& builder, const Exp* frame, Symbol* member) {
  return frame != nullptr ? builder.field(builder.deref(frame), member) : builder.name(member);
}

const Exp* besideTrail(Builder& builder, const Exp* trail, Symbol* member) {
  const auto* field = as<Field>(trail);
  return field != nullptr ? builder.field(field->base, member) : builder.name(member);
}

Symbol* symbolOf(const Exp* location) {
  if (const auto* member = as<Field>(location)) {
    return member->field;
  }
  const auto* variable = as<Name>(location);
  return variable != nullptr ? variable->symbol : nullptr;
}

Symbol* recordOf(const Exp* frame) {
  return frame != nullptr ? the<RecordType>(the<PointerType>(frame->type).target).record : nullptr;
}

Symbol* recordOf(const Locate& pool) { return the<RecordType>(the<PointerType>(pool.pointer).target).record; }

Symbol* frameRecordOf(const Function& function) {
  const auto* pointer =
      function.parameters.empty() ? nullptr : as<PointerType>(the<Parameter>(function.parameters[0]).type);
  const auto* record = pointer != nullptr ? as<RecordType>(pointer->target) : nullptr;
  return record != nullptr ? record->record : nullptr;
}

Symbol* freshFunction(Builder& builder, const llvm::Twine& name, const Type* result) {
  return builder.fresh(name, SymbolKind::Function, result != nullptr ? result : builder.noneType());
}

const Stmt* defineFunction(Builder& builder, Symbol* function, llvm::ArrayRef<Symbol*> parameters, List<Stmt> body) {
  llvm::SmallVector<const Part*> declared;
  for (Symbol* parameter : parameters) {
    if (parameter != nullptr) {
      declared.push_back(builder.make<Parameter>(parameter, parameter->type));
    }
  }
  return builder.make<Function>(function, declared, function->type, builder.block(body));
}

llvm::SmallVector<Symbol*> freshValues(Builder& builder, const Type* event) {
  llvm::SmallVector<Symbol*> values;
  for (const Type* type : the<EventType>(event).payload) {
    values.push_back(builder.freshVariable("value", type));
  }
  return values;
}

Exps namesOf(Builder& builder, llvm::ArrayRef<Symbol*> variables) {
  Exps names;
  for (Symbol* variable : variables) {
    names.push_back(builder.name(variable));
  }
  return names;
}

const Stmt* discard(Builder& builder, List<Exp> arguments) {
  Stmts statements;
  for (const Exp* argument : arguments) {
    if (holdsTrait(argument, Effects)) {
      Symbol* unused = builder.freshVariable("unused", argument->type);
      statements.append({builder.declare(unused), builder.assign(unused, argument)});
    }
  }
  return builder.splice(statements);
}

const Stmt* loopUntil(Builder& builder, const Exp* stop, List<Stmt> body) {
  Symbol* label = builder.freshLabel("");
  const Stmt* test = builder.ifThen(stop, {builder.make<Break>(label)});
  return builder.make<Loop>(label, builder.block({test, builder.splice(body)}));
}

const Program* withDeclarations(Builder& builder, const Program& program, List<Stmt> declarations) {
  if (declarations.empty()) {
    return &program;
  }
  const Stmt* body = builder.block({builder.splice(statementsOf(program.body)), builder.splice(declarations)});
  return builder.with(program, &Program::body, body);
}

const Program* afterEachReaction(Builder& builder, const Program& program, const Stmt* statement) {
  llvm::DenseSet<const Symbol*> entries;
  forEach<Entry>(&program, [&](const Entry& entry) {
    if (entry.kind != EntryKind::Output) {
      entries.insert(entry.function);
    }
  });
  Stmts declarations;
  for (const Stmt* declaration : statementsOf(program.body)) {
    const auto* function = as<Function>(declaration);
    if (function != nullptr && entries.contains(function->name)) {
      const Stmt* body = builder.block({builder.splice(statementsOf(function->body)), statement});
      declaration = builder.with(*function, &Function::body, body);
    }
    declarations.push_back(declaration);
  }
  return builder.with(program, &Program::body, builder.block(declarations));
}

} // namespace ceuc::schedule
