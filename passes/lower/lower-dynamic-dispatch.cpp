// lower-dynamic-dispatch: NoHosted -> NoDispatch
//
//   code/call/dynamic F (var&/dynamic A a) do          code/call F (var& A a) do
//       GENERAL                                            if a is A.B then
//   end                                          ==>           var& A.B b = &(a as A.B);  SPECIAL
//   code/call/dynamic F (var&/dynamic A.B b) do            else
//       SPECIAL                                                GENERAL
//   end                                                    end
//                                                      end
//
// The variants are tried from the most specific first argument down, then the second. They become one code, and not a
// dispatcher beside them, because one pool or handle takes them all. A `/static` invocation keeps a variant of its own,
// unless it fills a pool or a handle: then it names its arm through one more argument.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

namespace ceuc {
namespace {

using namespace lower;

struct LowerDynamicDispatch : Pass<NoHosted, NoDispatch> {
  using Pass::Pass;

  struct Family {
    /// In source order, so the most general comes first.
    llvm::SmallVector<const Code*, 4> variants;
    bool namesArms = false;
  };
  llvm::DenseMap<const Symbol*, Family> families;
  llvm::DenseMap<const Symbol*, Symbol*> generalOf;
  /// What a `/static` invocation runs, for each variant that has one.
  llvm::DenseMap<const Symbol*, Symbol*> standalone;
  llvm::DenseMap<const Symbol*, const Data*> data;

  const Stmt* replace(const Program& whole) {
    forEach<Code>(&whole, [&](const Code& code) {
      if (llvm::any_of(code.parameters, [](const Part* part) { return the<Parameter>(part).dynamic; })) {
        Symbol* general = code.variantOf != nullptr ? code.variantOf : code.name;
        generalOf[code.name] = general;
        families[general].variants.push_back(&code);
      }
    });
    if (families.empty()) {
      return &whole;
    }
    data = declarationsOf<Data>(&whole);
    forEach<CallCode>(&whole, [&](const CallCode& call) { note(call, false); });
    forEach<AwaitCode>(&whole, [&](const AwaitCode& wait) { note(wait, false); });
    forEach<Spawn>(&whole, [&](const Spawn& spawn) { note(spawn, isShared(spawn)); });
    return descend(whole);
  }

  const Exp* rewrite(const CallCode& call) { return direct(call, false); }
  const Stmt* rewrite(const AwaitCode& wait) { return direct(wait, false); }
  const Stmt* rewrite(const Spawn& spawn) { return direct(spawn, isShared(spawn)); }

  /// All go where the last one stood, as that sees every name that any of them uses.
  const Stmt* replace(const Code& code) {
    const auto found = families.find(generalOf.lookup(code.name));
    if (found == families.end()) {
      return descend(code);
    }
    if (found->second.variants.back() != &code) {
      return splice({});
    }
    Family family{{}, found->second.namesArms};
    Stmts codes;
    for (const Code* variant : found->second.variants) {
      family.variants.push_back(undynamic(*descend(*variant)));
      if (Symbol* own = standalone.lookup(variant->name)) {
        const Code* unnamed = with(*family.variants.back(), &Code::name, fresh("", SymbolKind::Code));
        codes.push_back(with(*clone(*this, unnamed), &Code::name, own));
      }
    }
    codes.push_back(merge(family));
    return splice(codes);
  }

  static bool isShared(const Spawn& spawn) { return spawn.pool != nullptr || !spawn.targets.empty(); }

  template <class Invocation> void note(const Invocation& invocation, bool shared) {
    Symbol* variant = invocation.code;
    if (invocation.dispatch != Dispatch::Static || generalOf.count(variant) == 0) {
      return;
    }
    if (shared) {
      families[generalOf[variant]].namesArms = true;
    } else if (standalone.count(variant) == 0) {
      standalone[variant] = fresh(variant->name, SymbolKind::Code, variant->type);
    }
  }

  template <class Invocation> const Invocation* direct(const Invocation& invocation, bool shared) {
    Symbol* general = generalOf.lookup(invocation.code);
    if (general == nullptr) {
      return &invocation;
    }
    const bool isStatic = invocation.dispatch == Dispatch::Static;
    const Family& family = families[general];
    Invocation result = invocation;
    result.dispatch = Dispatch::Direct;
    result.code = isStatic && !shared ? standalone[invocation.code] : general;
    Exps arguments(invocation.arguments.begin(), invocation.arguments.end());
    if (result.code == general && family.namesArms) {
      for (size_t i = 0; i < arguments.size(); ++i) {
        arguments[i] = viewAs(arguments[i], parameter(*family.variants.front(), i).type);
      }
      const auto* arm = llvm::find_if(family.variants, [&](const Code* code) { return code->name == invocation.code; });
      arguments.push_back(integer(isStatic ? 1 + (arm - family.variants.begin()) : 0));
    }
    result.arguments = arguments;
    return remake(result);
  }

  const Code* undynamic(const Code& variant) {
    llvm::SmallVector<const Part*, 4> parameters;
    for (const Part* part : variant.parameters) {
      parameters.push_back(with(the<Parameter>(part), &Parameter::dynamic, false));
    }
    Code plain = variant;
    plain.variantOf = nullptr;
    plain.parameters = parameters;
    return remake(plain);
  }

