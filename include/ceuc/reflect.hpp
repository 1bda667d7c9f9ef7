// Turns forms and languages into plain tables, with Boost.Hana. Only the file that registers a language includes it.
#pragma once

#include "ceuc/registry.hpp"

#include <boost/hana/accessors.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/concept/struct.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/pair.hpp>
#include <boost/hana/second.hpp>
#include <boost/hana/type.hpp>
#include <boost/hana/unpack.hpp>

#include <type_traits>
#include <vector>

namespace ceuc::detail {

struct CollectAccessors {
  template <class... A> auto operator()(const void* /*node*/, A... accessors) const {
    return boost::hana::make_basic_tuple(boost::hana::make_pair(accessors.name, accessors)...);
  }
};

} // namespace ceuc::detail

/// Makes each form a Hana Struct, so that `hana::keys`, `hana::members` and `hana::for_each` work on its nodes.
template <class F> struct boost::hana::accessors_impl<F, boost::hana::when_valid<typename F::FieldTypes>> {
  static auto apply() { return F::reflect(F{}, ceuc::detail::CollectAccessors{}); }
};

namespace ceuc {
namespace detail {

template <class Tag> FieldInfo rowOf(const Accessor<Tag>& accessor) {
  FieldInfo row{accessor.name, Tag::shape, Tag::sort, static_cast<uint16_t>(accessor.offset), {}};
  if constexpr (Tag::shape == Shape::Choice) {
    row.spellings = spellingsOf(typename Tag::Value{});
  }
  return row;
}

struct CollectRows {
  template <class... Pair> std::vector<FieldInfo> operator()(const Pair&... fields) const {
    return {rowOf(boost::hana::second(fields))...};
  }
};

/// Gives the form its id and its table.
void complete(Form& form, size_t size, llvm::ArrayRef<FieldInfo> fields);
void complete(Language& language, const Language* parent, llvm::ArrayRef<const Form*> removed,
              llvm::ArrayRef<const Form*> added);

template <class F> const Form* describeForm() {
  static_assert(boost::hana::Struct<F>::value && std::is_trivially_copyable_v<F>);
  Form& form = F::info;
  if (form.size != 0) {
    return &form;
  }
  if constexpr (requires(const F& node, Builder& builder) { typeOf(node, builder); }) {
    form.typeOf = [](const Node& node, Builder& builder) { return typeOf(static_cast<const F&>(node), builder); };
  }
  if constexpr (requires(const F& node, Printer& out) { print(node, out); }) {
    form.print = [](const Node& node, Printer& out) { print(static_cast<const F&>(node), out); };
  }
  if constexpr (requires(const F& node) { precedenceOf(node); }) {
    form.precedenceOf = [](const Node& node) -> int { return precedenceOf(static_cast<const F&>(node)); };
  }
  complete(form, sizeof(F), boost::hana::unpack(boost::hana::accessors<F>(), CollectRows{}));
  return &form;
}

template <class L, class... Gone, class... New> void describeLanguage(TypeList<Gone...>, TypeList<New...>) {
  using Parent = typename L::Parent;
  static_assert((0 + ... + sizeof(typename Gone::template Removed<Parent::template has<Gone>>)) == sizeof...(Gone));
  static_assert((0 + ... + sizeof(typename New::template Added<!Parent::template has<New>>)) == sizeof...(New));
  if (L::info.described) {
    return;
  }
  const Language* parent = nullptr;
  if constexpr (!std::is_same_v<Parent, NoForms>) {
    parent = &Parent::info;
  }
  complete(L::info, parent, std::vector<const Form*>{&Gone::info...}, std::vector<const Form*>{describeForm<New>()...});
}

} // namespace detail

template <class L> void Registry::language() {
  detail::describeLanguage<L>(typename L::Removes::Members{}, typename L::Adds::Members{});
  language(L::info);
}

template <class First, class Last> void Registry::languages() {
  if constexpr (!std::is_same_v<First, Last>) {
    languages<First, typename Last::Parent>();
  }
  language<Last>();
}

} // namespace ceuc
