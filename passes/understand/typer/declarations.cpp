// Declarations of variables, events and codes, and the types that suit each.
#include "ceuc/constants.hpp"
#include "passes/understand/signatures.hpp"
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

const Type* rejectType(Typer& typer, const llvm::Twine& message) {
  typer.error(typer.here, "declared-type", message);
  return typer.errorType();
}

const Exp* asConstant(Typer& typer, const Exp* value, const llvm::Twine& role) {
  if (value == nullptr || isInvalid(value)) {
    return value;
  }
  if (!isConstant(value) || (!holds<NativeName, SizeOf, Capacity>(value) && !integerValue(value))) {
    return typer.reject(value->loc, "not-constant", role + " is a constant, but " + quoted(value) + " is not");
  }
  const At at(typer, value->loc);
  const std::optional<int64_t> known = integerValue(value);
  if (!known) {
    return value;
  }
  return typer.integer(*known, typer.numberType(llvm::isInt<32>(*known) ? Number::Int : Number::S64));
}

/// Null stays null.
const Exp* asDimension(Typer& typer, const Exp* value, const llvm::Twine& role) {
  const Exp* dimension = asConstant(typer, value, role);
  if (const auto* literal = as<IntLiteral>(dimension); literal != nullptr && !llvm::isUInt<31>(literal->value)) {
    return typer.reject(value->loc, "declared-type",
                        role + " is from 0 to 2147483647, but this is " + llvm::Twine(literal->value));
  }
  return dimension;
}

const Type* typeVector(Typer& typer, const VectorType& vector) {
  const Type* element = typer.type(vector.element);
  const Exp* dimension = asDimension(typer, typer.integerValue(vector.dimension, "a dimension"), "this dimension");
  return isInvalid(dimension) ? typer.errorType() : typer.make<VectorType>(element, dimension, vector.ring);
}

/// Whether the symbol is a `code/await`, as that of a handle or a pool must be.
bool hasInstances(Typer& typer, const Symbol* symbol) {
  const Code* code = typer.state.codes.lookup(symbol);
  if (symbol->kind != SymbolKind::Unresolved && (code == nullptr || code->kind != CodeKind::Await)) {
    typer.error(typer.here, "declared-type", "`" + symbol->name + "` has no instances, as it is no `code/await`")
        .note(symbol->loc, "`" + symbol->name + "` is declared here");
  }
  return code != nullptr && code->kind == CodeKind::Await;
}

const Type* typePool(Typer& typer, const PoolType& pool) {
  const Exp* dimension = asDimension(typer, typer.integerValue(pool.dimension, "a size"), "the size of a pool");
  return hasInstances(typer, pool.code) && !isInvalid(dimension) ? typer.make<PoolType>(pool.code, dimension)
                                                                 : typer.errorType();
}

const Type* typeHandle(Typer& typer, const HandleType& handle) {
  if (!hasInstances(typer, handle.code)) {
    return typer.errorType();
  }
  if (!handle.optional && !is<NeverType>(typer.state.codes.lookup(handle.code)->type)) {
    return rejectType(typer, "`" + handle.code->name + "` may end, so its handle is `var&?`; `var&` needs `-> NEVER`");
  }
  return &handle;
}

const Type* typeAlias(Typer& typer, const AliasType& alias) {
  const Type* target = typer.type(alias.target);
  return is<PointerType>(target) ? rejectType(typer, "a pointer cannot have an alias; copy it, or point to it")
                                 : typer.make<AliasType>(target);
}

const Type* typeEvent(Typer& typer, const EventType& event) {
  llvm::SmallVector<const Type*, 4> payload;
  for (const Type* written : event.payload) {
    const Type* type = typer.type(written);
    if (is<NoneType>(type) && event.payload.size() == 1) {
      break;
    }
    if (is<NoneType>(is<AliasType>(type) ? the<AliasType>(type).target : type)) {
      return rejectType(typer, "`none` stands alone, for an event with no values");
    }
    payload.push_back(type);
  }
  return typer.make<EventType>(payload);
}

/// Checks that a variable, a field or a parameter can have the type.
const Type* variableType(Typer& typer, const Type* tree) {
  const Type* type = typer.type(tree);
  const auto* alias = as<AliasType>(withoutOption(type));
  const Type* stored = alias != nullptr ? alias->target : type;
  if (alias == nullptr && is<NoneType>(is<VectorType>(type) ? the<VectorType>(type).element : type)) {
    return rejectType(typer, "`none` has no values to store; only an alias or a pointer can be of it");
  }
  const auto isCarried = [](const Type* value) {
    value = withoutOption(value);
    return is<NumberType, BoolType>(value) || (is<NativeType>(value) && the<NativeType>(value).plain);
  };
  if (const auto* event = as<EventType>(stored)) {
    if (const auto* wrong = llvm::find_if_not(event->payload, isCarried); wrong != event->payload.end()) {
      return rejectType(typer, "an internal event cannot carry " + quoted(*wrong) +
                                   ", only numbers, `bool`s, `native/plain` values and options of them");
    }
  }
  return type;
}

