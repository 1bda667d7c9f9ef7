// lower-trails: NoJumps -> Low
//
//   var trail t;                   var u8 t;
//   if t == at_3 then       ==>    if t == 3 then
//       t = active;                    t = 1;
//
// A state takes one byte, unless some trail has more awaits than that can count. Idle is 0, so a program needs no code
// to set its trails up.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct LowerTrails : Pass<NoJumps, Low> {
  using Pass::Pass;

  void enter(const Program& program) {
    forEach<TrailState>(&program, [&](const TrailState& state) { wide = wide || state.value > UINT8_MAX; });
  }

  const Type* replace(const TrailType& /*type*/) { return numberType(wide ? Number::Uint : Number::U8); }
  const Exp* rewrite(const TrailState& state) { return integer(state.value, state.type); }

  const Exp* rewrite(const Binary& test) {
    if (wide || !is<TrailType>(original(test).left->type)) {
      return &test;
    }
    return binary(promoted(test.left), test.op, promoted(test.right));
  }

private:
  const Exp* promoted(const Exp* state) {
    const auto* constant = as<IntLiteral>(state);
    return constant != nullptr ? integer(constant->value) : make<Cast>(state, intType(), true);
  }

  bool wide = false;
};

} // namespace

CEU_PASS(LowerTrails, "lower-trails", "Turns the states of trails into small integers.");

} // namespace ceuc
