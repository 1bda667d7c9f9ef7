// lower-pauses: NoPools -> NoPauses
//
//   pause/if e do              var Pause pause;
//       ...                    on value = e do pause.paused = value; join pause.pausing or pause.resuming; end
//       await A;               await A when not pause.paused;
//       await pause;    ==>    await pause.pausing;
//       await 1s;              left = 1s;
//   end                        loop do
//                                  if pause.paused then await pause.resuming; else
//                                      deadline = now + left;
//                                      par/or do await (left)us; break; with await pause.pausing; end
//                                      left = deadline - now;
//                                  end
//                              end
//
// An instance that may nest in a `pause/if` points to the innermost one, which a pooled instance takes from its pool.
// The active ones form a tree. A toggle sets `paused` in all below it that are not paused themselves, so that a guard
// reads one flag however deep it is.

#include "ceuc/pass.hpp"
#include "ceuc/prelude.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace lower;

struct LowerPauses : Pass<NoPools, NoPauses> {
  using Pass::Pass;

  Prelude scopes{*this, "scopes"};
  /// The record, and its fields.
  const Type* pauseType = nullptr;
  Symbol *scope = nullptr, *paused = nullptr, *pausing = nullptr, *resuming = nullptr;
  /// Stands for the innermost pause where there is none.
  Symbol* never = nullptr;
  /// For each process that may be paused, and each record of its pools: the field that points to the innermost pause.
  llvm::DenseMap<const Symbol*, Symbol*> pointers;
  /// The location of the innermost pause, or null if there is certainly none.
  const Exp* current = nullptr;

  const Stmt* replace(const Program& whole) {
    if (!holds<PauseIf, PauseChange>(&whole)) {
      return &whole;
    }
    declareRecord();
    const SymbolSet pausable = findPausable(whole);
    forEach<Process>(&whole, [&](const Process& process) {
      if (pausable.contains(process.name)) {
        pointers[process.name] = freshVariable("pause", pointerTo(pauseType));
      }
    });
    forEach<Place>(&whole, [&](const Place& place) {
      if (pausable.contains(place.process) && pointers.count(recordOf(place.place)) == 0) {
        pointers[recordOf(place.place)] = fresh("pause", SymbolKind::Field, pointerTo(pauseType));
      }
    });
    return descend(whole);
  }

  const Stmt* replace(const PauseIf& statement) {
    Symbol* variable = freshVariable("pause", pauseType);
    const Exp* pause = name(variable);
    const Exp* node = addressOf(field(pause, scope));
    const Exp* around = current != nullptr ? addressOf(field(current, scope)) : null(node->type);
    const Stmts steps{declare(variable),
                      make<EventUpkeep>(Upkeep::Open, field(pause, pausing)),
                      make<EventUpkeep>(Upkeep::Open, field(pause, resuming)),
                      assign(field(pause, paused), current != nullptr ? field(current, paused) : boolean(false)),
                      make<Evaluate>(scopes.call("Scope_Enter", {node, around})),
                      finalizer(*this, {make<Evaluate>(scopes.call("Scope_Leave", {node}))}),
                      toggle(statement.event, pause)};
    const llvm::SaveAndRestore inside(current, pause);
    const Stmt* body = translate(statement.body);
    return block({splice(steps), splice(statementsOf(body))});
  }

  const Stmt* replace(const Process& process) {
    Symbol* pointer = pointers.lookup(process.name);
    const llvm::SaveAndRestore inside(current, pointer != nullptr ? deref(name(pointer)) : nullptr);
    const Process* translated = descend(process);
    return pointer != nullptr ? extended(*this, *translated, {declare(pointer)}) : translated;
  }

  const Stmt* rewrite(const Record& record) {
    Symbol* pointer = pointers.lookup(record.name);
    return pointer != nullptr ? with(record, &Record::fields, {splice(record.fields), declare(pointer)}) : &record;
  }

  const Stmt* rewrite(const Place& place) {
    if (const Exp* pointer = pointerBeside(place.place)) {
      hoist(assign(pointer, addressOf(innermost())));
    }
    return &place;
  }

  const Stmt* rewrite(const Start& start) {
    inherit(start.instance, start.place);
    return &start;
  }

  /// The end of an instance is an event like another, which a paused trail loses.
  const Stmt* rewrite(const Run& run) {
    inherit(addressOf(name(run.instance)), nullptr);
    if (current == nullptr) {
      return &run;
    }
    return splice({&run, ifThen(field(current, paused), {make<AwaitForever>()})});
  }

  const Exp* rewrite(const PauseChange& change) { return field(innermost(), change.paused ? pausing : resuming); }

  const Stmt* rewrite(const Await& wait) {
    if (current == nullptr || is<PauseChange>(original(wait).event)) {
      return &wait;
    }
    return is<Duration>(wait.event) ? pausableTimer(wait) : make<AwaitWhen>(wait.targets, wait.event, running());
  }

