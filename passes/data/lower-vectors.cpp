// lower-vectors: ExplicitZeros -> NoVectors
//
//                              struct Vector_8_int with var u8 len; var int[8] items; end
//   var[8] int v;              var Vector_8_int v; v.len = 0;
//   lengthen v by 1;    ==>    if v.len >= 8 then trap "out of bounds ..."; end
//                              v.len = v.len + 1;
//   v[i]                       v.items[i]                   // in a ring, at (v.ini + i) % 8
//
// A vector on the heap is a `tceu_vector` header, which the prelude grows and trims. A bounded one has that header too,
// but only if C gets its address or an alias with `[]` names it: see vector-layouts.hpp.
//
// The header of a bounded vector is filled in whenever its address is taken, and not when it is declared. So zeros are
// a valid empty vector of any kind, and a copy of its bits never points into the original.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "passes/data/vector-layouts.hpp"
#include "passes/data/vector-loops.hpp"

#include <optional>

namespace ceuc {
namespace {

struct LowerVectors : Pass<ExplicitZeros, NoVectors> {
  using Pass::Pass;
  using Kind = VectorLayout::Kind;

  /// A translated location, and how it is laid out.
  struct Vector : VectorLayout {
    const Exp* at;
    const Exp* source;
  };

  const Stmt* replace(const Program& program) {
    layouts.emplace(*this, prelude, program);
    return descend(program);
  }
  const Type* replace(const VectorType& type) { return layouts->of(&type).type; }
  Vector vectorAt(const Exp* source) { return {layouts->of(source->type), translate(source), source}; }

  const Stmt* replace(const Block& whole) {
    const Block* result = descend(whole);
    Stmts statements;
    const auto* next = whole.statements.begin();
    const auto isVector = [](const Stmt* statement) {
      return is<Var>(statement) && is<VectorType>(the<Var>(statement).type);
    };
    for (const Stmt* statement : result->statements) {
      statements.push_back(statement);
      next = std::find_if(next, whole.statements.end(), isVector);
      if (next != whole.statements.end() && declaredBy(statement) == declaredBy(*next)) {
        const At position(*this, statement->loc);
        statements.push_back(makeEmpty(name(declaredBy(statement)), layouts->of(the<Var>(*next++).type)));
      }
    }
    return statements.size() == result->statements.size() ? result : block(statements);
  }

  const Stmt* makeEmpty(const Exp* vector, const VectorLayout& layout) {
    if (layout.kind == Kind::Bare) {
      return splice({});
    }
    if (layout.exposed) {
      return assign(vector, zero(layout.type));
    }
    const Exp* none = zero(layout.length->type);
    return splice({assign(field(vector, layout.length), none),
                   layout.ring ? assign(field(vector, layout.start), none) : nullptr});
  }

  const Exp* replace(const Length& length) { return lengthOf(vectorAt(length.vector)); }
  const Exp* replace(const Capacity& capacity) { return roomOf(vectorAt(capacity.vector)); }

  const Exp* replace(const Item& item) {
    const Vector vector = vectorAt(item.vector);
    const Exp* index = translate(item.index);
    if (vector.kind == Kind::Bare) {
      return make<Element>(vector.at, index);
    }
    const Exp* items = vector.kind == Kind::Heap ? cast(part(vector, "items"), pointerTo(vector.element))
                                                 : field(vector.at, vector.items);
    return make<Element>(items, vector.ring ? slotOf(vector, index) : index);
  }

  const Stmt* replace(const Lengthen& lengthen) {
    const Vector vector = vectorAt(lengthen.vector);
    const Exp* count = translate(lengthen.count);
    const Exp* length = lengthOf(vector);
    const Exp* room = roomOf(vector);
    const auto* literal = as<IntLiteral>(count);
    const Exp* overflows = literal != nullptr && literal->value == 1
                               ? binary(length, BinaryOp::GreaterEqual, room)
                               : binary(count, BinaryOp::Greater, binary(room, BinaryOp::Subtract, length));
    const Stmt* noRoom = make<Trap>("out of bounds: the vector has room for {}", {room});
    if (vector.kind == Kind::Heap && layouts->mayGrow(lengthen.vector->type)) {
      const Exp* grown = prelude.call("Vector_Grow", {addressOf(vector.at), count, itemSize(vector)});
      noRoom = splice({ifThen(part(vector, "is_fixed"), {noRoom}), orOutOfMemory(grown)});
    }
    return splice({ifThen(overflows, {noRoom}), setLength(vector, binary(length, BinaryOp::Add, count))});
  }

