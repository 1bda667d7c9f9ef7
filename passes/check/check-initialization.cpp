// check-initialization: Typed
//
//   var int x;
//   if ready then x = 1; end
//   escape x;            // error: only one arm of the `if` gives `x` a value
//
// Follows the text, and keeps each variable's state: unset, set, or set by only some arms of an `if`, a `par` or a
// `watching`. An alias is set by its first binding, and a public field must be set before its code yields.
//
// A variable that only some arms set may not even be assigned again. The body of a loop counts as run, conditions
// are not looked at, and a `par` is judged by its first two branches: warn-uninitialized finds what that lets through.
#include "passes/check/outer-aliases.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

struct CheckInitialization : StatementCheck {
  using StatementCheck::StatementCheck;

  void enter(const Program& program) {
    forEach<Code>(&program, [this](const Code& code) { outerAliases.declare(code); });
  }
  static const Stmt* replace(const Data& data) { return &data; }

  const Stmt* replace(const Var& variable) {
    if (isUsers(variable.name) && needsInitialization(variable.type)) {
      unset[variable.name] = {depth, loop, routine, nullptr};
    }
    return &variable;
  }

  const Stmt* replace(const Code& code) {
    const llvm::SaveAndRestore<const Stmt*> inside(routine, &code);
    const llvm::SaveAndRestore<List<Stmt>> ownFields(publicFields, code.fields);
    const llvm::SaveAndRestore<unsigned> goesOn(exitDepth, staying);
    return nested(code);
  }

  const Stmt* replace(const If& conditional) {
    read(conditional);
    return arms(conditional, conditional.then, conditional.otherwise);
  }
  const Stmt* replace(const Par& par) { return parallel(par, par.branches); }
  const Stmt* replace(const ParAnd& par) { return parallel(par, par.branches); }
  const Stmt* replace(const ParOr& par) { return parallel(par, par.branches); }

  const Stmt* replace(const Watching& watching) {
    for (const Stmt* wait : watching.waits) {
      read(*wait);
    }
    return arms(watching, nullptr, watching.body);
  }

  const Stmt* replace(const Until& until) {
    visit(until.wait);
    read(until);
    return &until;
  }

  const Stmt* replace(const Finalize& finalize) {
    visitAll(finalize.action);
    const llvm::SaveAndRestore<List<Stmt>> runsLater(publicFields, {});
    const llvm::SaveAndRestore<unsigned> goesOn(exitDepth);
    for (const Stmt* body : {finalize.body, finalize.onPause, finalize.onResume}) {
      visit(body);
    }
    return &finalize;
  }

  const Stmt* replace(const SpawnBlock& spawn) {
    const llvm::SaveAndRestore<List<Stmt>> spawnerGoesOn(publicFields, {});
    const llvm::SaveAndRestore<unsigned> goesOn(exitDepth);
    return visitChildren(spawn);
  }

  const Stmt* replace(const Do& block) {
    read(block);
    const Symbol* target = block.targets.empty() ? nullptr : rootVariable(block.targets.front());
    const bool isFirst = isUsers(target) && isUsers(block.label) && beingAssigned.try_emplace(target, &block).second;
    nested(block);
    if (isFirst) {
      beingAssigned.erase(target);
    }
    write(block);
    return &block;
  }

