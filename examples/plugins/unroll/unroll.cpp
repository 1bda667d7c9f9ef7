// An optimisation, with an option and a counter: a loop of a few constant steps becomes that many copies of its body.
//
//   loop i in [0 -> 2[ do BODY end   ==>   i = 0; do BODY end  i = 1; do BODY end  i = 2;
//
// A body that a `break` or a `continue` of this loop leaves stays in its loop, and so does one under a bound, whose
// iterations are counted. `clone` gives each copy variables of its own.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/plugin.hpp"

#include <optional>

using namespace ceuc;

namespace {

/// Within this, nothing that the loop computes overflows a type as wide as `int`.
constexpr int64_t small = 1000;

std::optional<int64_t> smallConstant(const Exp* exp) {
  const auto* literal = as<IntLiteral>(exp);
  return literal != nullptr && literal->value > -small && literal->value < small ? std::optional(literal->value)
                                                                                 : std::nullopt;
}

bool canBeCopied(const NumericLoop& loop) {
  bool aimedAt = false;
  walk(loop.body, [&](const Node& node) {
    forEachSymbol(node, [&](const Symbol* symbol, Shape) { aimedAt |= symbol == loop.label; });
    return true;
  });
  return !aimedAt && !holds<Code, Data, NativeBlock>(loop.body);
}

struct Unroll : Pass<Typed> {
  using Pass::Pass;

  const Stmt* replace(const LoopBound& bounded) {
    const auto* loop = as<NumericLoop>(bounded.loop);
    return loop != nullptr ? with(bounded, &LoopBound::loop, descend(*loop)) : descend(bounded);
  }

  const Stmt* rewrite(const NumericLoop& loop) {
    const auto left = smallConstant(loop.left);
    const auto right = smallConstant(loop.right);
    const auto step = smallConstant(loop.step);
    if (!left || !right || step != 1 || loop.direction != Direction::Up ||
        !isNumber(loop.variable->type, Number::Int) || !canBeCopied(loop)) {
      return &loop;
    }
    const int64_t first = *left + (loop.leftOpen ? 1 : 0);
    const int64_t end = std::max(first, *right + (loop.rightOpen ? 0 : 1));
    if (static_cast<uint64_t>(end - first) > compilation.options.number("unroll-limit", 4)) {
      return &loop;
    }
    Stmts copies;
    for (int64_t value = first; value < end; ++value) {
      copies.push_back(assign(loop.variable, integer(value)));
      copies.push_back(clone(*this, loop.body));
    }
    copies.push_back(assign(loop.variable, integer(end)));
    count("unrolled");
    return splice(copies);
  }
};

} // namespace

CEU_PASS(Unroll, "unroll", "Turns a loop of a few constant steps into copies of its body.");

CEU_PLUGIN(registry) {
  registry.option({"unroll-limit", "N", "Unroll loops of at most N iterations; the default is 4"});
  registry.pass(passUnroll, {.role = Role::Tune});
}
