// lower-options: NoAliases -> NoOptions
//
//                              struct Option_int with var bool is_set; var int value; end
//   var int? o = nil;          var Option_int o = zero(Option_int);
//   o = 3;              ==>    o.value = 3; o.is_set = true;
//   if o? then o! ...          if o.is_set then o.value ...
//
// C hosts know the record of a plain type as `tceu_opt_T`. Relies on expose-checks, after which `o!` tests nothing.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "passes/data/names.hpp"

#include <llvm/ADT/StringSet.h>

namespace ceuc {
namespace {

using namespace data;

struct LowerOptions : Pass<NoAliases, NoOptions> {
  using Pass::Pass;

  const Type* rewrite(const OptionType& option) {
    const Type*& type = records[option.value];
    if (type != nullptr) {
      return type;
    }
    Symbol* record = fresh("Option_" + nameOf(option.value), SymbolKind::Record);
    Fields& own = fields[record];
    own.isSet = symbol("is_set", SymbolKind::Field, boolType());
    own.value = is<NoneType>(option.value) ? nullptr : symbol("value", SymbolKind::Field, option.value);
    const Stmts members = {declare(own.isSet), own.value != nullptr ? declare(own.value) : nullptr};
    const std::string external = "tceu_opt_" + nameOf(option.value);
    const bool isPublic = is<NumberType, BoolType, NativeType>(option.value) && externalNames.insert(external).second;
    addGlobal(make<Record>(record, RecordKind::Struct, members, isPublic ? external : ""));
    return type = make<RecordType>(record);
  }

  const Exp* rewrite(const Nil& nil) { return zero(nil.type); }
  const Exp* rewrite(const IsSet& test) { return field(test.option, fieldsOf(test.option).isSet); }
  const Exp* rewrite(const Unwrap& unwrap) { return field(unwrap.option, fieldsOf(unwrap.option).value); }

  const Stmt* replace(const Assign& store) {
    const auto* some = as<Some>(store.value);
    if (some == nullptr || holdsTrait(store.target, Effects) || holds<Unwrap>(store.target)) {
      return descend(store);
    }
    const Exp* value = translate(some->value);
    return set(translate(store.target), value);
  }

  const Exp* rewrite(const Some& some) {
    Symbol* option = freshVariable("some", some.type);
    hoist(declare(option));
    hoist(set(name(option), some.value));
    return name(option);
  }

  const Stmt* set(const Exp* option, const Exp* value) {
    const Fields own = fieldsOf(option);
    const Stmt* store = own.value != nullptr ? assign(field(option, own.value), value) : nullptr;
    return splice({store, assign(field(option, own.isSet), boolean(true))});
  }

  struct Fields {
    Symbol* isSet = nullptr;
    /// Null for an option of `none`.
    Symbol* value = nullptr;
  };
  Fields fieldsOf(const Exp* option) const { return fields.lookup(the<RecordType>(option->type).record); }

  TreeMap<const Type*> records;
  llvm::DenseMap<const Symbol*, Fields> fields;
  llvm::StringSet<> externalNames;
};

} // namespace

CEU_PASS(LowerOptions, "lower-options", "Turns an option into a record of a flag and a value.");

} // namespace ceuc
