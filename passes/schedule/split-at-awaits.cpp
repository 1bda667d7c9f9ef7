// split-at-awaits: ExplicitAborts -> Split
//
//   trail t do                      function start () do jump repeat(); end
//       loop do                     function repeat () do wait t = at_3 for E then got_E; end
//           v = await E;            function got_E (var int v) do
//           emit e(v);       ==>        emit e(v);
//           REST                        if not active(t) then return; end
//       end                             REST
//   end                                 jump/again repeat();
//                                   end
//
// A function starts after each await, at each branch, and wherever two paths meet after one. A `par` makes its branches
// active, and then calls each one that still is. Each finalizer and each swept region is a function too.
//
// `active(t)` needs no generation number: if the trail was aborted and restarted during the emit, the newer run has
// halted by the time the older one looks.
#include "passes/schedule/split/paths.hpp"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace ceuc {
namespace {

using namespace control;
using namespace schedule;

std::string spellingOf(const Exp* event) {
  if (const Symbol* symbol = symbolOf(event)) {
    return symbol->name.str();
  }
  if (const auto* member = as<InstanceVar>(event)) {
    return member->variable->name.str();
  }
  if (is<Duration>(event)) {
    return "time";
  }
  return is<Round>(event) ? "round" : "event";
}

struct SplitAtAwaits final : SplitPaths {
  using SplitPaths::replace;
  using SplitPaths::SplitPaths;
  using Absorbed = Forms<Trail, Par, Await, AwaitWhen, AwaitForever, Run>;

  const Stmt* replace(const Program& program) {
    loudness.emplace(program);
    std::deque<Unit> all;
    forEach<Process>(&program, [&](const Process& process) {
      units[process.name] = &all.emplace_back(*this, &process, the<Trail>(process.body));
    });
    Unit& main = all.emplace_back(*this, nullptr, the<Trail>(mainOf(program)));
    surveyInstances(program);
    for (Unit& each : all) {
      splitUnit(each);
    }
    Stmts declarations;
    llvm::copy_if(statementsOf(program.body).drop_back(), std::back_inserter(declarations),
                  [](const Stmt* declaration) { return !is<Process>(declaration); });
    for (Unit& each : all) {
      each.returnToRunner(loudness->anywhere());
      declarations.push_back(frameOf(each));
      each.machine.appendFunctions(declarations);
    }
    Symbol* boot = freshFunction(*this, "on_boot");
    const Stmt* start = make<Evaluate>(callIn(*this, main.start, nullptr));
    declarations.push_back(defineFunction(*this, boot, {}, {main.prepare(nullptr), start, make<Settle>()}));
    declarations.push_back(make<Entry>(EntryKind::Boot, nullptr, boot));
    return with(program, &Program::body, block(declarations));
  }

private:
  void surveyInstances(const Program& program) {
    forEach<Start>(&program, [&](const Start& start) { unitOf(start.instance).countStart(false); });
    forEach<Run>(&program, [&](const Run& run) { units.lookup(processOf(run.instance->type))->countStart(true); });
    forEach<Finish>(&program, [&](const Finish& finish) {
      Unit& finished = unitOf(finish.instance);
      if (finished.finish == nullptr) {
        finished.finish = finished.machine.newFunction("finish");
      }
    });
  }

  const Stmt* frameOf(const Unit& owner) {
    const Stmt* cells = splice(owner.machine.cells);
    if (owner.process == nullptr) {
      return cells;
    }
    const At at(*this, owner.process->loc);
    return make<Process>(owner.process->name, Stmts{splice(owner.process->fields), cells}, block({}));
  }

  /// Leaves the unit's cursor where its instances end, if they can.
  void splitUnit(Unit& current) {
    const At at(*this, current.root.loc);
    unit = &current;
    unit->sweeps.open(nullptr);
    if (unit->process == nullptr) {
      splitTrail(unit->root, unit->rootCell, unit->start);
      halt();
      return;
    }
    for (const Stmt* field : unit->process->fields) {
      fields.insert(declaredBy(field));
    }
    Symbol* sweep = unit->sweeps.functionOf(nullptr);
    splitTrail(unit->root, unit->rootCell, unit->start);
    unit->sweeps.close();
    Symbol* end = unit->finish != nullptr ? machine().newFunction("end") : nullptr;
    unit->defineAborts(sweep, end, loudness->ofProcess(unit->process->name));
    if (end != nullptr) {
      continueIn(end);
    }
    unit->sweeps.open(nullptr);
    split(unit->process->epilogue);
    if (reach()) {
      machine().add(setState(*this, machine().cell(running), state::Idle));
    } else {
      machine().cursor = {};
    }
  }

  void splitTrail(const Trail& trail, Symbol* cell, Symbol* function) {
    trailCells[trail.name] = running = cell;
    begin(function);
    split(trail.body);
  }

