// Builds the graph of `ControlFlow`, in one walk over the statements.
#include "ceuc/analyses.hpp"
#include "ceuc/constants.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using Kind = ControlFlow::Kind;
/// The steps from which control goes on to whatever comes next. None after a jump.
using Frontier = llvm::SmallVector<ControlFlow::Index, 2>;

/// Whether the loop's ends show that its body runs.
bool surelyStarts(const NumericLoop& loop) {
  const std::optional<double> left = realValue(loop.left);
  const std::optional<double> right = realValue(loop.right);
  return loop.left == nullptr || loop.right == nullptr ||
         (left && right && (*left < *right || (*left == *right && !loop.leftOpen && !loop.rightOpen)));
}

class GraphBuilder {
public:
  explicit GraphBuilder(ControlFlow& graph) : flow(graph) {}

  void add(const Stmt& statement) {
    if (is<Data>(&statement)) {
      return;
    }
    if (is<Block>(&statement)) {
      scoped([&] { addChildren(statement); });
    } else if (is<Code, OutputBody, Interrupt>(&statement)) {
      addRoutine(statement);
    } else if (const auto* until = as<Until>(&statement)) {
      add(*until->wait);
      step(statement, Kind::Enter);
    } else {
      step(statement, Kind::Enter);
      addRest(statement);
    }
  }

private:
  struct Exits {
    Frontier leaving;
    Frontier continuing;
  };

  void addRest(const Stmt& statement) {
    if (const auto* variable = as<Var>(&statement)) {
      declare(variable->name);
    } else if (const auto* conditional = as<If>(&statement)) {
      addArms(statement, {conditional->then, conditional->otherwise});
    } else if (is<Par, ParAnd, ParOr>(&statement)) {
      step(statement, Kind::Resume);
      addArms(statement, valueOf<List<Stmt>>(statement, statement.form->fields.front()));
    } else if (const auto* watching = as<Watching>(&statement)) {
      step(statement, Kind::Resume);
      llvm::SmallVector<const Stmt*> arms(watching->waits.begin(), watching->waits.end());
      arms.push_back(watching->body);
      addArms(statement, arms);
    } else if (const auto* finalize = as<Finalize>(&statement)) {
      addFinalizer(*finalize);
    } else if (is<SpawnBlock, Catch>(&statement)) {
      addInterruptible(statement, is<Catch>(&statement) ? throwing : halting);
    } else if (statement.form->has(Repeats)) {
      addLoop(statement);
    } else if (statement.form->has(Jumps)) {
      addJump(statement);
    } else {
      addPlain(statement);
    }
  }

  void addPlain(const Stmt& statement) {
    if (is<AwaitCode, Spawn, LuaStatement>(&statement)) {
      llvm::append_range(throwing, frontier);
    }
    const bool yields = statement.form->has(Yields);
    const bool hasBody = is<Do, Async, Thread, Lock>(&statement);
    if (yields && !is<Emit>(&statement)) {
      llvm::append_range(halting, frontier);
    }
    if (yields && hasBody) {
      step(statement, Kind::Resume, false);
    }
    addChildren(statement);
    forEachSymbol(statement, [&](const Symbol* label, Shape shape) {
      if (shape == Shape::Def && exits.count(label) != 0) {
        llvm::append_range(frontier, exits[label].leaving);
      }
    });
    if (hasBody || yields || !targetsOf(statement).empty()) {
      step(statement, yields && !hasBody ? Kind::Resume : Kind::Store);
    }
  }

  void addChildren(const Stmt& statement) {
    forEachSubstatement(statement, [this](const Stmt& child) { add(child); });
  }

  /// A null arm is empty.
  void addArms(const Stmt& statement, List<Stmt> arms) {
    const Frontier start = frontier;
    Frontier ends;
    bool allEnd = true;
    for (const Stmt* arm : arms) {
      frontier = start;
      if (arm != nullptr) {
        add(*arm);
      }
      allEnd &= !frontier.empty();
      llvm::append_range(ends, frontier);
    }
    frontier = is<Par>(&statement) || (is<ParAnd>(&statement) && !allEnd) ? Frontier() : ends;
    step(statement, is<ParAnd>(&statement) ? Kind::Rejoin : Kind::Meet);
  }

  /// Control goes on after the statement from the end of its body, and from the `points` inside it.
  void addInterruptible(const Stmt& statement, Frontier& points) {
    const Frontier outer = std::exchange(points, {});
    addChildren(statement);
    llvm::append_range(frontier, std::exchange(points, outer));
    step(statement, Kind::Store);
  }

  void addFinalizer(const Finalize& finalize) {
    for (const Stmt* action : finalize.action) {
      add(*action);
    }
    const Frontier armed = frontier;
    for (const Stmt* body : {finalize.body, finalize.onPause, finalize.onResume}) {
      if (body != nullptr) {
        add(*body);
        frontier = armed;
      }
    }
  }

