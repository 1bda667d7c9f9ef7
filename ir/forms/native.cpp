#include "ceuc/forms/native.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/printer.hpp"

namespace ceuc {

const Type* typeOf(const Element& node, Builder& /*builder*/) {
  if (const auto* pointer = as<PointerType>(node.base->type)) {
    return pointer->target;
  }
  const auto* array = as<ArrayType>(node.base->type);
  return array != nullptr ? array->element : nullptr;
}

static void printPieces(List<Exp> pieces, Printer& out) {
  out.text("{");
  for (const Exp* piece : pieces) {
    const bool bare = is<Verbatim, Name>(piece);
    out.text(is<Verbatim>(piece) ? "" : "@");
    out.text(bare ? "" : "(");
    out.child(piece);
    out.text(bare ? "" : ")");
  }
  out.text("}");
}

void print(const NativeStatement& node, Printer& out) { printPieces(node.pieces, out); }
void print(const NativeExpression& node, Printer& out) { printPieces(node.pieces, out); }

} // namespace ceuc
