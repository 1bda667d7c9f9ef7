// Declares a form, once. Traversal, printing, reading back, cloning, the verifier and the grammar all follow from it.
//
//   CEU_FORM(Unless, Stmt, Plain, "runs its body when the test fails", "unless {test} do{body}end",
//            (Ref<Exp>, test), (Ref<Stmt>, body));
//
// The format says how a text dump writes the form:
//
//   {field}            the field. A block or a list of statements goes on lines of its own, indented
//   {field:SEP}        a list, with SEP in place of ", "
//   {^field} {^^field} an operand, in parentheses if it binds more loosely than this form (^^: or equally)
//   {field?YES|NO}     YES if the field is set, true or not empty, else NO, which may be left out
//   {field=}           a list of targets with its ` = `, or nothing
//   \{ \} \|           the character itself
//
// Three functions are used if they are declared beside the form:
//
//   const Type* typeOf(const F&, Builder&)   the type that `make` gives an expression; null if it cannot tell
//   void print(const F&, Printer&)           writes what a format cannot say
//   int precedenceOf(const F&)               how tightly an operator binds
#pragma once

#include "ceuc/node.hpp"

#include <cstddef>

namespace ceuc {

template <class... T> struct TypeList {};

/// A tag for each shape of field, which `reflect.hpp` reads.
namespace shape {
template <Shape Which, class V, Sort Children = Sort::Part> struct Tag {
  static constexpr Shape shape = Which;
  static constexpr Sort sort = Children;
  using Value = V;
};
template <class S> using Ref = Tag<Shape::Ref, const S*, S::sort>;
template <class S> using Opt = Tag<Shape::Opt, const S*, S::sort>;
template <class S> using List = Tag<Shape::List, ceuc::List<S>, S::sort>;
using Def = Tag<Shape::Def, Symbol*>;
using Use = Tag<Shape::Use, Symbol*>;
using Uses = Tag<Shape::Uses, ceuc::Uses>;
using Text = Tag<Shape::Text, ceuc::Text>;
using Int = Tag<Shape::Int, ceuc::Int>;
using Real = Tag<Shape::Real, ceuc::Real>;
using Flag = Tag<Shape::Flag, ceuc::Flag>;
template <class E> using Choice = Tag<Shape::Choice, E>;
} // namespace shape

/// Reaches one field of any form that has a field of this shape at this offset.
template <class Tag> struct Accessor {
  const char* name;
  ptrdiff_t offset;

  Accessor(const char* fieldName, const void* node, const void* field)
      : name(fieldName), offset(static_cast<const char*>(field) - static_cast<const char*>(node)) {}
  const typename Tag::Value& operator()(const Node& node) const {
    return *reinterpret_cast<const typename Tag::Value*>(reinterpret_cast<const char*>(&node) + offset);
  }
};

} // namespace ceuc

#define CEU_PARENS ()
#define CEU_RESCAN(...) CEU_RESCAN3(CEU_RESCAN3(CEU_RESCAN3(__VA_ARGS__)))
#define CEU_RESCAN3(...) CEU_RESCAN1(CEU_RESCAN1(CEU_RESCAN1(CEU_RESCAN1(CEU_RESCAN1(CEU_RESCAN1(__VA_ARGS__))))))
#define CEU_RESCAN1(...) __VA_ARGS__
/// Applies a macro to each parenthesised pair, of 22 at most.
#define CEU_EACH(macro, ...) __VA_OPT__(CEU_RESCAN(CEU_EACH_STEP(macro, __VA_ARGS__)))
#define CEU_EACH_STEP(macro, pair, ...) macro pair __VA_OPT__(CEU_EACH_AGAIN CEU_PARENS(macro, __VA_ARGS__))
#define CEU_EACH_AGAIN() CEU_EACH_STEP

#define CEU_FIELD_MEMBER(Kind, name) ::ceuc::Kind name{};
#define CEU_FIELD_TYPE(Kind, name) , ::ceuc::Kind
#define CEU_FIELD_ACCESSOR(Kind, name) , ::ceuc::Accessor<::ceuc::shape::Kind>(#name, &self, &self.name)

/// A form has at most ten fields.
#define CEU_FORM(Name, Base, traits, meaning, format, ...)                                                             \
  struct Name : ::ceuc::Base {                                                                                         \
    CEU_EACH(CEU_FIELD_MEMBER, __VA_ARGS__)                                                                            \
    static constinit inline ::ceuc::Form info{#Name, meaning, format, ::ceuc::Sort::Base, traits};                     \
    using FieldTypes = ::ceuc::TypeList<void CEU_EACH(CEU_FIELD_TYPE, __VA_ARGS__)>;                                   \
    template <class Self, class Collect> static auto reflect(const Self& self, Collect collect) {                      \
      return collect(&self CEU_EACH(CEU_FIELD_ACCESSOR, __VA_ARGS__));                                                 \
    }                                                                                                                  \
    template <bool Holds> struct Rewritten {                                                                           \
      static_assert(Holds, "the output language has no " #Name ": add rewrite(const " #Name "&) to this pass");        \
    };                                                                                                                 \
    template <bool Holds> struct Built {                                                                               \
      static_assert(Holds, "this pass builds " #Name ", which is not in its output language");                         \
    };                                                                                                                 \
    template <bool Holds> struct Met {                                                                                 \
      static_assert(Holds, "this pass has a rule for " #Name ", which is not in its input language");                  \
    };                                                                                                                 \
    template <bool Holds> struct Removed {                                                                             \
      static_assert(Holds, "this language removes " #Name ", which its parent does not have");                         \
    };                                                                                                                 \
    template <bool Holds> struct Added {                                                                               \
      static_assert(Holds, "this language adds " #Name ", which its parent has already");                              \
    };                                                                                                                 \
  }

#define CEU_CHOICE_VALUE(Value, spelling) Value,
#define CEU_CHOICE_SPELLING(Value, spelling) spelling,

/// Declares an enumeration for a `Choice` field, with the spelling of each value: `CEU_CHOICE(Way, (Up, "->"), ...)`.
#define CEU_CHOICE(Name, ...)                                                                                          \
  enum class Name : uint8_t { CEU_EACH(CEU_CHOICE_VALUE, __VA_ARGS__) };                                               \
  inline llvm::ArrayRef<const char*> spellingsOf(Name) {                                                               \
    static constexpr const char* all[] = {CEU_EACH(CEU_CHOICE_SPELLING, __VA_ARGS__)};                                 \
    return all;                                                                                                        \
  }                                                                                                                    \
  inline llvm::StringRef spelling(Name value) { return spellingsOf(value)[static_cast<size_t>(value)]; }               \
  static_assert(true)
