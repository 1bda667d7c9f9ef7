// New syntax in one page: a form, a language that has it, a parser hook, and the pass that removes it.
//
//   unless TEST do BODY end   ==>   if not TEST then BODY end
//
// The rewrite needs no types, so its pass runs straight after the parser.
#include "ceuc/languages/understand.hpp"
#include "ceuc/parser.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/plugin.hpp"
#include "ceuc/reflect.hpp"

using namespace ceuc;

namespace {

CEU_FORM(Unless, Stmt, Plain, "runs its body when the test fails", "unless {test} do{body}end", (Ref<Exp>, test),
         (Ref<Stmt>, body));
CEU_LANGUAGE(WithUnless, "what the parser writes, and `unless`", Extends<Surface, Minus<>, Plus<Unless>>);

const Stmt* parseUnless(Parser& parser) {
  parser.expect("unless");
  const Exp* test = parser.expression();
  const Stmt* body = parser.body();
  return parser.make<Unless>(test, body);
}

struct DesugarUnless : Pass<WithUnless, Surface> {
  using Pass::Pass;

  const Stmt* rewrite(const Unless& unless) { return make<If>(make<Unary>(UnaryOp::Not, unless.test), unless.body); }
};

} // namespace

CEU_PASS(DesugarUnless, "desugar-unless", "Turns unless into if.");

CEU_PLUGIN(registry) {
  registry.language<WithUnless>();
  registry.hooks<SyntaxHooks>().token("unless").statement("unless", parseUnless);
  registry.pass(passDesugarUnless);
}