  const Node* replaceAny(const Node& node) {
    const auto& statement = static_cast<const Stmt&>(node);
    read(statement);
    yield(statement);
    write(statement);
    if (is<Break, Continue, Escape>(&node)) {
      jumpedTo.insert(labelOf(statement));
      exitDepth = std::min(exitDepth, labelDepths.lookup(labelOf(statement)));
    } else if (is<Throw>(&node)) {
      exitDepth = std::min(exitDepth, catchDepth);
    }
    const llvm::SaveAndRestore<const Stmt*> inLoop(loop, node.form->has(Repeats) ? &statement : loop);
    const llvm::SaveAndRestore<const Stmt*> inRoutine(routine, isRoutine(&node) ? &statement : routine);
    const llvm::SaveAndRestore<unsigned> inCatch(catchDepth, is<Catch>(&node) ? depth + 1 : catchDepth);
    return node.form->has(Scoped | Repeats) || is<Catch>(&node) ? nested(statement) : visitChildren(statement);
  }

private:
  static constexpr unsigned staying = ~0U;
  /// A variable that is not set on every path.
  struct Unset {
    unsigned depth;
    const Stmt* loop;
    const Stmt* routine;
    /// The statement of which only one arm sets it, if any.
    const Stmt* fork;
  };
  /// The variables that an arm sets, and how they were before; then how it left those that it set only in part.
  struct Arm {
    llvm::MapVector<const Symbol*, Unset> before;
    llvm::DenseMap<const Symbol*, Unset> after;
    unsigned exitDepth = staying;
  };

  const Stmt* nested(const Stmt& statement) {
    const llvm::SaveAndRestore<unsigned> inside(depth, depth + 1);
    const unsigned outerExit = exitDepth;
    const Symbol* label = labelOf(statement);
    labelDepths[label] = depth;
    visitChildren(statement);
    if (is<Catch, NumericLoop, PoolLoop>(&statement) || isRoutine(&statement) ||
        (label != nullptr && jumpedTo.contains(label))) {
      exitDepth = outerExit;
    }
    return &statement;
  }

  /// Visits an arm, and undoes what it did.
  Arm tryArm(const Stmt* statement) {
    Arm arm;
    {
      const llvm::SaveAndRestore<Arm*> inside(currentArm, &arm);
      const llvm::SaveAndRestore<unsigned> fresh(exitDepth);
      visit(statement);
      arm.exitDepth = exitDepth;
    }
    arm.before.remove_if([this](const auto& change) { return change.second.depth > depth; });
    for (const auto& [variable, state] : arm.before) {
      if (const auto partly = unset.find(variable); partly != unset.end()) {
        arm.after.insert(*partly);
      }
      unset[variable] = state;
    }
    return arm;
  }

  const Stmt* arms(const Stmt& fork, const Stmt* first, const Stmt* second) {
    const std::array<Arm, 2> both{tryArm(first), tryArm(second)};
    for (const Arm& setter : both) {
      for (const auto& [variable, state] : setter.before) {
        const Stmt* culprit = nullptr;
        for (const Arm& arm : both) {
          const bool settles = arm.before.count(variable) != 0 || arm.exitDepth <= state.depth;
          culprit = !settles ? &fork : culprit != nullptr ? culprit : arm.after.lookup(variable).fork;
        }
        change(variable, state, culprit);
      }
    }
    const auto [sooner, later] = std::minmax(both[0].exitDepth, both[1].exitDepth);
    exitDepth = std::min(exitDepth, is<Par, ParAnd>(&fork) && later == staying ? sooner : later);
    return &fork;
  }

  const Stmt* parallel(const Stmt& par, List<Stmt> branches) {
    yield(par);
    arms(par, branches.front(), branches.size() > 1 ? branches[1] : nullptr);
    const llvm::SaveAndRestore<unsigned> judged(exitDepth);
    visitAll(branches.drop_front(std::min<std::size_t>(2, branches.size())));
    return &par;
  }

  /// Marks the variable as set or, with a fork, as set in part.
  void change(const Symbol* variable, Unset state, const Stmt* fork) {
    if (currentArm != nullptr) {
      currentArm->before.insert({variable, state});
    }
    state.fork = fork;
    unset[variable] = state;
    if (fork == nullptr) {
      unset.erase(variable);
    }
  }

  /// Null if the variable is set, or if this is after a jump, where nothing counts.
  const Unset* stateOf(const Symbol* variable) const {
    const auto found = unset.find(variable);
    const bool applies = found != unset.end() && found->second.routine == routine && !reported.contains(variable);
    return applies && exitDepth == staying ? &found->second : nullptr;
  }

