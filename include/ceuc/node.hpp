// What every tree is made of: immutable nodes, the tables that describe their forms, and symbols.
#pragma once

#include "ceuc/source.hpp"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/StringRef.h>

#include <array>
#include <cassert>
#include <cstdint>

namespace ceuc {

class Builder;
class Printer;
struct Node;
struct Type;

/// What a node can stand for. A `Part` is a piece of its parent, such as a parameter or a case.
enum class Sort : uint8_t { Stmt, Exp, Type, Part };

/// What generic code may know about a form. Combine them with `|`.
enum Traits : uint16_t {
  Plain = 0,
  /// The names that it and its children bind end with it.
  Scoped = 1U << 0U,
  /// A loop: its first `Def` is the label that `break` and `continue` aim at. Implies `Scoped`.
  Repeats = 1U << 1U,
  /// Its first `Def` outlives it, in the enclosing scope, and has the type in its field `type`, if it has one.
  Declares = 1U << 2U,
  /// Its `Use` fields name members of something else, and are not looked up in scope.
  Selects = 1U << 3U,
  /// Control never reaches the next statement.
  Jumps = 1U << 4U,
  /// Other trails may run before it ends, whatever its children do.
  Yields = 1U << 5U,
  /// An expression that may do more than give a value.
  Effects = 1U << 6U,
  /// An expression that may stop the program with a runtime error.
  Checks = 1U << 7U,
};

enum class Shape : uint8_t { Ref, Opt, List, Def, Use, Uses, Text, Int, Real, Flag, Choice };

struct FieldInfo {
  const char* name = nullptr;
  Shape shape = Shape::Ref;
  /// Of the children, for the first three shapes.
  Sort sort = Sort::Part;
  uint16_t offset = 0;
  /// How each value of a `Choice` is written.
  llvm::ArrayRef<const char*> spellings;
};

/// A field that holds children or symbols, in the few bytes that a walk needs.
struct Slot {
  uint8_t offset = 0;
  Shape shape = Shape::Ref;
  Sort sort = Sort::Part;
};

/// Some slots of a form, in field order.
class Slots {
public:
  void add(Slot slot) { slots.at(count++) = slot; }
  const Slot* begin() const { return slots.data(); }
  const Slot* end() const { return slots.data() + count; }

private:
  uint8_t count = 0;
  std::array<Slot, 10> slots{};
};

/// Describes a form. `CEU_FORM` gives the first part, and registering a language that adds the form fills in the rest.
struct Form {
  const char* name;
  const char* meaning;
  const char* format;
  Sort sort;
  uint16_t traits;

  uint16_t id = 0;
  uint16_t size = 0;
  Slots children{};
  Slots symbols{};
  llvm::ArrayRef<FieldInfo> fields{};
  /// The `Def` that a form with `Declares` or `Repeats` is about, and the field that holds its type.
  const FieldInfo* definition = nullptr;
  const FieldInfo* declaredType = nullptr;
  const Type* (*typeOf)(const Node&, Builder&) = nullptr;
  void (*print)(const Node&, Printer&) = nullptr;
  int (*precedenceOf)(const Node&) = nullptr;

  bool has(uint16_t any) const { return (traits & any) != 0; }
};

/// A set of forms, a bit each. Forms past the last bit share it, so there the set may hold too many.
class FormSet {
public:
  static constexpr unsigned capacity = 320;

  void insert(const Form& form) { words[bit(form) / 64] |= uint64_t{1} << (bit(form) % 64); }
  bool contains(const Form& form) const { return ((words[bit(form) / 64] >> (bit(form) % 64)) & 1U) != 0; }
  void insert(const FormSet& other) {
    for (unsigned i = 0; i < wordCount; ++i) {
      words[i] |= other.words[i];
    }
  }
  bool intersects(const FormSet& other) const {
    uint64_t common = 0;
    for (unsigned i = 0; i < wordCount; ++i) {
      common |= words[i] & other.words[i];
    }
    return common != 0;
  }
  bool within(const FormSet& other) const {
    uint64_t extra = 0;
    for (unsigned i = 0; i < wordCount; ++i) {
      extra |= words[i] & ~other.words[i];
    }
    return extra == 0;
  }
  bool operator==(const FormSet& other) const {
    uint64_t different = 0;
    for (unsigned i = 0; i < wordCount; ++i) {
      different |= words[i] ^ other.words[i];
    }
    return different == 0;
  }
  /// Its high bits are the good ones. `llvm::hash_combine` takes several times as long, and each new node needs one.
  uint64_t hash() const {
    uint64_t mixed = 0;
    for (unsigned i = 0; i < wordCount; ++i) {
      mixed += words[i] * (0x9E3779B97F4A7C15U * (2 * i + 1));
    }
    return mixed;
  }
  /// Stands for any expression inside a type, such as a vector's dimension. No form has its bit.
  void insertDimension() { words[0] |= 1U; }
  void insertAll() { words.fill(~uint64_t{0}); }

private:
  static constexpr unsigned wordCount = capacity / 64;
  static unsigned bit(const Form& form) { return form.id < capacity ? form.id : capacity - 1; }
  std::array<uint64_t, wordCount> words{};
};

struct Node {
  const Form* form = nullptr;
  Loc loc;
  /// The builder sets it. Most nodes share theirs with many others, which halves the size of a tree.
  const FormSet* sharedForms = nullptr;

