// Declares a pass. It names its two languages, and has a rule for just the forms that it changes:
//
//   struct DesugarEvery : Pass<Typed, NoEvery> {
//     using Pass::Pass;
//     const Stmt* rewrite(const Every& every) { ... }
//   };
//   CEU_PASS(DesugarEvery, "desugar-every", "Turns every into a loop that awaits first.");
//
// At each node, in this order, a pass may have:
//
//   void enter(const F&)           runs on the way down
//   const S* replace(const F&)     gives the translation, and calls `translate` or `descend` for the children itself
//   const S* rewrite(const F&)     or else: gets the node with its children translated. The result is not revisited
//   void leave(const F&)           runs last, on the node as it was
//
// `enterAny`, `replaceAny`, `rewriteAny` and `leaveAny` take a `const Node&`, and serve the forms with no rule at all.
// `using Absorbed = Forms<...>` lists the forms that disappear through the rule of an ancestor.
//
// Types are left alone, unless the pass has a rule for one or sets `static constexpr bool walksTypes`. Then the types
// of all expressions and symbols are translated too, each type once, so its rule must not depend on where it stands.
#pragma once

#include "ceuc/language.hpp"
#include "ceuc/pass-info.hpp"
#include "ceuc/rewriter.hpp"

#include <concepts>
#include <type_traits>

