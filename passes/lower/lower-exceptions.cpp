// lower-exceptions: NoPauses -> NoExceptions
//
//                         e = nil; event none caught;
//   catch e do            var Catcher catcher = (the type of e, &&e, &&caught);     // until the block ends
//       BODY      ==>     par/or do await caught; with BODY end
//   end
//
//   throw x;              catcher = find_catcher(&&x, the innermost catcher);
//                         if catcher == null then trap "uncaught exception"; end
//                         catch_into(catcher, &&x); emit *catcher:caught; await FOREVER;
//
// An instance that may throw points to the innermost catcher around its spawn. A pooled one may outlive that, so the
// catchers form a tree in which it has a node, and a catcher that is left hands its children to the one around it. The
// emit returns only if the thrower lies outside the catch: then its trail stops, or its finalizer ends.
// Relies on lower-pauses, which would otherwise guard `await caught`.

#include "ceuc/pass.hpp"
#include "ceuc/prelude.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace lower;

struct LowerExceptions : Pass<NoPauses, NoExceptions> {
  using Pass::Pass;

  Prelude scopes{*this, "scopes"};
  llvm::DenseMap<const Symbol*, const Data*> data;
  /// The types that something catches. A catcher's `kind` counts them from 1; 0 is an instance's node.
  llvm::SetVector<Symbol*> kinds;
  /// The record, and its fields.
  const Type* catcherType = nullptr;
  Symbol *scope = nullptr, *kind = nullptr, *variable = nullptr, *caught = nullptr;
  struct Functions {
    Symbol* findCatcher = nullptr;
    Symbol* catchInto = nullptr;
  };
  /// For the root of each hierarchy in which something is caught. Any `data` can be thrown.
  llvm::DenseMap<const Symbol*, Functions> functions;
  /// For each process that may throw: the field that points to the innermost catcher's scope.
  llvm::DenseMap<const Symbol*, Symbol*> inherited;
  SymbolSet pooled;
  /// That pointer here, or null if nothing can catch.
  const Exp* current = nullptr;
  /// The label around the body of the enclosing finalizer.
  Symbol* finalizing = nullptr;

  const Stmt* replace(const Program& whole) {
    if (!holds<Throw, Catch>(&whole)) {
      return &whole;
    }
    data = declarationsOf<Data>(&whole);
    forEach<Catch>(&whole, [&](const Catch& statement) {
      for (const Exp* target : statement.targets) {
        kinds.insert(caughtBy(target));
      }
    });
    if (!kinds.empty()) {
      declareCatchers();
      findThrowers(whole);
    }
    return descend(whole);
  }

  const Stmt* replace(const Catch& statement) {
    Symbol* event = freshVariable("caught", make<EventType>());
    const llvm::SaveAndRestore restored(current);
    Stmts steps{declare(event)};
    for (const Exp* target : llvm::reverse(statement.targets)) {
      Symbol* catcher = freshVariable("catcher", catcherType);
      steps.append({assign(target, typed<Nil>(target->type)), enterScope(catcher, kindOf(caughtBy(target))),
                    assign(field(name(catcher), variable), cast(addressOf(target), variable->type)),
                    assign(field(name(catcher), caught), addressOf(name(event)))});
    }
    steps.push_back(make<ParOr>({block({make<Await>({}, name(event))}), translate(statement.body)}));
    return block(steps);
  }

