// flatten-subtypes: NoAnnotations -> NoSubtypes
//
//   data Shape with var int x; end             data Shape with var s16 _enum; var int x; end
//   data Shape.Dot with var int r; end         data Shape.Dot with var s16 _enum; var int x; var int r; end
//   val Shape.Dot(1, 2)                 ==>    val Shape.Dot(1, 1, 2)
//   s is Shape.Dot                             s._enum == 1
//   s as Shape.Dot                             *(&&s as Shape.Dot&&)       // after a trap unless `s is Shape.Dot`
//
// Tags count the types of a hierarchy in pre-order, so the subtypes of each have a range of them. A subtype begins just
// as its supertype does, which is what lets a pointer cast stand for `as`, and what C hosts expect.
//
// An alias to a `Shape` may name a `Shape.Dot`. A copy of that has no `r`, so it must not keep the tag.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "passes/data/declarations.hpp"
#include "passes/data/hierarchy.hpp"
#include "passes/data/names.hpp"

#include <llvm/ADT/StringSet.h>
#include <optional>

namespace ceuc {
namespace {

using namespace data;

struct FlattenSubtypes : Pass<NoAnnotations, NoSubtypes> {
  using Pass::Pass;

  void enter(const Program& program) { hierarchies.emplace(*this, program); }

  const Stmt* rewrite(const Data& data) {
    const Subtype* type = hierarchies->find(data.name);
    if (type == nullptr) {
      return data.number == nullptr ? &data : with(data, &Data::number, nullptr);
    }
    Stmts fields = {declare(hierarchies->member(*type, nullptr))};
    for (Symbol* inherited : type->fields) {
      fields.push_back(declare(hierarchies->member(*type, inherited)));
    }
    const Stmt* flat = make<Data>(data.name, nullptr, false, nullptr, fields);
    const std::string constant = "CEU_DATA_" + nameInC(*data.name);
    return constants.insert(constant).second ? splice({flat, make<Constant>(constant, integer(type->tag))}) : flat;
  }

  const Exp* rewrite(const Field& access) {
    const Subtype* type = hierarchies->find(access.base->type);
    return type != nullptr ? field(access.base, hierarchies->member(*type, access.field)) : &access;
  }

  const Exp* rewrite(const Is& test) {
    const Subtype* wanted = hierarchies->find(referent(test.of));
    return wanted != nullptr ? hierarchies->hasTag(located(test.value), *wanted) : boolean(true);
  }

  const Exp* rewrite(const DataNumber& number) {
    const Exp* value = located(number.value);
    const Subtype* type = hierarchies->find(value->type);
    const Data* data = &hierarchies->declarationOf(value->type);
    if (type == nullptr) {
      return data->number != nullptr ? cast(data->number, intType()) : integer(0);
    }
    if (data->number == nullptr) {
      return hierarchies->tagOf(value);
    }
    Symbol* result = freshVariable("number", intType());
    hoist(declare(result));
    chooseNumber(value, *type, result);
    return name(result);
  }

  const Exp* rewrite(const DataCast& conversion) {
    const Exp* value = conversion.value;
    if (const auto* option = as<OptionType>(conversion.to); option != nullptr && is<DataType>(option->value)) {
      Symbol* result = freshVariable("converted", option);
      const Stmts ifSet = captureHoisted([&] {
        const Exp* content = rewrite(*Builder::make<DataCast>(make<Unwrap>(value), option->value));
        hoist(assign(result, make<Some>(copied(content))));
      });
      hoist(splice({declare(result), ifThen(make<IsSet>(value), ifSet)}));
      return name(result);
    }
    const Subtype* from = hierarchies->find(referent(value->type));
    const Subtype* to = hierarchies->find(referent(conversion.to));
    if (from == to) {
      return cast(value, conversion.to);
    }
    if (const auto* built = as<Construct>(value); built != nullptr && from->fields.size() == to->fields.size()) {
      return make<Construct>(conversion.to, built->arguments);
    }
    if (is<Construct>(value)) {
      value = saved(value);
    }
    if (!to->includes(*from)) {
      checkCast(value, *to);
    }
    if (!is<DataType>(conversion.to)) {
      return cast(value, conversion.to);
    }
    return deref(cast(addressOf(value), pointerTo(conversion.to)));
  }

  const Exp* rewrite(const Construct& construct) {
    const Subtype* type = hierarchies->find(construct.of);
    Exps arguments;
    if (type != nullptr) {
      arguments.push_back(hierarchies->tagFor(*type));
    }
    const auto fields = hierarchies->fieldsOf(construct.of);
    for (const auto& [argument, symbol] : llvm::zip(construct.arguments, fields)) {
      arguments.push_back(is<Wildcard>(argument) ? hierarchies->tagsAlone(symbol->type) : copied(argument));
    }
    return with(construct, &Construct::arguments, arguments);
  }

