// `data`: declarations, hierarchies and constructors.
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

using namespace understand;

namespace {

const Data* declarationOf(const Typer& typer, const Type* type) {
  return is<DataType>(type) ? typer.state.data.lookup(the<DataType>(type).data) : nullptr;
}

/// The type that a field of this type keeps inside its record.
const Type* embeddedIn(const Type* type) {
  if (const auto* vector = as<VectorType>(type)) {
    return vector->dimension != nullptr ? embeddedIn(vector->element) : nullptr;
  }
  return withoutOption(type);
}

/// If one member of a hierarchy has a number, all have: so a member and its supertype agree.
void checkNumber(Typer& typer, const Data& data) {
  const auto isNumbered = [](const Data& member) { return member.number != nullptr || member.abstract; };
  const Data* parent = typer.state.data.lookup(data.parent);
  if (parent == nullptr && isNumbered(data) && !typer.state.supertypes.contains(data.name)) {
    typer.error(data.name->loc, "data-hierarchy",
                "`as` numbers the members of a hierarchy, but `" + data.name->name + "` has no subtypes");
  }
  if (parent == nullptr || data.abstract) {
    return;
  }
  const Data* witness = parent;
  if (parent->abstract) {
    witness = typer.state.firstSubtypes.try_emplace(parent->name, &data).first->second;
  }
  if (isNumbered(*witness) != isNumbered(data)) {
    const Data& lacking = isNumbered(data) ? *witness : data;
    const Data& numbered = isNumbered(data) ? data : *witness;
    typer
        .error(lacking.name->loc ? lacking.name->loc : data.name->loc, "data-hierarchy",
               "`" + lacking.name->name + "` needs a number too, after `as`")
        .note(numbered.name->loc, "`" + numbered.name->name + "`, in the same hierarchy, has one");
  }
}

const Stmt* typeData(Typer& typer, const Data& data) {
  checkNumber(typer, data);
  const Exp* number = constantInteger(typer, data.number, "the number of a `data`");
  Stmts fields;
  for (const Stmt* tree : data.fields) {
    const auto& field = the<Var>(typer.statement(tree));
    const auto* inner = as<DataType>(embeddedIn(field.type));
    const bool isEndless = inner != nullptr && inner->data == data.name;
    if (isEndless) {
      typer.error(field.loc, "recursion", "`" + data.name->name + "` cannot hold itself; use a pointer or a vector");
    }
    fields.push_back(isEndless ? typer.with(field, &Var::type, typer.errorType()) : &field);
  }
  return typer.make<Data>(data.name, data.parent, data.abstract, number, fields, typer.statements(data.defaults));
}

const Stmt* typeDefault(Typer& typer, const FieldDefault& preset) {
  return typer.make<FieldDefault>(preset.field, typer.valueAs(preset.value, preset.field->type));
}

const Exp* typeConstruct(Typer& typer, const Construct& construct) {
  const Type* to = typer.wanted();
  const Data* data = declarationOf(typer, construct.of);
  if (data == nullptr) {
    return isInvalid(construct.of) ? typer.invalid()
                                   : typer.reject(typer.here, "invocation", "`val` builds only a `data`");
  }
  if (data->abstract) {
    typer.error(typer.here, "data-hierarchy", quoted(construct.of) + " has no values of its own; build a subtype")
        .note(data->name->loc, "it is declared `as nothing`");
  }
  if (is<NativeType>(to)) {
    return typer.reject(typer.here, "type-mismatch", "`val` builds a `data`, but a native value is needed here");
  }
  llvm::SmallVector<const Type*, 8> types;
  for (const Symbol* field : typer.fieldsOf(construct.of)) {
    types.push_back(field->type);
  }
  const std::optional<Exps> values =
      arguments(typer, construct.arguments, types, quoted(construct.of), data->name->loc);
  return values ? typer.make<Construct>(construct.of, *values) : typer.invalid();
}

} // namespace

llvm::SmallVector<Symbol*, 8> Typer::fieldsOf(const Type* type) const {
  llvm::SmallVector<Symbol*, 8> fields;
  for (const Data* data = declarationOf(*this, type); data != nullptr; data = state.data.lookup(data->parent)) {
    for (const Stmt* field : llvm::reverse(data->fields)) {
      fields.push_back(declaredBy(field));
    }
  }
  std::reverse(fields.begin(), fields.end());
  return fields;
}

bool understand::isSubtype(const Typer& typer, const Type* sub, const Type* super) {
  const Data* ancestor = declarationOf(typer, super);
  const Data* data = declarationOf(typer, sub);
  while (data != nullptr && data != ancestor) {
    data = typer.state.data.lookup(data->parent);
  }
  return data != nullptr;
}

bool understand::isInHierarchy(const Typer& typer, const Type* type) {
  const Data* data = declarationOf(typer, type);
  return data != nullptr && (data->parent != nullptr || typer.state.supertypes.contains(data->name));
}

std::optional<Exps> understand::arguments(Typer& typer, List<Exp> trees, List<Type> types, const llvm::Twine& taker,
                                          Loc declared) {
  if (trees.size() != types.size()) {
    Diagnostic& complaint = typer.error(typer.here, "argument-count",
                                        taker + " takes " + counted(types.size(), "value") + ", but is given " +
                                            (trees.empty() ? "none" : std::to_string(trees.size())));
    if (declared) {
      complaint.note(declared, taker + " is declared here");
    }
    return std::nullopt;
  }
  Exps values;
  for (size_t i = 0; i < trees.size(); ++i) {
    values.push_back(typer.valueAs(trees[i], types[i]));
  }
  return values;
}

void understand::addDataRules(TypingHooks& rules) {
  rules.rule(typeData);
  rules.rule(typeDefault);
  rules.rule(typeConstruct);
}

} // namespace ceuc
