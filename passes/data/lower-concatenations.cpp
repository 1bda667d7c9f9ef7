// lower-concatenations: NoConstructors -> NoConcatenations
//
//                                  $v = 0;                       // unless the first piece is `v`
//                                  var usize first = $v;
//   v = [] .. w .. [x];     ==>    lengthen v by $w;
//                                  loop over k: v[first + k] = w[k];
//                                  lengthen v by 1;
//                                  v[$v - 1] = x;
//
// A string is copied with its NUL. The items of `v = v .. [ITEMS]` see `v` at its new length, and those of
// `v = [ITEMS]` see it empty. Where an alias may hide that a later piece is the target, their addresses are compared.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/prelude.hpp"
#include "passes/data/vector-loops.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

using namespace data;

struct LowerConcatenations : Pass<NoConstructors, NoConcatenations> {
  using Pass::Pass;
  using Absorbed = Forms<Concatenation, VectorLiteral>;

  void enter(const Block& whole) {
    for (size_t i = 1; i < whole.statements.size(); ++i) {
      const auto* store = as<Assign>(whole.statements[i]);
      if (store != nullptr && is<Concatenation>(store->value) && is<Name>(store->target) &&
          the<Name>(store->target).symbol == declaredBy(whole.statements[i - 1])) {
        initializers.insert(store);
      }
    }
  }

  const Stmt* rewrite(const Assign& store) {
    const auto* whole = as<Concatenation>(store.value);
    if (whole == nullptr) {
      return &store;
    }
    Stmts steps;
    const Exp* target = store.target;
    const Exp* first = whole->pieces.front();
    if (!same(first, target)) {
      steps.push_back(initializers.contains(&original(store)) ? nullptr : make<Shrink>(target, size(0)));
      steps.push_back(append(target, first, true));
    }
    for (const Exp* piece : whole->pieces.drop_front()) {
      if (const Exp* isTarget = whetherSame(target, piece)) {
        steps.push_back(
            ifThen(isTarget, {make<Trap>("only the first operand of `..` may be the vector that is assigned")}));
      }
      steps.push_back(append(target, piece, false));
    }
    return splice(steps);
  }

  const Stmt* append(const Exp* target, const Exp* piece, bool emptied) {
    if (const auto* literal = as<VectorLiteral>(piece)) {
      return appendItems(target, literal->elements, emptied);
    }
    Stmts steps;
    const bool isVector = is<VectorType>(piece->type);
    const Exp* count = nullptr;
    if (isVector) {
      count = let(*this, "count", make<Length>(piece), steps);
    } else {
      const auto* literal = as<StringLiteral>(piece);
      piece = let(*this, "text", cast(piece, pointerTo(numberType(Number::Byte))), steps);
      count = literal != nullptr ? size(std::min(literal->bytes.find('\0'), literal->bytes.size()) + 1)
                                 : let(*this, "count", prelude.call("Text_Size", {piece}), steps);
    }
    const Exp* first = emptied ? nullptr : let(*this, "first", make<Length>(target), steps);
    steps.push_back(make<Lengthen>(target, count));
    steps.push_back(forIndices(*this, size(0), count, [&](const Exp* k) {
      const Exp* source = isVector ? static_cast<const Exp*>(make<Item>(piece, k)) : make<Element>(piece, k);
      return store(target, first != nullptr ? binary(first, BinaryOp::Add, k) : k, source);
    }));
    return block(steps);
  }

  const Stmt* appendItems(const Exp* target, List<Exp> items, bool emptied) {
    if (items.empty()) {
      return nullptr;
    }
    Stmts steps;
    Exps values;
    const bool looksEarly = emptied && llvm::any_of(items, holds<Index, Length>);
    for (const Exp* item : items) {
      values.push_back(looksEarly ? let(*this, "item", item, steps) : item);
    }
    steps.push_back(make<Lengthen>(target, size(items.size())));
    for (size_t i = 0; i < values.size(); ++i) {
      const Exp* index = emptied ? size(i) : binary(make<Length>(target), BinaryOp::Subtract, size(items.size() - i));
      steps.push_back(store(target, index, values[i]));
    }
    return looksEarly ? block(steps) : splice(steps);
  }

  const Stmt* store(const Exp* vector, const Exp* index, const Exp* value) {
    const Exp* item = make<Item>(vector, index);
    return assign(item, is<NumberType, PointerType>(item->type) ? cast(value, item->type) : value);
  }

  /// A test of whether two vectors are one, or null if they cannot be.
  const Exp* whetherSame(const Exp* a, const Exp* b) {
    const auto isIndirect = holds<Through, Deref, Index, InstanceVar>;
    if (is<VectorLiteral>(b) || !is<VectorType>(b->type) || (!isIndirect(a) && !isIndirect(b) && !same(a, b))) {
      return nullptr;
    }
    const Type* address = pointerTo(noneType());
    return binary(cast(make<AddressOf>(a), address), BinaryOp::Equal, cast(make<AddressOf>(b), address));
  }

  const Exp* size(size_t value) { return integer(static_cast<int64_t>(value), usizeType()); }

  /// The assignments that follow the declaration of their target, which is empty already.
  llvm::DenseSet<const Assign*> initializers;
  Prelude prelude{*this, "vectors"};
};

} // namespace

CEU_PASS(LowerConcatenations, "lower-concatenations",
         "Turns .. into steps that lengthen a vector and store its new elements.");

} // namespace ceuc
