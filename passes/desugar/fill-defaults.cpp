// fill-defaults: PlainTargets -> NoDefaults
//
//   data Point with                  data Point with
//       var int x = 1;                   var int x;
//       var int y;                       var int y;
//   end                       ==>    end
//   var Point p;                     var Point p; p = val Point(1, _);
//   p = val Point(_, _);             p = val Point(1, _);
//   call Move(_, _);                 call Move(val Point(1, _), 0);
//   p = _; option = _;               option = nil;
//
// A subtype's default overrides the one that it inherits. A `_` that is left in a constructor stands for a field with
// no default, which keeps its value. As an argument, such a `_` gives zero.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

struct FillDefaults : Pass<PlainTargets, NoDefaults> {
  using Pass::Pass;
  using Absorbed = Forms<FieldDefault>;

  /// The fields of a `data`, inherited ones first, and for each its default or a `Wildcard`.
  struct Defaults {
    llvm::SmallVector<Symbol*, 4> fields;
    Exps values;
    bool any = false;
  };

  void enter(const Program& program) { codes = declarationsOf<Code>(holds<Wildcard>(&program) ? &program : nullptr); }

  const Stmt* rewrite(const Data& data) {
    Defaults own = defaults.lookup(data.parent);
    for (const Stmt* member : data.fields) {
      Symbol* symbol = declaredBy(member);
      own.fields.push_back(symbol);
      own.values.push_back(defaultOf(symbol->type));
    }
    for (const Stmt* statement : data.defaults) {
      const auto& given = the<FieldDefault>(statement);
      const Exp*& value = own.values[static_cast<size_t>(llvm::find(own.fields, given.field) - own.fields.begin())];
      value = is<Wildcard>(given.value) ? value : given.value;
    }
    own.any = llvm::any_of(own.values, [](const Exp* value) { return !is<Wildcard>(value); });
    defaults[data.name] = own;
    return data.defaults.empty() ? &data : with(data, &Data::defaults, {});
  }

  void enter(const Block& block) {
    for (size_t i = 1; i < block.statements.size(); ++i) {
      const auto* first = as<Assign>(block.statements[i]);
      const auto* target = first != nullptr && is<Construct>(first->value) ? as<Name>(first->target) : nullptr;
      if (target != nullptr && target->symbol == declaredBy(block.statements[i - 1])) {
        constructedAtOnce.insert(target->symbol);
      }
    }
  }

  const Stmt* rewrite(const Var& var) {
    if (!is<DataType>(var.type) || var.name->kind != SymbolKind::Variable || constructedAtOnce.contains(var.name)) {
      return &var;
    }
    const Exp* value = defaultOf(var.type);
    return is<Wildcard>(value) ? &var : splice({&var, assign(var.name, value)});
  }

  const Stmt* rewrite(const Assign& store) {
    if (!is<Wildcard>(store.value)) {
      return &store;
    }
    const auto* handle = as<HandleType>(store.target->type);
    const bool unsets = is<OptionType>(store.target->type) || (handle != nullptr && handle->optional);
    return unsets ? assign(store.target, typed<Nil>(store.target->type)) : splice({});
  }

  const Exp* rewrite(const Construct& construct) {
    const Defaults& all = defaults[the<DataType>(construct.of).data];
    if (!all.any || !holds<Wildcard>(&construct)) {
      return &construct;
    }
    Exps arguments;
    for (const auto& [argument, otherwise] : llvm::zip(construct.arguments, all.values)) {
      arguments.push_back(is<Wildcard>(argument) ? otherwise : argument);
    }
    return with(construct, &Construct::arguments, arguments);
  }

  const Exp* rewrite(const CallCode& call) { return fillCall(call); }
  const Stmt* rewrite(const AwaitCode& call) { return fillCall(call); }
  const Stmt* rewrite(const Spawn& call) { return fillCall(call); }
  const Stmt* rewrite(const Emit& emit) { return fillEmit(emit, emit.event->type); }
  const Stmt* rewrite(const EmitOutput& emit) { return fillEmit(emit, emit.output->type); }
  const Stmt* rewrite(const EmitInput& emit) { return fillEmit(emit, emit.input->type); }

  template <class F> const F* fillCall(const F& call) {
    return fill(call, [&](size_t i) { return the<Parameter>(codes.lookup(call.code)->parameters[i]).type; });
  }
  template <class F> const F* fillEmit(const F& emit, const Type* event) {
    return fill(emit, [&](size_t i) { return the<EventType>(event).payload[i]; });
  }
  template <class F> const F* fill(const F& node, llvm::function_ref<const Type*(size_t)> typeAt) {
    if (llvm::none_of(node.arguments, is<Wildcard>)) {
      return &node;
    }
    Exps arguments;
    for (const Exp* argument : node.arguments) {
      arguments.push_back(is<Wildcard>(argument) ? blankValue(typeAt(arguments.size())) : argument);
    }
    return with(node, &F::arguments, arguments);
  }

  /// A `Wildcard`, unless the type is a `data` that has a default somewhere in it.
  const Exp* defaultOf(const Type* type) {
    const auto* data = as<DataType>(type);
    if (data != nullptr && defaults[data->data].any) {
      return make<Construct>(type, defaults[data->data].values);
    }
    return typed<Wildcard>(type);
  }

  const Exp* blankValue(const Type* type) {
    if (const auto* data = as<DataType>(type)) {
      return make<Construct>(type, defaults[data->data].values);
    }
    if (is<OptionType, HandleType>(type)) {
      return typed<Nil>(type);
    }
    if (is<NumberType, BoolType, PointerType>(type)) {
      return zero(type);
    }
    Symbol* blank = freshVariable("blank", type);
    hoist(declare(blank));
    return name(blank);
  }

  llvm::DenseMap<const Symbol*, Defaults> defaults;
  llvm::DenseMap<const Symbol*, const Code*> codes;
  llvm::DenseSet<const Symbol*> constructedAtOnce;
};

} // namespace

CEU_PASS(FillDefaults, "fill-defaults",
         "Writes the defaults of data fields where variables and constructors use them.");

} // namespace ceuc
