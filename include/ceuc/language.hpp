// Declares a language: a set of forms, as a delta of an earlier one, named for what holds in it.
//
//   CEU_LANGUAGE(NoEvery, "each loop says where it awaits", Extends<Checked, Minus<Every>>);
#pragma once

#include "ceuc/form.hpp"

#include <boost/hana/type.hpp>

#include <type_traits>
#include <vector>

namespace ceuc {

/// A list of forms. It inherits a tag for each, so membership is a base-class test.
template <class... F> struct Forms : boost::hana::basic_type<F>... { using Members = TypeList<F...>; };
template <class... F> using Minus = Forms<F...>;
template <class... F> using Plus = Forms<F...>;

/// Describes a language. `CEU_LANGUAGE` gives the first part, and registering it fills in the rest.
struct Language {
  const char* name;
  const char* meaning;

  const Language* parent = nullptr;
  llvm::ArrayRef<const Form*> removed{};
  llvm::ArrayRef<const Form*> added{};
  llvm::ArrayRef<const Form*> members{};
  bool described = false;

  /// Its forms, in the order in which its ancestors added them.
  std::vector<const Form*> forms() const { return members.vec(); }
  bool has(const Form& form) const;
};

/// The parent of the first language.
struct NoForms {
  template <class F> static constexpr bool has = false;
};

template <class Base, class Gone = Minus<>, class New = Plus<>> struct Extends {
  using Parent = Base;
  using Removes = Gone;
  using Adds = New;
  template <class F>
  static constexpr bool has = std::is_base_of_v<boost::hana::basic_type<F>, New> ||
                              (!std::is_base_of_v<boost::hana::basic_type<F>, Gone> && Base::template has<F>);
};

} // namespace ceuc

#define CEU_LANGUAGE(Name, meaning, ...)                                                                               \
  struct Name : __VA_ARGS__ {                                                                                          \
    static constinit inline ::ceuc::Language info{#Name, meaning};                                                     \
  }
