// label-exits: Hoisted -> LabelledExits
//
//   loop do                      do/done
//       await E;                     loop do
//       break;          ==>              await E;
//   end                                  escape/done;
//   escape 1;                        end
//                                end
//                                result = 1; host.terminating(); escape/program;
//
// So later passes know one way to leave, and one thing that is left. The `return` of a function that
// has finalizers goes the same way. A `break` stays if its loop has nothing to abort. The program's own label is
// followed by `host.exit(result)`, which therefore comes after the last finalizers.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"

namespace ceuc {
namespace {

using namespace control;

struct LabelExits : Pass<Hoisted, LabelledExits> {
  using Pass::Pass;

  const Stmt* rewrite(const Program& program) {
    const Program* unlabelled = with(program, &Program::label, nullptr);
    if (result == nullptr) {
      return unlabelled;
    }
    const Stmt* exit = make<Evaluate>(make<HostCall>(HostOp::Exit, Exps{name(result)}));
    const Stmt* body = make<Labelled>(ends.lookup(program.label), mainOf(program));
    return withMain(*this, *unlabelled, {}, block({declare(result), body, exit, make<AwaitForever>()}));
  }

  const Stmt* rewrite(const Escape& escape) {
    if (escape.label != program().label) {
      left.insert(escape.label);
      return &escape;
    }
    if (result == nullptr) {
      result = freshVariable("result", intType());
    }
    const Stmt* store = assign(result, escape.value != nullptr ? escape.value : integer(0));
    return splice({store, make<Evaluate>(make<HostCall>(HostOp::Terminating)), escapeTo(escape.label, "program")});
  }

  const Stmt* rewrite(const Leave& leave) { return make<Escape>(leave.label); }

  const Stmt* rewrite(const Do& block) {
    return left.contains(block.label) ? make<Labelled>(block.label, block.body) : block.body;
  }

  void enter(const Loop& loop) {
    if (halts(&loop) || holdsTenant(&loop)) {
      ends[loop.label] = nullptr;
    }
  }
  const Stmt* rewrite(const Break& exit) { return ends.count(exit.label) != 0 ? escapeTo(exit.label, "done") : &exit; }
  const Stmt* rewrite(const Loop& loop) {
    Symbol* done = ends.lookup(loop.label);
    return done != nullptr ? make<Labelled>(done, block({&loop})) : static_cast<const Stmt*>(&loop);
  }

  const Stmt* replace(const Function& function) {
    if (!holds<Finalize>(&function)) {
      return descend(function);
    }
    returns = freshLabel("return");
    returned = is<NoneType>(function.type) ? nullptr : freshVariable("returned", function.type);
    Stmts body{make<Labelled>(returns, translate(function.body))};
    returns = nullptr;
    if (returned != nullptr) {
      body.insert(body.begin(), declare(returned));
      body.push_back(make<Return>(name(returned)));
    }
    return with(function, &Function::body, block(body));
  }
  const Stmt* rewrite(const Return& exit) {
    if (returns == nullptr) {
      return &exit;
    }
    return splice({exit.value != nullptr ? assign(returned, exit.value) : nullptr, make<Escape>(returns)});
  }

private:
  const Stmt* escapeTo(const Symbol* old, llvm::StringRef spelling) {
    Symbol*& label = ends[old];
    if (label == nullptr) {
      label = freshLabel(spelling);
    }
    return make<Escape>(label);
  }

  /// The new labels around a loop or the program.
  llvm::DenseMap<const Symbol*, Symbol*> ends;
  llvm::DenseSet<const Symbol*> left;
  Symbol* result = nullptr;
  /// Within a function that has finalizers: the label around its body, and what it gives.
  Symbol* returns = nullptr;
  Symbol* returned = nullptr;
};

} // namespace

CEU_PASS(LabelExits, "label-exits", "Turns each exit that may abort something into an escape from a labelled block.");

} // namespace ceuc
