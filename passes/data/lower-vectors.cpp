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

using namespace data;

struct LowerVectors : Pass<ExplicitZeros, NoVectors> {
  using Pass::Pass;
  using Kind = VectorLayout::Kind;

  const Stmt* replace(const Program& program) {
    layouts.emplace(*this, prelude, program);
    return descend(program);
  }
  const Type* replace(const VectorType& type) { return layouts->of(&type).type; }
  VectorPlace vectorAt(const Exp* source) {
    return {*this, prelude, layouts->of(source->type), translate(source), source};
  }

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

  const Exp* replace(const Length& length) { return vectorAt(length.vector).length(); }
  const Exp* replace(const Capacity& capacity) { return vectorAt(capacity.vector).room(); }

  const Exp* replace(const Item& item) {
    const VectorPlace vector = vectorAt(item.vector);
    const Exp* index = translate(item.index);
    if (vector.layout.kind == Kind::Bare) {
      return make<Element>(vector.at, index);
    }
    const Exp* items = vector.layout.kind == Kind::Heap ? cast(vector.part("items"), pointerTo(vector.layout.element))
                                                        : field(vector.at, vector.layout.items);
    return make<Element>(items, vector.layout.ring ? vector.slotOf(index) : index);
  }

  const Stmt* replace(const Lengthen& lengthen) {
    const VectorPlace vector = vectorAt(lengthen.vector);
    const Exp* count = translate(lengthen.count);
    const Exp* length = vector.length();
    const Exp* room = vector.room();
    const auto* literal = as<IntLiteral>(count);
    const Exp* overflows = literal != nullptr && literal->value == 1
                               ? binary(length, BinaryOp::GreaterEqual, room)
                               : binary(count, BinaryOp::Greater, binary(room, BinaryOp::Subtract, length));
    const Stmt* noRoom = make<Trap>("out of bounds: the vector has room for {}", {room});
    if (vector.layout.kind == Kind::Heap && layouts->mayGrow(lengthen.vector->type)) {
      const Exp* grown = prelude.call("Vector_Grow", {addressOf(vector.at), count, vector.itemSize()});
      noRoom = splice({ifThen(vector.part("is_fixed"), {noRoom}), orOutOfMemory(grown)});
    }
    return splice({ifThen(overflows, {noRoom}), vector.setLength(binary(length, BinaryOp::Add, count))});
  }

  const Stmt* replace(const Shrink& shrink) {
    const VectorPlace vector = vectorAt(shrink.vector);
    Stmts steps;
    const Exp* length = cast(translate(shrink.length), usizeType());
    if (vector.layout.ring) {
      length = let(*this, "length", length, steps);
      const Exp* start = field(vector.header(), vector.layout.start);
      const Stmt* advance =
          assign(start, cast(vector.slotOf(binary(vector.length(), BinaryOp::Subtract, length)), start->type));
      steps.push_back(vector.isAlias() ? ifThen(vector.part("wraps"), {advance}) : advance);
    }
    steps.push_back(vector.setLength(length));
    if (vector.layout.kind == Kind::Heap && layouts->mayGrow(shrink.vector->type)) {
      steps.push_back(make<Evaluate>(prelude.call("Vector_Trim", {addressOf(vector.at), vector.itemSize()})));
    }
    return splice(steps);
  }

  const Stmt* replace(const Reserve& reserve) {
    const VectorPlace vector = vectorAt(reserve.vector);
    const Exp* resized =
        prelude.call("Vector_Resize", {addressOf(vector.at), translate(reserve.room), vector.itemSize()});
    return splice({orOutOfMemory(resized), assign(vector.part("is_fixed"), boolean(true))});
  }

  const Stmt* replace(const Dispose& dispose) {
    return make<Evaluate>(prelude.call("Vector_Dispose", {addressOf(translate(dispose.vector))}));
  }

  /// Only a field of a `data` that is being copied is assigned as a whole.
  const Stmt* replace(const Assign& store) {
    if (!is<VectorType>(store.target->type)) {
      return descend(store);
    }
    const VectorPlace target = vectorAt(store.target);
    const Exp* source = translate(store.value);
    if (target.layout.kind == Kind::Bare) {
      const Type* address = pointerTo(noneType());
      const Exps arguments = {cast(addressOf(target.at), address), cast(addressOf(source), address),
                              make<SizeOf>(target.layout.type)};
      return make<Evaluate>(make<HostCall>(HostOp::Move, arguments));
    }
    return splice({assign(target.at, source), target.layout.kind == Kind::Headed ? target.fillHeader() : nullptr});
  }

  const Exp* replace(const AliasOf& binding) {
    if (!is<VectorType>(binding.location->type)) {
      return descend(binding);
    }
    const VectorPlace vector = vectorAt(binding.location);
    const Type* type = translate(binding.type);
    const bool keepsLayout = vector.layout.kind != Kind::Heap && same(the<AliasType>(type).target, vector.layout.type);
    return typed<AliasOf>(type, keepsLayout ? vector.at : filledHeader(vector));
  }

  const Exp* replace(const AddressOf& address) {
    if (!is<VectorType>(address.location->type)) {
      return descend(address);
    }
    const VectorPlace vector = vectorAt(address.location);
    return make<AddressOf>(comparing ? vector.header() : filledHeader(vector));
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
      given.push_back(is<VectorType>(before->type)
                          ? filledHeader({*this, prelude, layouts->of(before->type), after, before})
                          : after);
    }
    return with(*result, operands, given);
  }

  const Exp* filledHeader(const VectorPlace& vector) {
    if (vector.layout.kind != Kind::Bare && !vector.isAlias()) {
      hoist(vector.fillHeader());
    }
    return vector.header();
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