  const Stmt* merge(const Family& family) {
    const Code& general = *family.variants.front();
    llvm::SmallVector<const Part*, 4> parameters(general.parameters.begin(), general.parameters.end());
    Symbol* chosen = family.namesArms ? freshVariable("variant", intType()) : nullptr;
    if (chosen != nullptr) {
      parameters.push_back(make<Parameter>(chosen, chosen->type));
    }
    Stmts fields;
    Stmts fallback;
    for (const Stmt* statement : general.fields) {
      (is<Var>(statement) ? fields : fallback).push_back(statement);
    }
    const Stmt* body = block({splice(fallback), splice(statementsOf(general.body))});

    auto order = llvm::to_vector<4>(llvm::seq<size_t>(1, family.variants.size()));
    llvm::stable_sort(order,
                      [&](size_t a, size_t b) { return depths(*family.variants[a]) < depths(*family.variants[b]); });
    for (const size_t index : order) {
      const Code& variant = *family.variants[index];
      const At position(*this, variant.loc);
      const Exp* test = fits(general, variant);
      if (chosen != nullptr) {
        const Exp* named = binary(name(chosen), BinaryOp::Equal, integer(static_cast<int64_t>(index) + 1));
        test =
            binary(named, BinaryOp::Or, binary(binary(name(chosen), BinaryOp::Equal, integer(0)), BinaryOp::And, test));
      }
      body = block({ifThen(test, {arm(general, variant)}, {body})});
    }
    Code merged = general;
    merged.recursive = llvm::any_of(family.variants, [](const Code* variant) { return variant->recursive; });
    merged.parameters = parameters;
    merged.fields = fields;
    merged.body = body;
    return remake(merged);
  }

  const Exp* fits(const Code& general, const Code& variant) {
    const Exp* all = nullptr;
    for (size_t i = 0; i < general.parameters.size(); ++i) {
      const Type* wanted = dataIn(parameter(variant, i).type);
      if (!same(wanted, dataIn(parameter(general, i).type))) {
        const Exp* test = make<Is>(valueIn(name(parameter(general, i).name)), wanted);
        all = all != nullptr ? binary(all, BinaryOp::And, test) : test;
      }
    }
    return all != nullptr ? all : boolean(true);
  }

  /// The variant's statements, over the parameters, public fields and label of the general one.
  const Stmt* arm(const Code& general, const Code& variant) {
    Renaming renaming{{variant.label, general.label}};
    Stmts statements;
    for (size_t i = 0; i < general.parameters.size(); ++i) {
      const Parameter& own = parameter(variant, i);
      const Parameter& given = parameter(general, i);
      if (same(dataIn(own.type), dataIn(given.type))) {
        renaming[own.name] = given.name;
      } else {
        statements.push_back(define(*this, own.name, viewAs(name(given.name), own.type)));
      }
    }
    for (const Stmt* statement : variant.fields) {
      const auto* shared = llvm::find_if(general.fields, [&](const Stmt* other) {
        return is<Var>(statement) && is<Var>(other) && declaredBy(other)->name == declaredBy(statement)->name;
      });
      if (shared != general.fields.end()) {
        renaming[declaredBy(statement)] = declaredBy(*shared);
      } else {
        statements.push_back(statement);
      }
    }
    llvm::append_range(statements, statementsOf(variant.body));
    return clone(*this, block(statements), renaming);
  }

  static const Parameter& parameter(const Code& code, size_t index) { return the<Parameter>(code.parameters[index]); }

  /// The `data` that a type is, or is an alias or a pointer to. Null for any other.
  static const Type* dataIn(const Type* type) {
    if (const auto* alias = as<AliasType>(type)) {
      return as<DataType>(alias->target);
    }
    const auto* pointer = as<PointerType>(type);
    return as<DataType>(pointer != nullptr ? pointer->target : type);
  }

  const Exp* valueIn(const Exp* argument) {
    if (const auto* direct = as<AliasOf>(argument)) {
      return direct->location;
    }
    if (is<AliasType>(argument->type)) {
      return make<Through>(argument);
    }
    return is<PointerType>(argument->type) ? deref(argument) : argument;
  }

  const Exp* viewAs(const Exp* argument, const Type* type) {
    if (same(dataIn(argument->type), dataIn(type))) {
      return argument;
    }
    if (is<AliasType>(type)) {
      return typed<AliasOf>(type, make<DataCast>(valueIn(argument), dataIn(type)));
    }
    return make<DataCast>(argument, type);
  }

  /// How far down its hierarchy each parameter is.
  llvm::SmallVector<unsigned, 4> depths(const Code& variant) const {
    llvm::SmallVector<unsigned, 4> result;
    for (const Part* part : variant.parameters) {
      const auto* type = as<DataType>(dataIn(the<Parameter>(part).type));
      unsigned& depth = result.emplace_back(0);
      for (const Symbol* at = type != nullptr ? type->data : nullptr; at != nullptr; at = data.lookup(at)->parent) {
        ++depth;
      }
    }
    return result;
  }
};

} // namespace

CEU_PASS(LowerDynamicDispatch, "lower-dynamic-dispatch",
         "Merges the variants of a dynamic code into one that tests the types of its arguments.");

} // namespace ceuc
