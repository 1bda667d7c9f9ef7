// hoist-declarations: PlainData -> Hoisted
//
//   do                                   var int n;
//       var int n;                       function F () do n = 1; end
//       function F () do n = 1; end      do
//       instance C c;             ==>        do
//       ...                                      var instance C c; nest c;
//   end                                          ...
//                                            end
//                                        end
//
// Leaves the main program as one block, after all declarations, so that no later pass finds a function or a process in
// the middle of a trail. A variable of the main program that one of those names must move up too.
#include "ceuc/languages/control.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {
namespace {

struct HoistDeclarations : Pass<PlainData, Hoisted> {
  using Pass::Pass;

  void enter(const Program& program) {
    walk(&program, formSet<Function, Process>(), [&](const Node& node) {
      if (!is<Function, Process>(&node)) {
        return true;
      }
      forEach<Name>(&node, [&](const Name& name) { namedElsewhere.insert(name.symbol); });
      return false;
    });
  }

  const Stmt* rewrite(const Program& program) {
    declarations.push_back(program.body);
    return with(program, &Program::body, block(declarations));
  }

  const Stmt* rewrite(const Var& var) {
    if (depth != 0 || !(var.name->internal || namedElsewhere.contains(var.name))) {
      return &var;
    }
    declarations.push_back(&var);
    return is<EventType>(var.type) ? make<EventUpkeep>(Upkeep::Close, name(var.name)) : splice({});
  }

  const Stmt* rewrite(const Instance& instance) {
    const Stmt* storage = rewrite(*make<Var>(instance.name, instance.type));
    return splice({storage, make<Anchor>(instance.name)});
  }

  const Stmt* replace(const Function& function) { return liftWithBody(function); }
  const Stmt* replace(const Process& process) { return liftWithBody(process); }
  const Stmt* replace(const Record& record) { return lift(record); }
  const Stmt* replace(const Input& input) { return lift(input); }
  const Stmt* replace(const Output& output) { return lift(output); }
  const Stmt* replace(const Entry& entry) { return lift(entry); }
  const Stmt* replace(const Export& exported) { return lift(exported); }
  const Stmt* replace(const Constant& constant) { return lift(constant); }
  const Stmt* replace(const NativeBlock& native) { return lift(native); }

private:
  const Stmt* lift(const Stmt& declaration) {
    declarations.push_back(&declaration);
    return splice({});
  }

  template <class F> const Stmt* liftWithBody(const F& declaration) {
    ++depth;
    const F* translated = descend(declaration);
    --depth;
    return lift(*translated);
  }

  Stmts declarations;
  llvm::DenseSet<const Symbol*> namedElsewhere;
  /// How many functions and processes enclose the node.
  unsigned depth = 0;
};

} // namespace

CEU_PASS(HoistDeclarations, "hoist-declarations", "Moves functions, processes and types in front of the main program.");

} // namespace ceuc