  const Stmt* replace(const Shrink& shrink) {
    const Vector vector = vectorAt(shrink.vector);
    Stmts steps;
    const Exp* length = cast(translate(shrink.length), usizeType());
    if (vector.ring) {
      length = let(*this, "length", length, steps);
      const Exp* start = field(headerOf(vector), vector.start);
      const Stmt* advance =
          assign(start, cast(slotOf(vector, binary(lengthOf(vector), BinaryOp::Subtract, length)), start->type));
      steps.push_back(isAlias(vector) ? ifThen(part(vector, "wraps"), {advance}) : advance);
    }
    steps.push_back(setLength(vector, length));
    if (vector.kind == Kind::Heap && layouts->mayGrow(shrink.vector->type)) {
      steps.push_back(make<Evaluate>(prelude.call("Vector_Trim", {addressOf(vector.at), itemSize(vector)})));
    }
    return splice(steps);
  }

  const Stmt* replace(const Reserve& reserve) {
    const Vector vector = vectorAt(reserve.vector);
    const Exp* resized =
        prelude.call("Vector_Resize", {addressOf(vector.at), translate(reserve.room), itemSize(vector)});
    return splice({orOutOfMemory(resized), assign(part(vector, "is_fixed"), boolean(true))});
  }

  const Stmt* replace(const Dispose& dispose) {
    return make<Evaluate>(prelude.call("Vector_Dispose", {addressOf(translate(dispose.vector))}));
  }

  /// Only a field of a `data` that is being copied is assigned as a whole.
  const Stmt* replace(const Assign& store) {
    if (!is<VectorType>(store.target->type)) {
      return descend(store);
    }
    const Vector target = vectorAt(store.target);
    const Exp* source = translate(store.value);
    if (target.kind == Kind::Bare) {
      const Type* address = pointerTo(noneType());
      const Exps arguments = {cast(addressOf(target.at), address), cast(addressOf(source), address),
                              make<SizeOf>(target.type)};
      return make<Evaluate>(make<HostCall>(HostOp::Move, arguments));
    }
    return splice({assign(target.at, source), target.kind == Kind::Headed ? fillHeader(target) : nullptr});
  }

  const Exp* replace(const AliasOf& binding) {
    if (!is<VectorType>(binding.location->type)) {
      return descend(binding);
    }
    const Vector vector = vectorAt(binding.location);
    const Type* type = translate(binding.type);
    const bool keepsLayout = vector.kind != Kind::Heap && same(the<AliasType>(type).target, vector.type);
    return typed<AliasOf>(type, keepsLayout ? vector.at : filledHeader(vector));
  }

  const Exp* replace(const AddressOf& address) {
    if (!is<VectorType>(address.location->type)) {
      return descend(address);
    }
    const Vector vector = vectorAt(address.location);
    return make<AddressOf>(comparing ? headerOf(vector) : filledHeader(vector));
  }
  /// To C, a pointer to a vector is one to its header.
  const Type* rewrite(const PointerType& pointer) {
    const Type* target = original(pointer).target;
    const Symbol* header = is<VectorType>(target) ? layouts->of(target).header : nullptr;
    return header != nullptr ? pointerTo(header->type) : &pointer;
  }
  const Exp* rewrite(const Deref& target) {
    return is<VectorType>(original(target).type) ? deref(cast(target.pointer, pointerTo(target.type))) : &target;
  }
  const Exp* replace(const Binary& operation) {
    const bool outer = std::exchange(comparing, comparesVectors(operation));
    const Exp* result = descend(operation);
    comparing = outer;
    return result;
  }

