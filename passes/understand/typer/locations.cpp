// Names, and what reaches into them: fields, elements, options and pointers.
#include "ceuc/suggest.hpp"
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

const AwaitEnd* watcherOf(const Typer& typer, const Exp* handle) {
  const auto inner = [](const Exp* exp) { return is<Outer>(exp) ? the<Outer>(exp).value : exp; };
  const auto* found = llvm::find_if(typer.state.watched,
                                    [&](const AwaitEnd* wait) { return same(inner(wait->handle), inner(handle)); });
  return found != typer.state.watched.end() ? *found : nullptr;
}

const Exp* typeName(Typer& typer, const Name& name) {
  if (name.symbol->kind == SymbolKind::Data || name.symbol->kind == SymbolKind::Code) {
    return typer.reject(typer.here, "wrong-kind", quoted(&name) + " is an abstraction, not a value or an event");
  }
  if (const Exp* location = typer.state.substitutes.lookup(name.symbol)) {
    Node* moved = typer.copy(*location);
    moved->loc = name.loc;
    return static_cast<const Exp*>(moved);
  }
  return name.symbol->type == nullptr || isInvalid(name.symbol->type) ? typer.invalid() : typer.name(name.symbol);
}

const Exp* typeOuter(Typer& typer, const Outer& outer) {
  const Exp* name = bare(typer.expression(outer.value));
  if (!is<Name>(name) && !isInvalid(name)) {
    return typer.reject(typer.here, "not-visible",
                        quoted(outer.value) + " belongs to its loop; pass it as an argument");
  }
  return isInvalid(name) ? name : typer.make<Outer>(name);
}

/// The one of `fields` that has the name, or else null and an error.
Symbol* select(Typer& typer, Uses fields, llvm::StringRef name, const llvm::Twine& owner, Loc declared) {
  const auto* found = llvm::find_if(fields, [&](const Symbol* field) { return field->name == name; });
  if (found != fields.end()) {
    return isInvalid((*found)->type) ? nullptr : *found;
  }
  Suggestion nearest(name);
  for (const Symbol* field : fields) {
    nearest.consider(field->name);
  }
  Diagnostic& complaint = typer.error(typer.here, "unknown-field", owner + " `" + name + "`" + nearest.orElse());
  if (declared) {
    complaint.note(declared, "its fields are declared here");
  }
  return nullptr;
}

const Exp* publicField(Typer& typer, const Exp* base, llvm::StringRef name) {
  const Code& code = *typer.state.codes.lookup(the<HandleType>(base->type).code);
  typeSignature(typer, code);
  llvm::SmallVector<Symbol*, 8> fields;
  for (const Stmt* statement : code.fields) {
    if (is<Var>(statement)) {
      fields.push_back(declaredBy(statement));
    }
  }
  Symbol* field = select(typer, fields, name, "`" + code.name->name + "` has no public field", code.name->loc);
  const Exp* handle = liveHandle(typer, base);
  return field == nullptr || isInvalid(handle) ? typer.invalid() : typer.make<PublicField>(handle, field);
}

const Exp* typeMember(Typer& typer, const Member& member) {
  const Exp* base = typer.expression(member.base);
  if (const auto* native = as<NativeType>(base->type)) {
    return typer.typed<NativeField>(anyNative(typer, native->plain), base, member.name);
  }
  if (is<HandleType>(base->type)) {
    return publicField(typer, base, member.name);
  }
  if (const auto* data = as<DataType>(base->type)) {
    Symbol* field = select(typer, typer.fieldsOf(data), member.name, quoted(data) + " has no field", data->data->loc);
    return field != nullptr ? typer.field(base, field) : typer.invalid();
  }
  if (is<OptionType>(base->type)) {
    return wrongKind(typer, base, "an option has no fields; write `!." + member.name + "`", "option-access");
  }
  const std::string hint = is<PointerType>(base->type) ? "; through a pointer, write `:" + member.name.str() + "`" : "";
  return wrongKind(typer, base, "only a `data`, an instance or a native value has fields" + hint, "unknown-field");
}

const Exp* typeIndex(Typer& typer, const Index& index) {
  const Exp* base = typer.expression(index.vector);
  const Exp* at = typer.integerValue(index.index, "an index");
  if (is<VectorType>(base->type)) {
    return typer.make<Index>(base, is<NativeType>(at->type) ? typer.convert(at, typer.usizeType()) : at);
  }
  if (const auto* native = as<NativeType>(base->type)) {
    return typer.typed<Element>(anyNative(typer, native->plain), base, at);
  }
  if (const auto* pointer = as<PointerType>(base->type); pointer != nullptr && !is<NoneType>(pointer->target)) {
    return typer.make<Element>(base, at);
  }
  return wrongKind(typer, base, "only a vector, a pointer or a native value has elements");
}