  void split(const Stmt* statement) override {
    if (statement == nullptr || ends.empty()) {
      return;
    }
    const At at(*this, statement->loc);
    if (!halts(statement)) {
      reach();
      machine().add(translate(statement));
      ends.resize(fallsThrough(statement) ? 1 : 0);
    } else if (const auto* scope = as<Block>(statement)) {
      splitBlock(*scope);
    } else if (const auto* region = as<Region>(statement)) {
      openRegion(*region);
      split(region->body);
      const auto* par = as<Par>(region->body);
      unit->sweeps.close(par != nullptr ? trailCells.lookup(the<Trail>(par->branches.front()).name) : nullptr);
    } else if (const auto* labelled = as<Labelled>(statement)) {
      landings[labelled->label] = nullptr;
      split(labelled->body);
      if (Symbol* landing = landings.lookup(labelled->label)) {
        continueIn(landing);
      }
    } else if (const auto* loop = as<Loop>(statement)) {
      Symbol* head = machine().newFunction("repeat");
      continueIn(head);
      split(loop->body);
      endAll([&] { return jumpTo(head, true); });
    } else if (is<AwaitForever>(statement)) {
      halt();
    } else {
      reach();
      splitHere(statement);
    }
  }

  /// The statements that begin with code at the cursor.
  void splitHere(const Stmt* statement) {
    if (const auto* wait = as<Await>(statement)) {
      splitAwait(wait->targets, wait->event, nullptr);
    } else if (const auto* guarded = as<AwaitWhen>(statement)) {
      splitAwait(guarded->targets, guarded->event, guarded->guard);
    } else if (const auto* par = as<Par>(statement)) {
      splitPar(*par);
    } else if (const auto* run = as<Run>(statement)) {
      splitRun(*run);
    } else if (const auto* choice = as<If>(statement)) {
      const Exp* test = translate(choice->test);
      splitArms({choice->then, choice->otherwise}, [&](List<Stmt> arms) { return make<If>(test, arms[0], arms[1]); });
    } else {
      splitSwitch(the<Switch>(statement));
    }
  }

  void splitBlock(const Block& scope) {
    for (const Stmt* statement : scope.statements) {
      if (const auto* var = as<Var>(statement)) {
        floating.insert(var->name);
      } else {
        split(statement);
      }
    }
  }

  void splitAwait(List<Exp> targets, const Exp* event, const Exp* test) {
    Symbol* guard = defineGetter("guard", test);
    Symbol* then = machine().newFunction("got_" + spellingOf(event));
    const int64_t number = state::FirstAwait + awaits[running]++;
    const Exp* awaited = translate(event);
    endAll(
        [&] { return make<Wait>(machine().cell(running), number, awaited, then, guard, machine().frame(), ranks++); });
    begin(then);
    if (!is<Duration>(event)) {
      receive(targets);
    } else if (!targets.empty()) {
      machine().add(assign(translate(targets.front()), make<Lateness>()));
    }
  }

  void splitPar(const Par& par) {
    llvm::SmallVector<std::pair<Symbol*, Symbol*>> branches;
    machine().add(setState(*this, machine().cell(running), state::Held));
    for (const Stmt* branch : par.branches) {
      const At at(*this, branch->loc);
      Symbol* cell = machine().newCell(the<Trail>(branch).name->name);
      branches.emplace_back(cell, machine().newFunction("start_" + cell->name));
      machine().add(setState(*this, machine().cell(cell), state::Active));
    }
    for (const auto& [cell, function] : branches) {
      const Stmt* call = machine().call(function);
      machine().add(cell == branches.front().first ? call : ifThen(make<IsActive>(machine().cell(cell)), {call}));
    }
    endAll([] { return nullptr; });
    Symbol* const parent = running;
    for (const auto& [branch, started] : llvm::zip(par.branches, branches)) {
      const At at(*this, branch->loc);
      splitTrail(the<Trail>(branch), started.first, started.second);
      halt();
      unit->sweeps.add({Swept::Trail, started.first, nullptr, false, false});
    }
    running = parent;
  }

  void splitRun(const Run& run) {
    const Exp* instance = addressOf(machine().cell(run.instance));
    Unit& callee = unitOf(instance);
    Symbol* then = machine().newFunction("after_" + callee.process->name->name);
    machine().add(setState(*this, machine().cell(running), state::Held));
    machine().add(callee.prepareRun(*unit, run.instance, running, then));
    endAll([&] { return make<Jump>(callee.start, instance, machine().cellOf(instance, callee.rootCell)); });
    begin(then);
  }

  void splitSwitch(const Switch& choice) {
    const Exp* value = translate(choice.value);
    Stmts bodies;
    for (const Part* each : choice.cases) {
      bodies.push_back(the<Case>(each).body);
    }
    bodies.push_back(choice.otherwise);
    splitArms(bodies, [&](List<Stmt> arms) {
      llvm::SmallVector<const Part*> cases;
      for (const auto& [each, arm] : llvm::zip(choice.cases, arms)) {
        cases.push_back(make<Case>(the<Case>(each).value, arm));
      }
      return make<Switch>(value, cases, arms.back());
    });
  }

  /// How many awaits each trail has so far.
  llvm::DenseMap<const Symbol*, int64_t> awaits;
};

} // namespace

CEU_PASS(SplitAtAwaits, "split-at-awaits", "Cuts trails into functions at their awaits, and writes the sweeps.");

} // namespace ceuc