  /// Its own form, those of its descendants and those of their types, so that a walk can skip what does not concern
  /// it. The constant expressions inside types are left out.
  const FormSet& forms() const { return *sharedForms; }
};

struct Stmt : Node {
  static constexpr Sort sort = Sort::Stmt;
};
struct Type : Node {
  static constexpr Sort sort = Sort::Type;
};
struct Part : Node {
  static constexpr Sort sort = Sort::Part;
};
struct Exp : Node {
  static constexpr Sort sort = Sort::Exp;
  /// Null before `infer-types`.
  const Type* type = nullptr;
};

enum class SymbolKind : uint8_t {
  /// Just a spelling: the parser puts a new one in each `Use`, and name resolution replaces it.
  Unresolved,
  /// A variable, vector, pool, internal event or parameter. Its type says which.
  Variable,
  Field,
  Input,
  Output,
  Native,
  Data,
  Code,
  Function,
  Record,
  Label,
  Trail,
  Place,
};

/// What a name stands for. Its address is its identity, and one `Def` in the tree binds it.
struct Symbol {
  llvm::StringRef name;
  SymbolKind kind = SymbolKind::Unresolved;
  /// Made by a pass, and so never named in a message.
  bool generated = false;
  /// Part of the prelude or predefined, and so hidden in text dumps.
  bool internal = false;
  /// Small and unique, for tables. It follows the order of creation, which no output may depend on.
  uint32_t id = 0;
  Loc loc;
  /// The type in its newest declaration; for a code or function, of the result. It follows the passes, so only the
  /// newest tree may trust it.
  const Type* type = nullptr;
};

/// The shapes of fields, as `CEU_FORM` takes them. Any symbol may be null, where its form says so.
template <class S> using Ref = const S*;
template <class S> using Opt = const S*;
template <class S> using List = llvm::ArrayRef<const S*>;
using Def = Symbol*;
using Use = Symbol*;
using Uses = llvm::ArrayRef<Symbol*>;
using Text = llvm::StringRef;
using Int = int64_t;
using Real = double;
using Flag = bool;
template <class E> using Choice = E;

/// Whether the node has one of the forms. Null has none.
template <class... F> bool is(const Node* node) { return node != nullptr && ((node->form == &F::info) || ...); }
/// The node as an `F`, or null.
template <class F> const F* as(const Node* node) { return is<F>(node) ? static_cast<const F*>(node) : nullptr; }
/// The node, which must be an `F`.
template <class F> const F& the(const Node* node) {
  assert(is<F>(node));
  return *static_cast<const F*>(node);
}
/// Whether the tree holds one of the forms, in constant time.
template <class... F> bool holds(const Node* tree) {
  return tree != nullptr && (tree->forms().contains(F::info) || ...);
}

/// A field's value, by its `FieldInfo` or its `Slot`. `T` is `const Node*` for `Ref` and `Opt`, `List<Node>` for
/// `List`, `uint8_t` for `Choice`, and otherwise the alias of the shape's name.
template <class T, class Row> const T& valueOf(const Node& node, const Row& field) {
  return *reinterpret_cast<const T*>(reinterpret_cast<const char*>(&node) + field.offset);
}
/// The same, in a node that is still being built.
template <class T, class Row> T& slotOf(Node& node, const Row& field) {
  return *reinterpret_cast<T*>(reinterpret_cast<char*>(&node) + field.offset);
}

/// The symbol that a declaration declares, or null for any other node.
inline Symbol* declaredBy(const Node* node) {
  return node != nullptr && node->form->has(Declares) ? valueOf<Def>(*node, *node->form->definition) : nullptr;
}

} // namespace ceuc
