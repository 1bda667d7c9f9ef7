// Assignments: their targets, and the sources that take their type from the target.
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

using namespace understand;

namespace {

const Exp* typeWildcard(Typer& typer, const Wildcard& wildcard) {
  if (isInvalid(&wildcard)) {
    return &wildcard;
  }
  const Type* to = typer.wanted();
  if (to == nullptr) {
    return typer.reject(typer.here, "wrong-kind", "`_` has no value");
  }
  if (is<AliasType>(to) || (is<HandleType>(to) && !the<HandleType>(to).optional)) {
    return typer.reject(typer.here, "invalid-binding", "an alias has no default, so `_` cannot bind it; write `&x`");
  }
  return typer.typed<Wildcard>(to);
}

const Exp* typeNil(Typer& typer, const Nil& /*nil*/) {
  const Type* to = typer.wanted();
  if (is<OptionType, ErrorType>(to) || (is<HandleType>(to) && the<HandleType>(to).optional)) {
    return typer.typed<Nil>(to);
  }
  return typer.reject(typer.here, "option-access", "`nil` can only be given to an option; `?` tests one");
}

/// The type of the elements that the place asks for. Null, and an error, if it asks for no vector.
const Type* wantedElement(Typer& typer) {
  const Type* to = typer.wanted();
  if (const auto* vector = as<VectorType>(to)) {
    return vector->element;
  }
  if (!isInvalid(to)) {
    typer.error(typer.here, "vector-constructor",
                "this builds the contents of a vector, but " + (to != nullptr ? quoted(to) : "a value") +
                    " is needed here");
  }
  return nullptr;
}

bool isNativeElement(const Type* element) {
  return is<PointerType>(element) ? isNativeElement(the<PointerType>(element).target) : is<NativeType>(element);
}

const Exp* typeVectorLiteral(Typer& typer, const VectorLiteral& literal) {
  const Type* to = typer.wanted();
  const Type* element = wantedElement(typer);
  if (element == nullptr) {
    return typer.invalid();
  }
  if (isNativeElement(element)) {
    return typer.reject(typer.here, "vector-constructor",
                        "a vector of " + quoted(element) + " has no constructor; give it `_`, and assign its elements");
  }
  Exps elements;
  for (const Exp* each : literal.elements) {
    elements.push_back(typer.valueAs(each, element));
  }
  return typer.typed<VectorLiteral>(to, elements);
}

const Exp* typePiece(Typer& typer, const Exp* tree, const VectorType& to) {
  const Exp* piece = typer.expression(tree, &to);
  if (const auto* vector = as<VectorType>(piece->type)) {
    const bool fits = same(vector->element, to.element) ||
                      (is<NumberType>(to.element) && typer.converts(vector->element, to.element));
    return fits ? piece
                : typer.reject(piece->loc, "type-mismatch",
                               quoted(piece) + " holds " + quoted(vector->element) + ", but " + quoted(to.element) +
                                   " is needed here");
  }
  const Type* string = typer.pointerTo(typer.make<NativeType>("char"));
  const Type* pointee = is<PointerType>(piece->type) ? referent(piece->type) : nullptr;
  if (!isNumber(pointee, Number::Byte) && !(is<NativeType>(pointee) && the<NativeType>(pointee).name == "char")) {
    return wrongKind(typer, piece, "`..` joins vectors, lists in `[ ]` and strings, which are `_char&&`",
                     "vector-constructor");
  }
  if (!is<NumberType>(to.element) || bitsOf(the<NumberType>(to.element).number) != 8) {
    return typer.reject(piece->loc, "vector-constructor", "a string goes only into a vector of `byte`");
  }
  return typer.convert(piece, string);
}

const Exp* typeConcatenation(Typer& typer, const Concatenation& concatenation) {
  const Type* to = typer.wanted();
  if (wantedElement(typer) == nullptr) {
    return typer.invalid();
  }
  Exps pieces;
  for (const Exp* piece : concatenation.pieces) {
    pieces.push_back(typePiece(typer, piece, the<VectorType>(to)));
  }
  const bool failed = llvm::any_of(pieces, [](const Exp* piece) { return isInvalid(piece); });
  return failed ? typer.invalid() : typer.typed<Concatenation>(to, pieces);
}

const Exp* contentsOf(Typer& typer, const Exp* source, const Type* to) {
  if (is<Concatenation, Wildcard>(source)) {
    return source;
  }
  if (is<VectorType>(source->type) && !isLocation(source) && !is<LuaExpression, Field>(source)) {
    const At at(typer, source->loc);
    return typer.typed<Concatenation>(to, {source});
  }
  const bool canBeJoined = is<VectorType>(source->type) || is<StringLiteral>(source);
  return typer.reject(source->loc, "vector-constructor",
                      canBeJoined
                          ? "a vector is not assigned whole; to copy this, write `[] .. " + quoted(source).substr(1)
                          : "a vector takes a list in `[ ]`, but " + quoted(source) + " is " +
                                kindOf(typer.staticType(source)));
}

/// The target is emptied before the pieces are read, unless it is the first.
void checkPieces(Typer& typer, const Exp* target, const Concatenation& source) {
  const Exp* first = source.pieces.front();
  if (isLocation(first) && !same(first, target)) {
    typer.error(first->loc, "vector-constructor",
                "the first part is a list or " + quoted(target) + " itself; to copy this, start with `[] ..`");
  }
  for (const Exp* piece : source.pieces.drop_front()) {
    if (same(piece, target)) {
      typer.error(piece->loc, "vector-constructor",
                  quoted(target) + " is the target, so it can only be the first part");
    }
  }
}

const Stmt* typeShrink(Typer& typer, const Length& length, const Exp* source) {
  const Exp* vector = typer.target(length.vector);
  const Exp* value = typer.valueAs(source, typer.usizeType());
  if (!is<VectorType>(vector->type)) {
    return typer.make<Evaluate>(wrongKind(typer, vector, "`$` takes a vector"));
  }
  return typer.make<Shrink>(vector, value);
}

const Stmt* typeAssign(Typer& typer, const Assign& assign) {
  if (const auto* length = as<Length>(assign.target)) {
    return typeShrink(typer, *length, assign.value);
  }
  const Exp* target = is<AliasOf>(assign.value) ? bindingTarget(typer, assign.target) : typer.target(assign.target);
  if (is<Wildcard>(assign.value) && !is<Unwrap>(bare(target))) {
    target = bare(target);
  }
  const Exp* value = typer.valueAs(assign.value, target->type);
  if (is<Concatenation>(value) && !isInvalid(target)) {
    checkPieces(typer, target, the<Concatenation>(value));
  }
  return typer.assign(target, value);
}

/// What follows the `=` of the current statement, or else all of it.
Loc rightSide(const Typer& typer) {
  const llvm::StringRef whole = typer.compilation.sources.text(typer.here);
  const llvm::StringRef right = whole.split('=').second.ltrim();
  return right.empty() ? typer.here : Loc{typer.here.end - static_cast<uint32_t>(right.size()), typer.here.end};
}

const Exp* receiver(Typer& typer, const Exp* tree, const Type* type, const llvm::Twine& giver) {
  if (is<Wildcard>(tree)) {
    return isInvalid(tree) ? tree : typer.withType(tree, type);
  }
  const Exp* target = isBindable(type) ? bindingTarget(typer, tree) : typer.target(tree);
  const bool bothOptions = is<OptionType>(type) && is<OptionType>(target->type);
  if (typer.converts(bothOptions ? withoutOption(type) : type, target->type)) {
    return target;
  }
  typer
      .error(target->loc, "type-mismatch",
             quoted(target) + " is " + kindOf(target->type) + ", but " + giver + " gives " + quoted(type))
      .note(rightSide(typer), "the value comes from here");
  return target;
}

} // namespace