  void declareRecord() {
    Symbol* record = fresh("Pause", SymbolKind::Record);
    pauseType = make<RecordType>(record);
    scope = fresh("scope", SymbolKind::Field, scopes.type("Scope"));
    paused = fresh("paused", SymbolKind::Field, boolType());
    pausing = fresh("pausing", SymbolKind::Field, make<EventType>());
    resuming = fresh("resuming", SymbolKind::Field, make<EventType>());
    addGlobal(declareStruct(*this, record, {scope, paused, pausing, resuming}));
  }

  static SymbolSet findPausable(const Program& whole) {
    const auto nested = [](const Node& node) {
      return is<Place>(&node) ? the<Place>(&node).process : processOf(the<Instance>(&node).type);
    };
    const FormSet nests = formSet<Instance, Place>();
    SymbolGraph inside;
    forEachOwned(&whole, nests, [&](const Node& node, Symbol* owner) { inside[owner].push_back(nested(node)); });
    SymbolSet direct;
    walk(&whole, formSet<PauseIf>(), [&](const Node& node) {
      if (is<PauseIf>(&node)) {
        forEachOwned(&node, nests, [&](const Node& nest, Symbol* /*owner*/) { direct.insert(nested(nest)); });
      }
      return !is<PauseIf>(&node);
    });
    return reachable(inside, direct);
  }

  const Exp* innermost() {
    if (current == nullptr && never == nullptr) {
      never = freshVariable("no_pause", pauseType);
      addGlobal(splice({declare(never), assign(field(name(never), paused), boolean(false)),
                        make<Evaluate>(scopes.call(
                            "Scope_Enter", {addressOf(field(name(never), scope)), null(pointerTo(scope->type))}))}));
    }
    return current != nullptr ? current : name(never);
  }

  const Exp* running() { return current != nullptr ? negate(field(current, paused)) : nullptr; }

  static const Symbol* recordOf(const Exp* place) { return the<RecordType>(the<Field>(place).base->type).record; }

  const Exp* pointerBeside(const Exp* place) {
    Symbol* pointer = pointers.lookup(recordOf(place));
    return pointer != nullptr ? field(the<Field>(place).base, pointer) : nullptr;
  }

  void inherit(const Exp* instance, const Exp* place) {
    if (Symbol* pointer = pointers.lookup(processOf(instance->type))) {
      const Exp* given = place != nullptr ? pointerBeside(place) : nullptr;
      hoist(assign(make<InstanceVar>(instance, pointer), given != nullptr ? given : addressOf(innermost())));
    }
  }

  const Stmt* toggle(const Exp* event, const Exp* pause) {
    Symbol* value = freshVariable("value", boolType());
    Symbol* at = freshVariable("each", pointerTo(scope->type));
    const Exp* root = addressOf(field(pause, scope));
    const Exp* own = field(deref(root), scopes.field("Scope", "closed"));
    const Exp* each = deref(make<ContainerOf>(name(at), pauseType, scope));
    const Stmts changes{
        assign(own, name(value)), define(*this, at, root),
        loopUntil(*this, isNull(*this, name(at)),
                  {assign(field(each, paused), name(value)),
                   ifThen(name(value), {make<Join>(field(each, pausing))}, {make<Join>(field(each, resuming))}),
                   assign(at, scopes.call("Scope_Next", {name(at), root}))})};
    const Stmt* body = block({ifThen(binary(name(value), BinaryOp::NotEqual, own), changes)});
    return splice({declare(value), make<Toggle>({name(value)}, event, running(), body)});
  }

  const Stmt* pausableTimer(const Await& wait) {
    const Type* wide = numberType(Number::S64);
    Symbol* left = freshVariable("left", wide);
    Symbol* deadline = freshVariable("deadline", wide);
    Symbol* label = freshLabel("");
    const Stmt* timer = make<Await>(wait.targets, make<Duration>(name(left), TimeUnit::Microseconds));
    // The batch that pauses a timer may have claimed it already, and then it still runs.
    const Exp* claimed = binary(binary(name(deadline), BinaryOp::Equal, make<Now>()), BinaryOp::And,
                                binary(name(left), BinaryOp::Greater, integer(0, wide)));
    const Stmts counting{
        define(*this, deadline, binary(make<Now>(), BinaryOp::Add, name(left))),
        make<ParOr>({block({timer, make<Break>(label)}),
                     block({make<Await>({}, field(current, pausing)), ifThen(claimed, {make<AwaitForever>()})})}),
        assign(left, binary(name(deadline), BinaryOp::Subtract, make<Now>()))};
    const Stmt* turn = ifThen(field(current, paused), {make<Await>({}, field(current, resuming))}, counting);
    return block(
        {define(*this, left, microsecondsOf(*this, the<Duration>(wait.event))), make<Loop>(label, block({turn}))});
  }
};

} // namespace

CEU_PASS(LowerPauses, "lower-pauses", "Guards each await that can be paused, and toggles the guards on the event.");

} // namespace ceuc
