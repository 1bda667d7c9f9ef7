// lower-constructors: NoSubtypes -> NoConstructors
//
//                                        var int argument = p.x;
//   p = val Point(1, _, p.x);     ==>    p.x = 1;
//                                        p.z = argument;
//
// A source is evaluated before its target, so an argument that may read the target is saved first. A field whose
// argument is `_` keeps its value. A constructor that is not assigned builds a new variable.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct LowerConstructors : Pass<NoSubtypes, NoConstructors> {
  using Pass::Pass;
  using Absorbed = Forms<Wildcard>;

  void enter(const Program& program) { declarations = declarationsOf<Data>(&program); }

  const Stmt* replace(const Assign& store) {
    const auto* construct = as<Construct>(store.value);
    if (construct == nullptr) {
      return descend(store);
    }
    const Exp* target = fixIndices(translate(store.target));
    Stmts steps;
    build(target, *construct, as<Name>(target), steps);
    return splice(steps);
  }

  const Exp* replace(const Construct& construct) {
    Symbol* value = freshVariable("value", construct.of);
    Stmts steps = {declare(value)};
    build(name(value), construct, nullptr, steps);
    hoist(splice(steps));
    return name(value);
  }

  /// The target is found once for each field, so its indices must not depend on those fields.
  const Exp* fixIndices(const Exp* target) {
    if (const auto* index = as<Index>(target); index != nullptr && holds<Field>(index->index)) {
      return with(*index, &Index::index, saved(index->index, index->index->type));
    }
    const auto* part = as<Field>(target);
    return part != nullptr && holds<Index>(part) ? field(fixIndices(part->base), part->field) : target;
  }

  void build(const Exp* target, const Construct& construct, const Name* whole, Stmts& steps) {
    const Data* data = declarations.lookup(the<DataType>(construct.of).data);
    for (const auto& [argument, member] : llvm::zip(construct.arguments, data->fields)) {
      const Exp* part = field(target, declaredBy(member));
      if (const auto* nested = as<Construct>(argument)) {
        build(part, *nested, whole, steps);
      } else if (!is<Wildcard>(argument)) {
        const Exp* value = translate(argument);
        steps.push_back(assign(part, mayRead(value, whole) ? saved(value, part->type) : value));
      }
    }
  }

  /// Whether the value may depend on a field of the target, which is the variable `whole` if that is known.
  static bool mayRead(const Exp* value, const Name* whole) {
    if (is<AliasOf>(value)) {
      return false;
    }
    if (holds<Through, Deref, InstanceVar>(value)) {
      return true;
    }
    if (whole == nullptr) {
      return holds<Field>(value);
    }
    bool mentioned = false;
    forEach<Name>(value, [&](const Name& variable) { mentioned |= variable.symbol == whole->symbol; });
    return mentioned;
  }

  const Exp* saved(const Exp* value, const Type* type) {
    Symbol* argument = freshVariable("argument", type);
    hoist(declare(argument));
    hoist(assign(argument, value));
    return is<VectorType>(type) ? typed<Concatenation>(type, {name(argument)}) : name(argument);
  }

  llvm::DenseMap<const Symbol*, const Data*> declarations;
};

} // namespace

CEU_PASS(LowerConstructors, "lower-constructors", "Turns a constructor into an assignment to each field.");

} // namespace ceuc