  const Stmt* rewrite(const Var& var) {
    const Exp* tags =
        var.name->kind == SymbolKind::Variable && is<DataType>(var.type) ? hierarchies->tagsAlone(var.type) : nullptr;
    return is<Construct>(tags) ? splice({&var, assign(var.name, tags)}) : &var;
  }
  const Stmt* replace(const Process& process) { return descendPastFields(*this, process); }

  const Stmt* rewrite(const Assign& store) { return copying(store, &Assign::value); }
  const Stmt* rewrite(const Return& leave) { return copying(leave, &Return::value); }
  const Exp* rewrite(const Some& some) { return copying(some, &Some::value); }
  const Exp* rewrite(const Call& call) { return copying(call, &Call::arguments); }
  const Exp* rewrite(const VectorLiteral& literal) { return copying(literal, &VectorLiteral::elements); }

  template <class F> const F* copying(const F& node, const Exp* F::*operand) {
    const Exp* value = node.*operand != nullptr ? copied(node.*operand) : nullptr;
    return value == node.*operand ? &node : with(node, operand, value);
  }
  template <class F> const F* copying(const F& node, List<Exp> F::*operands) {
    Exps values;
    for (const Exp* operand : node.*operands) {
      values.push_back(copied(operand));
    }
    return (node.*operands).equals(values) ? &node : with(node, operands, values);
  }

  /// The value, with the tag of a type that has no more fields than its static type.
  const Exp* copied(const Exp* value) {
    const Subtype* type = is<Through, Deref>(value) ? hierarchies->find(value->type) : nullptr;
    const Exp* copy = nullptr;
    const auto visit = [&](const Subtype& kept, const auto& again) -> void {
      for (const Subtype* child : kept.children) {
        if (child->fields.size() == kept.fields.size()) {
          again(*child, again);
          continue;
        }
        copy = copy != nullptr ? copy : saved(value);
        hoist(ifThen(hierarchies->hasTag(copy, *child),
                     {assign(field(copy, hierarchies->member(*type, nullptr)), hierarchies->tagFor(kept))}));
      }
    };
    if (type != nullptr) {
      visit(*type, visit);
    }
    return copy != nullptr ? copy : value;
  }

  void checkCast(const Exp* value, const Subtype& to) {
    const Exp* wrong = negate(hierarchies->hasTag(located(value), to));
    const Stmt* check =
        ifThen(wrong, {make<Trap>(text("invalid cast: the value is no `" + to.data->name->name + "`"))});
    if (is<PointerType>(value->type)) {
      check = ifThen(binary(value, BinaryOp::NotEqual, null(value->type)), {check});
    } else if (is<OptionType>(value->type)) {
      check = ifThen(make<IsSet>(value), {check});
    }
    hoist(check);
  }

  /// Supertypes come first, so the last test that holds is that of the run-time type.
  void chooseNumber(const Exp* value, const Subtype& type, Symbol* result) {
    const Stmt* store = assign(result, cast(type.data->number, intType()));
    hoist(hierarchies->find(value->type) == &type ? store : ifThen(hierarchies->hasTag(value, type), {store}));
    for (const Subtype* child : type.children) {
      chooseNumber(value, *child, result);
    }
  }

  static const Type* referent(const Type* type) {
    if (const auto* option = as<OptionType>(type)) {
      return referent(option->value);
    }
    if (const auto* alias = as<AliasType>(type)) {
      return alias->target;
    }
    return is<PointerType>(type) ? the<PointerType>(type).target : type;
  }
  /// The `data` value that an expression is, or refers to.
  const Exp* located(const Exp* value) {
    if (is<OptionType>(value->type)) {
      return located(make<Unwrap>(value));
    }
    if (is<AliasType>(value->type)) {
      return make<Through>(value);
    }
    return is<PointerType>(value->type) ? deref(value) : value;
  }
  const Exp* saved(const Exp* value) {
    Symbol* copy = freshVariable("copy", value->type);
    hoist(declare(copy));
    hoist(assign(copy, value));
    return name(copy);
  }

  std::optional<Hierarchies> hierarchies;
  llvm::StringSet<> constants;
};

} // namespace

CEU_PASS(FlattenSubtypes, "flatten-subtypes",
         "Gives each subtype its inherited fields and a tag, and tests the tag for is and as.");

} // namespace ceuc