  const Stmt* rewrite(const Throw& statement) {
    const Data& root = rootOf(the<DataType>(statement.exception->type).data);
    const Type* general = make<DataType>(root.name);
    const Exp* exception = statement.exception;
    const Stmt* uncaught =
        root.name->internal ? make<Trap>("uncaught exception: {}", {field(exception, declaredBy(root.fields.front()))})
                            : make<Trap>(text("uncaught exception: `" + root.name->name + "`"));
    const Functions called = functions.lookup(root.name);
    if (current == nullptr || called.findCatcher == nullptr) {
      return uncaught;
    }
    const Exp* thrown = addressOf(same(exception->type, general) ? exception : make<DataCast>(exception, general));
    Symbol* catcher = freshVariable("catcher", pointerTo(catcherType));
    Symbol* stored = freshVariable("stored", boolType());
    const Stmt* stop =
        finalizing != nullptr ? static_cast<const Stmt*>(make<Escape>(finalizing)) : make<AwaitForever>();
    return splice({define(*this, catcher, make<Call>(called.findCatcher, {thrown, current})),
                   ifThen(isNull(*this, name(catcher)), {uncaught}),
                   define(*this, stored, make<Call>(called.catchInto, {name(catcher), thrown})),
                   ifThen(negate(name(stored)), {make<Trap>("double catch: the variable already holds an exception")}),
                   make<Emit>(deref(field(deref(name(catcher)), caught))), stop});
  }

  const Stmt* replace(const Finalize& statement) {
    if (!holds<Throw>(statement.body)) {
      return descend(statement);
    }
    const llvm::SaveAndRestore inside(finalizing, freshLabel("finalizer"));
    return with(statement, &Finalize::body, block({make<Do>({}, finalizing, translate(statement.body))}));
  }

  const Stmt* replace(const Process& process) {
    Symbol* pointer = inherited.lookup(process.name);
    const llvm::SaveAndRestore inside(current, pointer != nullptr ? name(pointer) : nullptr);
    const llvm::SaveAndRestore<Symbol*> outside(finalizing, nullptr);
    if (pointer == nullptr) {
      return descend(process);
    }
    const Stmt* node = pooled.contains(process.name) ? enterScope(freshVariable("catcher", catcherType), 0) : nullptr;
    return extended(*this, *descend(process), {declare(pointer)}, {node});
  }

  /// Nothing catches what Lua throws in a `code/call`.
  const Stmt* replace(const Code& code) {
    const llvm::SaveAndRestore<const Exp*> inside(current, nullptr);
    return descend(code);
  }

  const Stmt* rewrite(const Start& start) { return inheriting(start, start.instance); }
  const Stmt* rewrite(const Run& run) { return inheriting(run, addressOf(name(run.instance))); }

  const Stmt* inheriting(const Stmt& start, const Exp* instance) {
    if (Symbol* pointer = inherited.lookup(processOf(instance->type))) {
      hoist(assign(make<InstanceVar>(instance, pointer), innermost()));
    }
    return &start;
  }

  const Exp* innermost() { return current != nullptr ? current : null(pointerTo(scope->type)); }

  /// Declares a catcher, which becomes the innermost.
  const Stmt* enterScope(Symbol* catcher, int64_t number) {
    const Exp* node = addressOf(field(name(catcher), scope));
    const Stmt* enter = make<Evaluate>(scopes.call("Scope_Enter", {node, innermost()}));
    current = node;
    return splice({declare(catcher), assign(field(name(catcher), kind), integer(number)), enter,
                   finalizer(*this, {make<Evaluate>(scopes.call("Scope_Leave", {node}))})});
  }

  static Symbol* caughtBy(const Exp* target) { return the<DataType>(the<OptionType>(target->type).value).data; }
  int64_t kindOf(Symbol* type) const { return 1 + (llvm::find(kinds, type) - kinds.begin()); }
  const Data& rootOf(const Symbol* type) const {
    const Data& declaration = *data.lookup(type);
    return declaration.parent != nullptr ? rootOf(declaration.parent) : declaration;
  }