const Stmt* typeVar(Typer& typer, const Var& var) {
  const auto* vector = as<VectorType>(var.type);
  const bool mayVary = vector != nullptr && vector->dimension != nullptr && var.name->kind == SymbolKind::Variable;
  if (!mayVary || isConstant(typer.peek(vector->dimension))) {
    return typer.make<Var>(var.name, variableType(typer, var.type));
  }
  const Exp* room = typer.integerValue(vector->dimension, "a dimension");
  const Type* type = variableType(typer, typer.with(*vector, &VectorType::dimension, nullptr));
  const Stmt* declaration = typer.make<Var>(var.name, type);
  if (isInvalid(room) || isInvalid(type)) {
    return declaration;
  }
  const Exp* count = same(room->type, typer.usizeType()) ? room : typer.make<Cast>(room, typer.usizeType(), true);
  return typer.splice({declaration, typer.make<Reserve>(typer.name(var.name), count)});
}

const Part* typeParameter(Typer& typer, const Parameter& parameter) {
  return typer.make<Parameter>(parameter.name, variableType(typer, parameter.type), parameter.dynamic);
}

void checkDynamic(Typer& typer, const Code& code) {
  for (const Part* each : code.parameters) {
    const auto& parameter = the<Parameter>(each);
    if (parameter.dynamic && !isInvalid(parameter.type) && !isInHierarchy(typer, referent(parameter.type))) {
      typer.error(parameter.loc, "dynamic-dispatch",
                  "a `/dynamic` parameter is of a `data` that has subtypes or a supertype, unlike " +
                      quoted(referent(parameter.type)));
      return;
    }
  }
  const Code* general = typer.state.codes.lookup(code.variantOf);
  if (general == nullptr) {
    return;
  }
  const std::string difference =
      differenceOf(*typer.state.codes.lookup(code.name), *general, [&](const Type* mine, const Type* theirs) {
        return mine->form == theirs->form && isSubtype(typer, referent(mine), referent(theirs));
      });
  if (!difference.empty()) {
    typer
        .error(code.name->loc, "dynamic-dispatch",
               "this variant of `" + code.name->name + "` differs from the first in " + difference)
        .note(general->loc, "the first is the most general: the others only narrow its `/dynamic` parameters");
  }
}

const Stmt* typeCode(Typer& typer, const Code& code) {
  Code result = code;
  llvm::SmallVector<const Part*, 4> parameters;
  for (const Part* parameter : code.parameters) {
    parameters.push_back(typer.part(parameter));
  }
  result.parameters = parameters;
  result.fields = typer.statements(code.fields);
  result.type = code.name->type = typer.type(code.type);
  if (is<NeverType>(result.type) && code.kind == CodeKind::Call) {
    result.type = rejectType(typer, "a `code/call` always ends, so its result is not `NEVER`");
  }
  typer.state.typedSignatures.insert(code.name);
  checkDynamic(typer, result);
  for (const Type* thrown : code.throws) {
    if (!isInvalid(thrown) && !is<DataType>(thrown)) {
      typer.error(thrown->loc, "type-mismatch", quoted(thrown) + " is not a `data`, as exceptions are");
    }
  }
  if (code.body == nullptr) {
    return typer.splice({});
  }
  typer.state.exits[code.label] = {is<NoneType>(result.type) ? nullptr : result.type, "`code`", code.name->loc};
  result.body = typer.statement(code.body);
  return typer.remake(result);
}

} // namespace

const Exp* constantInteger(Typer& typer, const Exp* tree, const llvm::Twine& role) {
  return asConstant(typer, typer.integerValue(tree, role), role);
}

void typeSignature(Typer& typer, const Code& code) {
  if (!typer.state.typedSignatures.insert(code.name).second) {
    return;
  }
  for (const Part* parameter : code.parameters) {
    typer.part(parameter);
  }
  for (const Stmt* field : code.fields) {
    if (is<Var>(field)) {
      typer.statement(field);
    }
  }
  code.name->type = typer.type(code.type);
}

void addDeclarationRules(TypingHooks& rules) {
  rules.rule(typeVector);
  rules.rule(typePool);
  rules.rule(typeHandle);
  rules.rule(typeAlias);
  rules.rule(typeEvent);
  rules.rule(typeVar);
  rules.rule(typeParameter);
  rules.rule(typeCode);
}

} // namespace ceuc::understand
