// Chooses the cheapest record for each type of vector, from what the whole program does with that type.
#pragma once

#include "ceuc/forms/data.hpp"
#include "ceuc/prelude.hpp"

namespace ceuc::data {

struct VectorLayout {
  enum Kind : uint8_t {
    /// Just an array: C's own elements, whose length nothing asks for.
    Bare,
    /// A length of the narrowest type, a start if it is a ring, and an array.
    Lean,
    /// The header that C and `[]` aliases understand, and an array.
    Headed,
    /// Just that header.
    Heap,
  };

  Kind kind = Heap;
  bool ring = false;
  const Type* type = nullptr;
  const Type* element = nullptr;
  /// A `usize`, unless it is on the heap.
  const Exp* room = nullptr;
  /// Those that it has.
  Symbol* header = nullptr;
  Symbol* length = nullptr;
  Symbol* start = nullptr;
  Symbol* items = nullptr;
  /// C may read elements that Céu has not written.
  bool exposed = false;
};

class VectorLayouts {
public:
  VectorLayouts(Rewriter& owner, Prelude& routines, const Program& program);

  /// Of a type as the pass's input has it. A new record joins the program.
  VectorLayout of(const Type* vector);
  /// Whether a vector with such elements may be on the heap, so that an alias to one may have to grow it.
  bool mayGrow(const Type* vector) const;

private:
  struct Uses {
    bool length = false;
    bool aliased = false;
    bool header = false;
    bool address = false;
    bool itemAddress = false;
  };

  bool survey(const Node& node);
  void surveyAddress(const Exp* location);
  VectorLayout choose(const VectorType& vector);

  Rewriter& pass;
  Prelude& prelude;
  TreeMap<Uses> uses;
  TreeMap<bool> onHeap;
  TreeMap<VectorLayout> chosen;
  bool elementsMix = false;
};

/// Whether the node hands its operands to C as they are.
bool passesToC(const Node& node);
/// Whether it only asks if two vectors are one, which lets neither escape.
bool comparesVectors(const Node& node);

/// The parts of one vector, wherever its layout keeps them.
struct VectorPlace {
  Builder& builder;
  Prelude& prelude;
  VectorLayout layout;
  /// Its location, translated and as it was.
  const Exp* at;
  const Exp* source;

  /// Whether it is known only by a header, which was filled in when the alias was bound.
  bool isAlias() const { return layout.kind == VectorLayout::Heap && is<Through>(source); }
  /// The record that has its length.
  const Exp* header() const { return layout.header != nullptr ? builder.field(at, layout.header) : at; }
  /// A field of a `tceu_vector`.
  const Exp* part(llvm::StringRef name) const { return builder.field(header(), prelude.field("Tceu_vector", name)); }

  /// Each is a `usize`.
  const Exp* length() const;
  const Exp* room() const { return layout.room != nullptr ? layout.room : part("max"); }
  const Exp* itemSize() const { return isAlias() ? part("item_size") : builder.make<SizeOf>(layout.element); }
  /// Where in its array a ring has an element.
  const Exp* slotOf(const Exp* index) const;

  const Stmt* setLength(const Exp* value) const;
  /// Sets what C and aliases read, beside the length.
  const Stmt* fillHeader() const;
};

} // namespace ceuc::data
