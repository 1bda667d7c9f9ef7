// Passes that break the framework's rules at run time, each in its own way. `--insert-pass` chooses one.
#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/plugin.hpp"

#include <csignal>

using namespace ceuc;

namespace {

struct Smuggle : Pass<Typed, NoEvery> {
  using Pass::Pass;
  const Stmt* rewrite(const Every& every) { return &every; }
};

struct BindTwice : Pass<Typed> {
  using Pass::Pass;
  const Stmt* rewrite(const Var& variable) { return splice({&variable, &variable}); }
};

struct Unbind : Pass<Typed> {
  using Pass::Pass;
  const Stmt* rewrite(const Var& /*variable*/) { return splice({}); }
};

struct Enclose : Pass<Typed> {
  using Pass::Pass;
  const Stmt* rewrite(const Var& variable) { return block({&variable}); }
};

struct Mistype : Pass<Typed> {
  using Pass::Pass;
  const Exp* rewrite(const Name& name) { return withType(&name, boolType()); }
};

struct DropChild : Pass<Typed> {
  using Pass::Pass;
  const Stmt* rewrite(const Assign& assignment) { return make<Assign>(assignment.target, nullptr); }
};

struct Crash : Pass<Typed> {
  using Pass::Pass;
  static void enter(const Every& /*every*/) { std::raise(SIGSEGV); }
};

} // namespace

CEU_PASS(Smuggle, "smuggle", "Keeps a form that its output language lacks.");
CEU_PASS(BindTwice, "bind-twice", "Declares each variable twice.");
CEU_PASS(Unbind, "unbind", "Drops each declaration.");
CEU_PASS(Enclose, "enclose", "Ends each variable's scope at once.");
CEU_PASS(Mistype, "mistype", "Gives each name the wrong type.");
CEU_PASS(DropChild, "drop-child", "Leaves each assignment without its value.");
CEU_PASS(Crash, "crash", "Crashes at an every.");

CEU_PLUGIN(registry) {
  for (const PassInfo* pass :
       {&passSmuggle, &passBindTwice, &passUnbind, &passEnclose, &passMistype, &passDropChild, &passCrash}) {
    registry.pass(*pass, {.role = Role::OnRequest});
  }
}
