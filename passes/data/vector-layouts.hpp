// Chooses the cheapest record for each type of vector, from what the whole program does with that type.
#pragma once

#include "ceuc/forms/data.hpp"
#include "ceuc/prelude.hpp"

namespace ceuc {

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

} // namespace ceuc
