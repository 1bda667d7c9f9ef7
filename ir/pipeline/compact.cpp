#include "ir/pipeline/compact.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/BitVector.h>

#include <algorithm>
#include <utility>

namespace ceuc {
namespace {

/// A smaller arena is not worth the copy: it fits a processor's cache, more or less.
constexpr size_t leastBytes = size_t{48} << 20U;

class Mover {
public:
  explicit Mover(Compilation& owner) : builder(owner), retyped(owner.symbolCount) {}

  template <class S> void move(const S*& tree) {
    if (tree != nullptr) {
      tree = static_cast<const S*>(moved(const_cast<S&>(*tree))); // NOLINT(cppcoreguidelines-pro-type-const-cast)
    }
  }

private:
  /// The old node loses its form and points to the new one, so that what was shared stays shared.
  const Node* moved(Node& old) {
    detail::prefetchPast(old);
    if (old.form == nullptr) {
      return reinterpret_cast<const Node*>(old.sharedForms);
    }
    Node* node = builder.copy(old);
    old.form = nullptr;
    old.sharedForms = reinterpret_cast<const FormSet*>(node);
    for (const Slot& slot : node->form->children) {
      if (slot.shape == Shape::List) {
        move(slotOf<List<Node>>(*node, slot));
      } else {
        move(slotOf<const Node*>(*node, slot));
      }
    }
    if (node->form->sort == Sort::Exp) {
      move(static_cast<Exp*>(node)->type);
    }
    forEachSymbol(*node, [&](Symbol* symbol, Shape /*shape*/) {
      if (!retyped.test(symbol->id)) {
        retyped.set(symbol->id);
        move(symbol->type);
      }
    });
    return node;
  }

  void move(List<Node>& list) {
    if (list.empty()) {
      list = {};
      return;
    }
    const Node** elements = builder.compilation.arena.Allocate<const Node*>(list.size());
    for (size_t i = 0; i < list.size(); ++i) {
      move(elements[i] = list[i]);
    }
    list = {elements, list.size()};
  }

  Builder builder;
  llvm::BitVector retyped;
};

} // namespace

Compactor::Compactor(Compilation& owner)
    : compilation(owner), always(owner.options.has("compact-each")), limit(leastBytes) {}

const Program* Compactor::compactIfDue(const Program& program) {
  if (!always && compilation.arena.getBytesAllocated() < limit) {
    return &program;
  }
  compilation.caches = {};
  const llvm::BumpPtrAllocator old = std::exchange(compilation.arena, {});
  Mover mover(compilation);
  for (const Type*& type : compilation.simpleTypes) {
    mover.move(type);
  }
  const Program* tree = &program;
  mover.move(tree);
  limit = std::max(leastBytes, compilation.arena.getBytesAllocated() / 3 * 4);
  return tree;
}

} // namespace ceuc