namespace ceuc {

/// A check or an analysis names one language, and changes nothing.
template <class Input, class Output = Input> struct Pass : Rewriter {
  using From = Input;
  using To = Output;
  using Absorbed = Forms<>;
  static constexpr bool walksTypes = false;

  explicit Pass(Compilation& owner) : Rewriter(owner) {}

  template <class F> const F* make(CEU_FIELD_PARAMETERS(F)) {
    static_assert(sizeof(typename F::template Built<To::template has<F>>) != 0);
    return static_cast<const F*>(build(F::info, nullptr, CEU_FIELD_ADDRESSES));
  }
  template <class F> const F* typed(const Type* type, CEU_FIELD_PARAMETERS(F)) {
    static_assert(sizeof(typename F::template Built<To::template has<F>>) != 0);
    return static_cast<const F*>(build(F::info, type, CEU_FIELD_ADDRESSES));
  }
};

namespace detail {

/// Converts to an `F` and to nothing else, so that it finds a rule however that is qualified.
template <class F> struct Exactly {
  template <std::same_as<F> T> operator const T&() const; // NOLINT(google-explicit-constructor)
};

template <class P, class F>
concept Enters = requires(P& pass) {
  pass.enter(Exactly<F>{});
};
template <class P, class F>
concept Replaces = requires(P& pass) {
  pass.replace(Exactly<F>{});
};
template <class P, class F>
concept Rewrites = requires(P& pass) {
  pass.rewrite(Exactly<F>{});
};
template <class P, class F>
concept Leaves = requires(P& pass) {
  pass.leave(Exactly<F>{});
};

template <class P, class F> void addRule(RuleTable& table) {
  static_assert(sizeof(typename F::template Met<P::From::template has<F>>) != 0);
  static_assert(!(Replaces<P, F> && Rewrites<P, F>), "a form has `replace` or `rewrite`, not both");
  Rule& rule = table.at(F::info);
  if constexpr (Enters<P, F>) {
    rule.enter = [](Rewriter& pass, const Node& node) { static_cast<P&>(pass).enter(static_cast<const F&>(node)); };
  }
  if constexpr (Replaces<P, F>) {
    rule.replace = [](Rewriter& pass, const Node& node) -> const Node* {
      return static_cast<P&>(pass).replace(static_cast<const F&>(node));
    };
  }
  if constexpr (Rewrites<P, F>) {
    rule.rewrite = [](Rewriter& pass, const Node& node) -> const Node* {
      return static_cast<P&>(pass).rewrite(static_cast<const F&>(node));
    };
  }
  if constexpr (Leaves<P, F>) {
    rule.leave = [](Rewriter& pass, const Node& node) { static_cast<P&>(pass).leave(static_cast<const F&>(node)); };
  }
}

template <class P, class F>
concept HasRule = Enters<P, F> || Replaces<P, F> || Rewrites<P, F> || Leaves<P, F>;

using Adder = void (*)(RuleTable&);
template <class P, class F> constexpr Adder adderOf = nullptr;
template <class P, class F>
requires HasRule<P, F>
constexpr Adder adderOf<P, F> = &addRule<P, F>;

template <class P, class... F> void addRules(RuleTable& table, TypeList<F...> /*forms*/) {
  static constexpr Adder adders[] = {nullptr, adderOf<P, F>...};
  for (const Adder add : adders) {
    if (add != nullptr) {
      add(table);
    }
  }
}

template <class P> void addRulesForAny(RuleTable& table) {
  if constexpr (requires { &P::enterAny; }) {
    table.any.enter = [](Rewriter& pass, const Node& node) { static_cast<P&>(pass).enterAny(node); };
  }
  if constexpr (requires { &P::replaceAny; }) {
    table.any.replace = [](Rewriter& pass, const Node& node) -> const Node* {
      return static_cast<P&>(pass).replaceAny(node);
    };
  }
  if constexpr (requires { &P::rewriteAny; }) {
    table.any.rewrite = [](Rewriter& pass, const Node& node) -> const Node* {
      return static_cast<P&>(pass).rewriteAny(node);
    };
  }
  if constexpr (requires { &P::leaveAny; }) {
    table.any.leave = [](Rewriter& pass, const Node& node) { static_cast<P&>(pass).leaveAny(node); };
  }
  table.visitsAll = table.any.enter || table.any.replace || table.any.rewrite || table.any.leave;
}

/// Every form that a language or one of its ancestors adds.
template <class L, class... Later> struct EverAdded {
  template <class... F> static auto join(TypeList<F...>) -> typename EverAdded<typename L::Parent, F..., Later...>::All;
  using All = decltype(join(typename L::Adds::Members{}));
};
template <class... Later> struct EverAdded<NoForms, Later...> { using All = TypeList<Later...>; };

template <class P, class F>
constexpr bool isHandled = !P::From::template has<F> || P::To::template has<F> || Rewrites<P, F> || Replaces<P, F> ||
                           std::is_base_of_v<boost::hana::basic_type<F>, typename P::Absorbed>;

template <class P, class... F> constexpr void requireRules(TypeList<F...> /*forms*/) {
  static_assert((0 + ... + sizeof(typename F::template Rewritten<isHandled<P, F>>)) == sizeof...(F));
}

template <class P> RuleTable rulesOf() {
  using From = typename P::From;
  using To = typename P::To;
  if constexpr (std::is_same_v<typename To::Parent, From>) {
    requireRules<P>(typename To::Removes::Members{});
  } else if constexpr (!std::is_same_v<From, To>) {
    requireRules<P>(typename EverAdded<From>::All{});
  }
  RuleTable table;
  table.walksTypes = P::walksTypes;
  addRules<P>(table, typename EverAdded<From>::All{});
  addRulesForAny<P>(table);
  return table;
}

template <class P> const Program* runPass(Compilation& compilation, const Program& program) {
  static const RuleTable table = rulesOf<P>();
  P pass(compilation);
  return static_cast<Rewriter&>(pass).run(table, program);
}

} // namespace detail
} // namespace ceuc

/// Defines `const PassInfo passCLASS`, for the registry.
#define CEU_PASS(Class, name, summary)                                                                                 \
  extern const ::ceuc::PassInfo pass##Class;                                                                           \
  constinit const ::ceuc::PassInfo pass##Class {                                                                       \
    name, summary, &Class::From::info, &Class::To::info, &::ceuc::detail::runPass<Class>                               \
  }