  const Exp* replace(const NativeCall& call) { return handToC(call, &NativeCall::arguments); }
  const Exp* replace(const NativeExpression& code) { return handToC(code, &NativeExpression::pieces); }
  const Stmt* replace(const NativeStatement& code) { return handToC(code, &NativeStatement::pieces); }

  template <class F> const F* handToC(const F& node, List<Exp> F::*operands) {
    const F* result = descend(node);
    Exps given;
    for (const auto& [before, after] : llvm::zip(node.*operands, result->*operands)) {
      given.push_back(is<VectorType>(before->type) ? filledHeader({layouts->of(before->type), after, before}) : after);
    }
    return with(*result, operands, given);
  }

  const Exp* filledHeader(const Vector& vector) {
    if (vector.kind != Kind::Bare && !isAlias(vector)) {
      hoist(fillHeader(vector));
    }
    return headerOf(vector);
  }

  const Stmt* fillHeader(const Vector& vector) {
    Stmts steps = {assign(part(vector, "item_size"), make<SizeOf>(vector.element)),
                   assign(part(vector, "wraps"), boolean(vector.ring))};
    if (vector.kind == Kind::Headed) {
      const Exp* first = addressOf(make<Element>(field(vector.at, vector.items), zero(usizeType())));
      const Exp* items = part(vector, "items");
      steps.append({assign(items, cast(first, items->type)), assign(part(vector, "max"), vector.room),
                    assign(part(vector, "is_fixed"), boolean(true))});
    }
    return splice(steps);
  }

  /// Whether it is known only by a header, which was filled in when the alias was bound.
  static bool isAlias(const Vector& vector) { return vector.kind == Kind::Heap && is<Through>(vector.source); }

  const Exp* headerOf(const Vector& vector) {
    return vector.header != nullptr ? field(vector.at, vector.header) : vector.at;
  }
  const Exp* part(const Vector& vector, llvm::StringRef member) {
    return field(headerOf(vector), prelude.field("Tceu_vector", member));
  }
  const Exp* lengthOf(const Vector& vector) {
    const Exp* length = field(headerOf(vector), vector.length);
    return same(length->type, usizeType()) ? length : make<Cast>(length, usizeType(), true);
  }
  const Exp* roomOf(const Vector& vector) { return vector.room != nullptr ? vector.room : part(vector, "max"); }
  const Exp* itemSize(const Vector& vector) {
    return isAlias(vector) ? part(vector, "item_size") : make<SizeOf>(vector.element);
  }
  const Stmt* setLength(const Vector& vector, const Exp* length) {
    const Exp* target = field(headerOf(vector), vector.length);
    return assign(target, same(target->type, length->type) ? length : make<Cast>(length, target->type, true));
  }

  /// Where in its array a ring has an element.
  const Exp* slotOf(const Vector& vector, const Exp* index) {
    const Exp* unwrapped = binary(cast(field(headerOf(vector), vector.start), usizeType()), BinaryOp::Add, index);
    const auto* literal = as<IntLiteral>(vector.room);
    if (literal != nullptr && llvm::isPowerOf2_64(static_cast<uint64_t>(literal->value))) {
      return binary(unwrapped, BinaryOp::Remainder, literal);
    }
    const Exp* room = roomOf(vector);
    const Exp* laps = cast(binary(unwrapped, BinaryOp::GreaterEqual, room), usizeType());
    return binary(unwrapped, BinaryOp::Subtract, binary(laps, BinaryOp::Multiply, room));
  }

  const Stmt* orOutOfMemory(const Exp* succeeded) {
    return ifThen(negate(succeeded), {make<Trap>("out of memory for a vector")});
  }

  Prelude prelude{*this, "vectors"};
  std::optional<VectorLayouts> layouts;
  bool comparing = false;
};

} // namespace

CEU_PASS(LowerVectors, "lower-vectors",
         "Turns each vector into a length and an array, or a header and memory on the heap.");

} // namespace ceuc