template <class F> const Exp* typeMeasure(Typer& typer, const F& measure) {
  const Exp* vector = typer.expression(measure.vector);
  return is<VectorType>(vector->type)
             ? typer.make<F>(vector)
             : wrongKind(typer, vector, llvm::Twine(is<Length>(&measure) ? "`$`" : "`$$`") + " takes a vector");
}

bool isOptional(const Type* type) {
  return is<OptionType>(type) || (is<HandleType>(type) && the<HandleType>(type).optional);
}

const Exp* typeIsSet(Typer& typer, const IsSet& test) {
  const Exp* option = typer.expression(test.option);
  return isOptional(option->type) ? typer.make<IsSet>(option)
                                  : wrongKind(typer, option, "`?` takes an option", "option-access");
}

const Exp* typeUnwrap(Typer& typer, const Unwrap& unwrap) {
  const Exp* option = typer.expression(unwrap.option);
  if (!isOptional(option->type)) {
    return wrongKind(typer, option, "`!` takes an option", "option-access");
  }
  if (const AwaitEnd* watcher = watcherOf(typer, option)) {
    typer.error(typer.here, "option-access", quoted(option) + " is always set here, so it takes no `!`")
        .note(watcher->loc, "this `watching` ends its body before the instance is gone");
  }
  return typer.make<Unwrap>(option);
}

const Exp* typeDeref(Typer& typer, const Deref& deref) {
  const Exp* pointer = typer.value(deref.pointer);
  if (const auto* native = as<NativeType>(pointer->type)) {
    return typer.typed<Deref>(anyNative(typer, native->plain), pointer);
  }
  return is<PointerType>(pointer->type) ? typer.make<Deref>(pointer)
                                        : wrongKind(typer, pointer, "`*` and `:` take a pointer", "operand-type");
}

const Exp* typeAddressOf(Typer& typer, const AddressOf& address) {
  const Exp* location = typer.expression(address.location);
  if (is<OptionType>(location->type)) {
    return wrongKind(typer, location, "`&&` takes no option; `!` gives its value", "operand-type");
  }
  if (is<EventType, PoolType, HandleType, ErrorType>(location->type)) {
    return wrongKind(typer, location, "`&&` takes a variable or a vector");
  }
  if (!isLocation(location)) {
    return typer.reject(location->loc, "operand-type",
                        quoted(location) + " is not stored anywhere, so it has no address");
  }
  if (is<Deref>(location) && is<AddressOf>(the<Deref>(location).pointer)) {
    return typer.reject(location->loc, "operand-type", "`&&` takes a location, and `*&&` is none; drop the `&&*`");
  }
  return typer.make<AddressOf>(location);
}

/// What the location is directly a part of, or null.
const Exp* containerOf(const Exp* exp) {
  if (is<Field, Index>(exp)) {
    return is<Field>(exp) ? the<Field>(exp).base : the<Index>(exp).vector;
  }
  if (is<Unwrap, DataCast>(exp)) {
    return is<Unwrap>(exp) ? the<Unwrap>(exp).option : the<DataCast>(exp).value;
  }
  return is<Outer>(exp) ? the<Outer>(exp).value : nullptr;
}

} // namespace

const Exp* wholeOf(const Exp* location) {
  while (const Exp* container = containerOf(location)) {
    location = container;
  }
  return location;
}

bool isLocation(const Exp* exp) {
  return is<Name, Through, Deref, Element, PublicField, NativeName, NativeField, NativeExpression>(wholeOf(exp));
}

const Exp* bare(const Exp* exp) { return is<Through>(exp) ? the<Through>(exp).alias : exp; }

const Exp* liveHandle(Typer& typer, const Exp* handle) {
  if (!the<HandleType>(handle->type).optional) {
    return handle;
  }
  if (watcherOf(typer, handle) == nullptr) {
    return typer.reject(handle->loc, "option-access",
                        quoted(handle) +
                            " is unset once its instance ends; add `!`, or use it inside a `watching` of it");
  }
  const At at(typer, handle->loc);
  return typer.make<Unwrap>(handle);
}

void addLocationRules(TypingHooks& rules) {
  rules.rule(typeName);
  rules.rule(typeOuter);
  rules.rule(typeMember);
  rules.rule(typeIndex);
  rules.rule(typeMeasure<Length>);
  rules.rule(typeMeasure<Capacity>);
  rules.rule(typeIsSet);
  rules.rule(typeUnwrap);
  rules.rule(typeDeref);
  rules.rule(typeAddressOf);
}

} // namespace ceuc::understand