  Diagnostic& report(const Symbol* variable, Loc loc, llvm::StringRef name, const llvm::Twine& message) {
    reported.insert(variable);
    return error(loc, name, message).note(variable->loc, quoted(variable) + " is declared here, with no value");
  }

  /// Whether the variable may be mentioned at all.
  bool checkMention(const Name& name) {
    if (const Do* block = beingAssigned.lookup(name.symbol); block != nullptr && reported.insert(name.symbol).second) {
      error(name.loc, "uninitialized", quoted(name.symbol) + " cannot be used inside the `do` that gives it its value")
          .note(headOf(*block), "it is assigned here, when the block ends");
    }
    const Unset* state = stateOf(name.symbol);
    if (state != nullptr && state->fork != nullptr) {
      report(name.symbol, name.loc, "uninitialized", quoted(name.symbol) + " may have no value here")
          .note(headOf(*state->fork),
                "only some ways through this " + wordFor(*state->fork) + " assign it; assign it in all, or before");
    }
    return stateOf(name.symbol) != nullptr;
  }

  void read(const Stmt& statement) {
    const List<Exp> targets = targetsOf(statement);
    forEachRead(statement, [&](const Name& name) {
      if (!checkMention(name) || is<If, Until>(&statement)) {
        return;
      }
      if (llvm::any_of(targets, [&](const Exp* target) { return is<Through>(target) && baseOf(target) == &name; })) {
        report(name.symbol, name.loc, "alias-binding",
               "the alias " + quoted(name.symbol) + " must be bound first: write `" + name.symbol->name + " = &...`");
      } else {
        report(name.symbol, name.loc, "uninitialized", quoted(name.symbol) + " is used before it is given a value");
      }
    });
    outerAliases.forEachReached(statement, [this](const Node& invocation, const OuterAliases::Use& use) {
      if (stateOf(use.alias) != nullptr) {
        report(use.alias, invocation.loc, "uninitialized",
               "this uses the alias " + quoted(use.alias) + " before it is bound")
            .note(use.loc, "the code reaches it here");
      }
    });
  }

  void write(const Stmt& statement) {
    forEachWrite(statement, [this](const Name& name) {
      if (!checkMention(name)) {
        return;
      }
      const Unset state = *stateOf(name.symbol);
      if (is<AliasType, HandleType>(name.type) && state.loop != loop) {
        report(name.symbol, name.loc, "alias-binding",
               "the alias " + quoted(name.symbol) + " cannot first be bound in a loop")
            .note(headOf(*loop), "declare it inside this " + wordFor(*loop) + ", or bind it before");
      }
      change(name.symbol, state, nullptr);
    });
  }

  void yield(const Stmt& statement) {
    for (const Stmt* field : statement.form->has(Yields) ? publicFields : List<Stmt>()) {
      const Symbol* variable = declaredBy(field);
      if (const Unset* state = stateOf(variable); state != nullptr && state->fork == nullptr) {
        report(variable, headOf(statement), "uninitialized",
               "the public field " + quoted(variable) + " needs a value before this " + wordFor(statement) +
                   ", as others may then read it");
      }
    }
  }

  llvm::DenseMap<const Symbol*, Unset> unset;
  llvm::DenseSet<const Symbol*> reported;
  llvm::DenseMap<const Symbol*, const Do*> beingAssigned;
  OuterAliases outerAliases;
  Arm* currentArm = nullptr;
  List<Stmt> publicFields;
  const Stmt* loop = nullptr;
  const Stmt* routine = nullptr;
  /// How many scopes are open. The arm so far surely leaves all from `exitDepth` inwards.
  unsigned depth = 0;
  unsigned exitDepth = staying;
  unsigned catchDepth = 0;
  llvm::DenseMap<const Symbol*, unsigned> labelDepths;
  llvm::DenseSet<const Symbol*> jumpedTo;
};

} // namespace

CEU_PASS(CheckInitialization, "check-initialization", "Checks that variables are assigned before they are read.");

} // namespace ceuc
