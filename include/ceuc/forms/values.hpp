// Céu's values beyond numbers and pointers: aliases, options, vectors and `data`.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

/// `var&? T` is an option of an alias. The target may be a vector, a pool or an event; a code has `HandleType`.
CEU_FORM(AliasType, Type, Plain, "another name for a location", "{target}&", (Ref<Type>, target));
CEU_FORM(OptionType, Type, Plain, "a value, or none", "{value}?", (Ref<Type>, value));
/// No dimension means that it grows on the heap. After `infer-types` a dimension is constant: see `Reserve`.
CEU_FORM(VectorType, Type, Plain, "a sequence", "[{dimension}{ring?*}] {element}", (Ref<Type>, element),
         (Opt<Exp>, dimension), (Flag, ring));
CEU_FORM(DataType, Type, Plain, "a value of a `data`, or of a subtype", "{data}", (Use, data));

/// The symbol has the whole dotted name. `fields` holds its own fields, not the inherited ones, each a `Var` whose
/// symbol is a `Field`. `defaults` holds `FieldDefault`s, which may override inherited ones. From the parser, `fields`
/// holds declarations as any block does, and `parent` is null. `abstract` is `as nothing`.
CEU_FORM(Data, Stmt, Declares | Scoped, "declares a record type",
         "data {name}{abstract? as nothing}{number? as {number}}"
         "{fields? with{fields}{defaults}end|{defaults? with{defaults}end|;}}",
         (Def, name), (Use, parent), (Flag, abstract), (Opt<Exp>, number), (List<Stmt>, fields),
         (List<Stmt>, defaults));
CEU_FORM(FieldDefault, Stmt, Selects, "what a field starts as", "{field} = {value};", (Use, field), (Ref<Exp>, value));
/// An argument for each field, inherited ones first. A nested constructor is one too.
CEU_FORM(Construct, Exp, Plain, "builds a `data` value", "val {of}({arguments})", (Ref<Type>, of),
         (List<Exp>, arguments));
/// As an argument it gives the default; as a target it drops the value; as a source it only counts as initialising.
CEU_FORM(Wildcard, Exp, Plain, "nothing in particular", "_");
/// Of a location it is a location. A cast to a subtype checks the run-time type. It also casts aliases,
/// pointers and options.
CEU_FORM(DataCast, Exp, Checks, "a `data` value as a supertype or subtype", "{^value} as {to}", (Ref<Exp>, value),
         (Ref<Type>, to));
CEU_FORM(DataNumber, Exp, Plain, "the number of a value's run-time type", "{^value} as int", (Ref<Exp>, value));
CEU_FORM(Is, Exp, Plain, "whether a value has a type, or a subtype", "{^value} is {of}", (Ref<Exp>, value),
         (Ref<Type>, of));

/// After `infer-types`, an alias is bound by an `Assign` to the bare alias, and every other use is inside `Through`.
/// Of a native call that gives a pointer, it is an alias to what that points to, which is unset for null. It has
/// the type of the alias that it binds. Of a handle, it is a copy of the handle.
CEU_FORM(AliasOf, Exp, Plain, "an alias to a location", "&{^location}", (Ref<Exp>, location));
CEU_FORM(Through, Exp, Plain, "the location that an alias names", "{^alias}", (Ref<Exp>, alias));

CEU_FORM(Nil, Exp, Plain, "an option that is not set", "nil");
CEU_FORM(Some, Exp, Plain, "an option that is set", "{^value}", (Ref<Exp>, value));
CEU_FORM(IsSet, Exp, Plain, "whether an option, or a handle, is set", "{^option}?", (Ref<Exp>, option));
CEU_FORM(Unwrap, Exp, Checks, "the location inside an option, or a handle that is set", "{^option}!",
         (Ref<Exp>, option));

/// From the parser it stands for any `a[i]`. Under `AddressOf`, and for native elements, the check is against the room.
CEU_FORM(Index, Exp, Checks, "an element of a vector", "{^vector}[{index}]", (Ref<Exp>, vector), (Ref<Exp>, index));
CEU_FORM(Length, Exp, Plain, "how many elements a vector has", "${^vector}", (Ref<Exp>, vector));
CEU_FORM(Capacity, Exp, Plain, "how many elements a vector has room for", "$${^vector}", (Ref<Exp>, vector));
CEU_FORM(VectorLiteral, Exp, Plain, "some elements", "[{elements}]", (List<Exp>, elements));
/// After `infer-types`, any value given to a vector is one of these. A piece is a vector, a `VectorLiteral`, a string
/// or a `LuaExpression`. If the first piece is the target, the others are appended; else the target is emptied first.
CEU_FORM(Concatenation, Exp, Checks, "the elements of its pieces, in order", "{pieces: .. }", (List<Exp>, pieces));
CEU_FORM(Shrink, Stmt, Plain, "keeps the first elements of a vector, or the last of a ring", "${^vector} = {length};",
         (Ref<Exp>, vector), (Ref<Exp>, length));
/// Follows the declaration of a vector whose dimension was a variable.
CEU_FORM(Reserve, Stmt, Plain, "fixes the room of a vector on the heap", "$${^vector} = {room};", (Ref<Exp>, vector),
         (Ref<Exp>, room));

const Type* typeOf(const Construct& node, Builder& builder);
const Type* typeOf(const DataCast& node, Builder& builder);
const Type* typeOf(const DataNumber& node, Builder& builder);
const Type* typeOf(const Is& node, Builder& builder);
const Type* typeOf(const Through& node, Builder& builder);
const Type* typeOf(const Some& node, Builder& builder);
const Type* typeOf(const IsSet& node, Builder& builder);
const Type* typeOf(const Unwrap& node, Builder& builder);
const Type* typeOf(const Index& node, Builder& builder);
const Type* typeOf(const Length& node, Builder& builder);
const Type* typeOf(const Capacity& node, Builder& builder);

inline int precedenceOf(const DataCast&) { return precedence::Cast; }
inline int precedenceOf(const DataNumber&) { return precedence::Cast; }
inline int precedenceOf(const Is&) { return precedence::Cast; }
inline int precedenceOf(const AliasOf&) { return precedence::Prefix; }
inline int precedenceOf(const Length&) { return precedence::Prefix; }
inline int precedenceOf(const Capacity&) { return precedence::Prefix; }
inline int precedenceOf(const Concatenation&) { return precedence::Concatenation; }

} // namespace ceuc