const Exp* Typer::target(const Exp* tree) {
  const Exp* location = expression(tree);
  if (is<EventType, PoolType, ErrorType>(location->type)) {
    return wrongKind(*this, location, "only a variable or a vector can be assigned");
  }
  if (!isLocation(location)) {
    return reject(location->loc, "read-only", quoted(location) + " is not stored anywhere, so it cannot be assigned");
  }
  if (is<NativeName>(location) && the<NativeName>(location).mode == NativeMode::Const) {
    error(location->loc, "read-only", quoted(location) + " is read-only, as it is declared `native/const`");
  }
  const auto* whole = as<Name>(wholeOf(location));
  const auto found = whole != nullptr ? state.readOnly.find(whole->symbol) : state.readOnly.end();
  if (found != state.readOnly.end()) {
    error(location->loc, "read-only", quoted(whole) + " is read-only here").note(found->second.loc, found->second.why);
  }
  return location;
}

const Exp* Typer::valueAs(const Exp* tree, const Type* to) {
  const Exp* source = expression(tree, to);
  if (source == nullptr || isInvalid(source) || isInvalid(to) || is<AliasOf, Wildcard, Nil>(tree)) {
    return source;
  }
  if (isBindable(to)) {
    const char* hint = is<OptionType>(to) ? ", or reach its value with `!`" : "";
    return reject(source->loc, "invalid-binding",
                  "an alias of type " + quoted(to) + " is needed here; bind it with `&` and a variable" + hint);
  }
  return is<VectorType>(to) ? contentsOf(*this, source, to) : convert(source, to);
}

Exps understand::receivers(Typer& typer, List<Exp> trees, List<Type> types, const llvm::Twine& giver) {
  const bool isUnknown = types.size() == 1 && isInvalid(types.front());
  if (!trees.empty() && trees.size() != types.size() && !isUnknown) {
    typer.error(trees.front()->loc.through(trees.back()->loc), "argument-count",
                giver + " gives " + counted(types.size(), "value") + ", but is assigned to " +
                    counted(trees.size(), "target"));
  }
  Exps targets;
  for (size_t i = 0; i < trees.size(); ++i) {
    targets.push_back(receiver(typer, trees[i], trees.size() == types.size() ? types[i] : typer.errorType(), giver));
  }
  return targets;
}

const Stmt* understand::abandon(Typer& typer, List<Exp> targets) {
  Stmts assignments;
  for (const Exp* target : receivers(typer, targets, {typer.errorType()}, "")) {
    assignments.push_back(typer.assign(target, typer.invalid()));
  }
  return typer.splice(assignments);
}

void understand::addAssignmentRules(TypingHooks& rules) {
  rules.rule(typeWildcard);
  rules.rule(typeNil);
  rules.rule(typeVectorLiteral);
  rules.rule(typeConcatenation);
  rules.rule(typeAssign);
}

} // namespace ceuc