  void findThrowers(const Program& whole) {
    SymbolSet direct;
    SymbolGraph starters;
    forEachOwned(&whole, formSet<Throw, Start, Run>(), [&](const Node& node, Symbol* owner) {
      if (const auto* start = as<Start>(&node)) {
        starters[processOf(start->instance->type)].push_back(owner);
        pooled.insert(start->place != nullptr ? processOf(start->instance->type) : nullptr);
      } else if (const auto* run = as<Run>(&node)) {
        starters[processOf(run->instance->type)].push_back(owner);
      } else {
        direct.insert(owner);
      }
    });
    const SymbolSet throwers = reachable(starters, direct);
    forEach<Process>(&whole, [&](const Process& process) {
      if (throwers.contains(process.name)) {
        inherited[process.name] = freshVariable("catchers", pointerTo(scope->type));
      }
    });
  }

  void declareCatchers() {
    Symbol* record = fresh("Catcher", SymbolKind::Record);
    catcherType = make<RecordType>(record);
    scope = fresh("scope", SymbolKind::Field, scopes.type("Scope"));
    kind = fresh("kind", SymbolKind::Field, intType());
    variable = fresh("variable", SymbolKind::Field, pointerTo(noneType()));
    caught = fresh("caught", SymbolKind::Field, pointerTo(make<EventType>()));
    addGlobal(declareStruct(*this, record, {scope, kind, variable, caught}));
    for (const Symbol* type : kinds) {
      Symbol* root = rootOf(type).name;
      if (functions.count(root) == 0) {
        functions[root] = {fresh("find_catcher", SymbolKind::Function, pointerTo(catcherType)),
                           fresh("catch_into", SymbolKind::Function, boolType())};
        addGlobal(splice({finder(root), copier(root)}));
      }
    }
  }

  auto kindsUnder(const Symbol* root) const {
    return llvm::make_filter_range(kinds, [this, root](const Symbol* type) { return rootOf(type).name == root; });
  }

  const Exp* hasKind(Symbol* catcher, Symbol* type) {
    return binary(field(deref(name(catcher)), kind), BinaryOp::Equal, integer(kindOf(type)));
  }

  const Stmt* finder(Symbol* root) {
    Symbol* thrown = freshVariable("thrown", pointerTo(make<DataType>(root)));
    Symbol* at = freshVariable("scope", pointerTo(scope->type));
    Symbol* catcher = freshVariable("catcher", pointerTo(catcherType));
    Stmts turn{define(*this, catcher, make<ContainerOf>(name(at), catcherType, scope))};
    for (Symbol* type : kindsUnder(root)) {
      const Exp* matches = hasKind(catcher, type);
      if (type != root) {
        matches = binary(matches, BinaryOp::And, make<Is>(deref(name(thrown)), make<DataType>(type)));
      }
      turn.push_back(ifThen(matches, {make<Return>(name(catcher))}));
    }
    turn.push_back(assign(at, field(deref(name(at)), scopes.field("Scope", "around"))));
    return declareFunction(*this, functions[root].findCatcher, {thrown, at},
                           {loopUntil(*this, isNull(*this, name(at)), turn), make<Return>(null(catcher->type))});
  }

  /// It gives false if the variable is set already.
  const Stmt* copier(Symbol* root) {
    Symbol* catcher = freshVariable("catcher", pointerTo(catcherType));
    Symbol* thrown = freshVariable("thrown", pointerTo(make<DataType>(root)));
    Stmts cases;
    for (Symbol* type : kindsUnder(root)) {
      const Exp* value = deref(name(thrown));
      const Exp* copy = make<Some>(type != root ? make<DataCast>(value, make<DataType>(type)) : value);
      const Exp* option = deref(cast(field(deref(name(catcher)), variable), pointerTo(copy->type)));
      cases.push_back(ifThen(hasKind(catcher, type),
                             {ifThen(make<IsSet>(option), {make<Return>(boolean(false))}), assign(option, copy)}));
    }
    return declareFunction(*this, functions[root].catchInto, {catcher, thrown},
                           {splice(cases), make<Return>(boolean(true))});
  }
};

} // namespace

CEU_PASS(LowerExceptions, "lower-exceptions", "Turns a catch into a par/or, and a throw into the emit that ends it.");

} // namespace ceuc