  void addLoop(const Stmt& loop) {
    const auto* numeric = as<NumericLoop>(&loop);
    const bool waits = loop.form->has(Yields);
    const bool endless = is<Loop, Every>(&loop) || (numeric != nullptr && !(numeric->left && numeric->right));
    if (!waits) {
      step(loop, Kind::Store);
    }
    Frontier done = endless || (numeric != nullptr && surelyStarts(*numeric)) ? Frontier() : frontier;
    const ControlFlow::Index head = step(loop, Kind::Meet);
    if (waits) {
      llvm::append_range(halting, frontier);
    }
    step(loop, waits ? Kind::Resume : Kind::Store);
    addChildren(loop);
    const Exits jumps = exits.lookup(valueOf<Def>(loop, *loop.form->definition));
    llvm::append_range(frontier, jumps.continuing);
    if (!endless) {
      llvm::append_range(done, frontier);
    }
    link(head);
    frontier = done;
    llvm::append_range(frontier, jumps.leaving);
    flow.loops[&loop] = {head, step(loop, Kind::Meet)};
  }

  void addJump(const Stmt& jump) {
    forEachSymbol(jump, [&](const Symbol* label, Shape /*shape*/) {
      llvm::append_range(is<Continue>(&jump) ? exits[label].continuing : exits[label].leaving, frontier);
    });
    if (is<Throw>(&jump) || jump.form->has(Yields)) {
      llvm::append_range(is<Throw>(&jump) ? throwing : halting, frontier);
    }
    frontier.clear();
  }

  void addRoutine(const Stmt& routine) {
    const auto outer = std::make_tuple(frontier, halting, throwing);
    frontier = {static_cast<ControlFlow::Index>(flow.steps.size())};
    flow.steps.push_back({&routine, Kind::Enter, {}, {}});
    scoped([&] {
      forEachChild(routine, [this](const Node& child) {
        if (is<Parameter>(&child)) {
          declare(the<Parameter>(&child).name);
        }
      });
      addChildren(routine);
    });
    std::tie(frontier, halting, throwing) = outer;
  }

  void scoped(llvm::function_ref<void()> addInside) {
    const std::size_t outer = inScope.size();
    addInside();
    while (inScope.size() > outer) {
      flow.variables[inScope.pop_back_val()].ended = static_cast<ControlFlow::Index>(flow.steps.size());
    }
  }

  void declare(const Symbol* variable) {
    if (variable != nullptr) {
      flow.variables[variable].declared = static_cast<ControlFlow::Index>(flow.steps.size() - 1);
      inScope.push_back(variable);
    }
  }

  /// A new step after the frontier. One that nothing leads to leads nowhere.
  ControlFlow::Index step(const Stmt& statement, Kind kind, bool accesses = true) {
    const auto index = static_cast<ControlFlow::Index>(flow.steps.size());
    flow.steps.push_back({&statement, kind, {}, {}});
    const auto record = [&](std::vector<ControlFlow::Access> ControlFlow::Variable::*list, const Name& name) {
      if (const auto known = flow.variables.find(name.symbol); known != flow.variables.end()) {
        (known->second.*list).push_back({index, &name});
      }
    };
    if (kind == Kind::Enter) {
      forEachRead(statement, [&](const Name& name) { record(&ControlFlow::Variable::reads, name); });
    } else if (accesses && (kind == Kind::Store || kind == Kind::Resume)) {
      forEachWrite(statement, [&](const Name& name) { record(&ControlFlow::Variable::writes, name); });
    }
    if (!frontier.empty() || index == 0) {
      link(index);
      frontier = {index};
    }
    return index;
  }

  void link(ControlFlow::Index to) {
    for (const ControlFlow::Index from : frontier) {
      flow.steps[from].next.push_back(to);
      flow.steps[to].previous.push_back(from);
    }
  }

  ControlFlow& flow;
  Frontier frontier;
  /// Where the innermost spawned block may halt, so that its spawner goes on.
  Frontier halting;
  /// Where an exception may leave the body of the innermost `catch`.
  Frontier throwing;
  llvm::DenseMap<const Symbol*, Exits> exits;
  llvm::SmallVector<const Symbol*> inScope;
};

struct CachedFlow {
  static constexpr const char* key = "control-flow";
  const Program* program = nullptr;
  std::optional<ControlFlow> flow;
};

} // namespace

ControlFlow::ControlFlow(const Program& program) { GraphBuilder(*this).add(program); }

const ControlFlow& controlFlowOf(Compilation& compilation, const Program& program) {
  auto& cached = compilation.caches.get<CachedFlow>();
  if (std::exchange(cached.program, &program) != &program) {
    cached.flow.emplace(program);
  }
  return *cached.flow;
}

} // namespace ceuc
