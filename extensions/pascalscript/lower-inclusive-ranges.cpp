// lower-inclusive-ranges: WithInclusiveRanges -> Typed
//
//   v = [1 ... 3];               ==>     v = [1, 2, 3];
//
//                                        v = v .. [0];
//   v = v .. [0] .. [a ... b];   ==>     loop do                    // `at` runs from a to b
//                                            v = v .. [at];
//                                        end
//
// It runs after the passes that lower loops, so a range that is only iterated builds no vector. A long range that is
// not assigned, such as an argument, fills a vector of its own before its statement.
#include "ceuc/constants.hpp"
#include "ceuc/loops.hpp"
#include "ceuc/pass.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using pascalscript::InclusiveRange;

/// The most elements that are written out as a list: anywhere, and in a default, where no loop can run.
constexpr uint64_t shortList = 16;
constexpr uint64_t longList = 4096;

struct LowerInclusiveRanges : Pass<pascalscript::WithInclusiveRanges, Typed> {
  using Pass::Pass;

  const Stmt* replace(const FieldDefault& preset) {
    const llvm::SaveAndRestore<bool> inside(inDefault, true);
    return descend(preset);
  }

  const Stmt* replace(const Assign& assignment) {
    const auto* joined = as<Concatenation>(assignment.value);
    const auto needsLoop = [&](const Exp* piece) { return is<InclusiveRange>(piece) && listOf(*piece) == nullptr; };
    if (joined == nullptr || llvm::none_of(joined->pieces, needsLoop) || holdsTrait(assignment.target, Effects)) {
      return descend(assignment);
    }
    Stmts all;
    const Exp* target = assignment.target;
    Exps pieces;
    for (const Exp* piece : joined->pieces) {
      if (!needsLoop(piece)) {
        pieces.push_back(translate(piece));
        continue;
      }
      all.push_back(join(target, pieces));
      all.push_back(append(target, *descend(the<InclusiveRange>(piece))));
      pieces = {target};
    }
    all.push_back(join(target, pieces));
    return splice(all);
  }

  const Exp* rewrite(const InclusiveRange& range) {
    if (const Exp* list = listOf(range)) {
      return list;
    }
    if (inDefault) {
      error(here, "not-constant",
            "a range in a default has constant ends, and " + llvm::Twine(longList) + " elements at most");
      return typed<VectorLiteral>(range.type);
    }
    Symbol* vector = freshVariable("range", range.type);
    hoist(declare(vector));
    hoist(append(name(vector), range));
    return name(vector);
  }

private:
  const Exp* listOf(const Exp& exp) {
    const auto& range = the<InclusiveRange>(&exp);
    const std::optional<int64_t> first = integerValue(range.first);
    const std::optional<int64_t> last = integerValue(range.last);
    if (!first || !last) {
      return nullptr;
    }
    const Type* type = range.first->type;
    const Sequence values = integersFrom(interp::Value::ofInteger(*first), interp::Value::ofInteger(*last), type);
    if (values.reaches(inDefault ? longList : shortList)) {
      return nullptr;
    }
    Exps elements;
    for (uint64_t turn = 0; values.reaches(turn); ++turn) {
      elements.push_back(integer(values.element(turn).integer(), type));
    }
    return typed<VectorLiteral>(range.type, elements);
  }

  /// Null if that would change nothing.
  const Stmt* join(const Exp* target, Exps pieces) {
    if (pieces.empty()) {
      pieces.push_back(typed<VectorLiteral>(target->type));
    }
    const bool isIdle = pieces.size() == 1 && same(pieces.front(), target);
    return isIdle ? nullptr : assign(target, typed<Concatenation>(target->type, pieces));
  }

  const Stmt* append(const Exp* target, const InclusiveRange& range) {
    LoopPlan plan{.label = freshLabel("fill"), .turns = Turns::Bounded};
    const Stepper stepper(*this, lowerSource(*this, &range, plan.before), plan.before);
    const Exp* element = converted(*this, stepper.element, the<VectorType>(target->type).element);
    plan.test = stepper.more;
    plan.body = join(target, {target, typed<VectorLiteral>(target->type, {element})});
    plan.steps = stepper.advance;
    return buildLoop(*this, plan);
  }

  bool inDefault = false;
};

} // namespace

CEU_PASS(LowerInclusiveRanges, "lower-inclusive-ranges", "Turns [a ... b] into a list, or a loop that appends.");

} // namespace ceuc
