// lower-instances: NoOuter -> Processes
//
//   code/await C (var int a) -> int do          process C with var int a; var int result; do
//       ... escape v; ...                           do ... result = v; escape; ... end
//   end                                         then terminate result; end
//
//   x = await C(1);                     ==>     do instance C c; c:a = 1; run c; x = c:result; end
//   h = spawn C(1);                             instance C c; c:a = 1; h = &c; start c;
//   h = spawn C(1) in pool;                     spawn c in pool with c:a = 1; h = &c; else h = nil; end
//   kill h(v);                                  h!:result = v; finish h!;
//   var&? C h;                                  var&? instance C h; track h;
//
// An instance is now storage, and a handle an alias to it. Public fields are ordinary variables of the body. A `data`
// argument is passed by address and copied by the body, so that its events and vectors end with the run. A process
// keeps a result only if someone reads it, and announces its end only if a pool or an `await` may care.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace lower;

struct LowerInstances : Pass<NoOuter, Processes> {
  using Pass::Pass;

  /// The fields through which a process takes its arguments and gives its result.
  struct Interface {
    const Code* code = nullptr;
    llvm::SmallVector<Symbol*, 4> inboxes;
    Symbol* result = nullptr;
    bool announcesEnd = false;
  };
  llvm::DenseMap<const Symbol*, Interface> interfaces;
  /// The `code/await` that is being translated.
  const Interface* current = nullptr;
  /// Nothing dies while a `code/call` runs.
  bool tracks = true;

  const Stmt* replace(const Program& whole) {
    forEach<Code>(&whole, [&](const Code& code) {
      if (code.kind == CodeKind::Await) {
        describe(code);
      }
    });
    if (interfaces.empty() && !holds<NeverType>(&whole)) {
      return &whole;
    }
    forEach<AwaitCode>(&whole, [&](const AwaitCode& wait) { noteReader(wait.code, wait.targets); });
    forEach<AwaitEnd>(&whole, [&](const AwaitEnd& wait) {
      Symbol* code = the<HandleType>(wait.handle->type).code;
      noteReader(code, wait.targets);
      interfaces[code].announcesEnd = true;
    });
    forEach<Spawn>(&whole, [&](const Spawn& spawn) { interfaces[spawn.code].announcesEnd |= spawn.pool != nullptr; });
    return descend(whole);
  }

  const Type* rewrite(const NeverType& /*never*/) { return noneType(); }
  const Type* rewrite(const HandleType& handle) {
    const Type* alias = make<AliasType>(make<InstanceType>(handle.code));
    return handle.optional ? make<OptionType>(alias) : alias;
  }

  const Stmt* replace(const Code& code) {
    const bool isProcess = code.kind == CodeKind::Await;
    const llvm::SaveAndRestore<const Interface*> inside(current, isProcess ? &interfaces[code.name] : nullptr);
    const llvm::SaveAndRestore tracking(tracks, isProcess);
    return isProcess ? process(*descend(code)) : descend(code);
  }

  const Stmt* replace(const OutputBody& implementation) {
    const llvm::SaveAndRestore tracking(tracks, false);
    return descend(implementation);
  }

  const Stmt* rewrite(const Var& declaration) {
    if (!tracks || !isWeak(declaration.name)) {
      return &declaration;
    }
    return splice({&declaration, make<Track>(name(declaration.name))});
  }

  const Stmt* rewrite(const Escape& escape) {
    if (current == nullptr || escape.label != current->code->label || escape.value == nullptr) {
      return &escape;
    }
    const Exp* result = current->result != nullptr ? name(current->result) : nullptr;
    return splice({store(result, escape.value), make<Escape>(escape.label)});
  }

  const Exp* rewrite(const This& self) { return handleTo(*this, make<Self>(self.code), self.type); }
  const Exp* rewrite(const PublicField& use) {
    return typed<InstanceVar>(use.type, pointerOf(*this, use.handle), use.field);
  }

  /// `&h` copies a handle.
  const Exp* rewrite(const AliasOf& alias) {
    const Exp* handle = alias.location;
    if (!is<HandleType>(original(alias).location->type)) {
      return &alias;
    }
    return same(handle->type, alias.type) ? handle : handleTo(*this, pointerOf(*this, handle), alias.type);
  }

  const Stmt* rewrite(const AwaitCode& wait) {
    Symbol* instance = freshVariable(wait.code->name.lower(), make<InstanceType>(wait.code));
    const Exp* pointer = addressOf(name(instance));
    Stmts steps{make<Instance>(instance, instance->type)};
    const Stmt* arguments = pass(wait.arguments, pointer, steps);
    steps.append({arguments, make<Run>(instance)});
    if (Symbol* result = interfaces[wait.code].result; result != nullptr && isRead(wait.targets)) {
      steps.push_back(assign(wait.targets.front(), make<InstanceVar>(pointer, result)));
    }
    return block(steps);
  }

  const Stmt* rewrite(const Spawn& spawn) {
    const Type* storage = make<InstanceType>(spawn.code);
    Symbol* instance = freshVariable(spawn.code->name.lower(), spawn.pool != nullptr ? pointerTo(storage) : storage);
    const Exp* pointer = spawn.pool != nullptr ? name(instance) : addressOf(name(instance));
    const Exp* handle = isRead(spawn.targets) ? spawn.targets.front() : nullptr;
    Stmts steps;
    const Stmt* arguments = pass(spawn.arguments, pointer, steps);
    const Stmt* binding = handle != nullptr ? assign(handle, handleTo(*this, pointer, handle->type)) : nullptr;
    if (spawn.pool == nullptr) {
      steps.append({make<Instance>(instance, storage), arguments, binding, make<Start>(pointer)});
      return splice(steps);
    }
    const Stmt* full = nullptr;
    if (handle != nullptr && is<OptionType>(handle->type)) {
      full = block({assign(handle, typed<Nil>(handle->type))});
    } else if (handle != nullptr) {
      full = block({make<Trap>(text("out of memory: the pool has no room for another `" + spawn.code->name + "`"))});
    }
    steps.push_back(
        make<SpawnIn>(spawn.pool, make<Parameter>(instance, instance->type), block({arguments, binding}), full));
    return steps.size() == 1 ? steps.front() : block(steps);
  }

  const Stmt* rewrite(const Kill& kill) {
    const Exp* pointer = pointerOf(*this, kill.handle);
    Symbol* result = interfaces[processOf(pointer->type)].result;
    const Stmt* stored = nullptr;
    if (kill.result != nullptr) {
      stored = store(result != nullptr ? make<InstanceVar>(pointer, result) : nullptr, kill.result);
    } else if (result != nullptr) {
      Symbol* zero = freshVariable("zero", result->type);
      stored = block({declare(zero), assign(make<InstanceVar>(pointer, result), name(zero))});
    }
    return splice({stored, make<Finish>(pointer)});
  }

  static bool isRead(List<Exp> targets) { return !targets.empty() && !is<Wildcard>(targets.front()); }
  static bool isWeak(const Symbol* variable) {
    return variable->kind == SymbolKind::Variable && is<OptionType>(variable->type) &&
           holds<InstanceType>(variable->type);
  }
  static bool isPassedByAddress(const Type* type) {
    const auto* option = as<OptionType>(type);
    return is<DataType, VectorType>(option != nullptr ? option->value : type);
  }

  void describe(const Code& code) {
    Interface& interface = interfaces[code.name];
    interface.code = &code;
    for (const Part* part : code.parameters) {
      const auto& parameter = *descend(the<Parameter>(part));
      interface.inboxes.push_back(isPassedByAddress(parameter.type)
                                      ? freshVariable(parameter.name->name, pointerTo(parameter.type))
                                      : parameter.name);
    }
  }

  void noteReader(const Symbol* code, List<Exp> targets) {
    Interface& interface = interfaces[code];
    if (isRead(targets) && interface.result == nullptr && !is<NoneType, NeverType>(interface.code->type)) {
      interface.result = freshVariable("result", translate(interface.code->type));
    }
  }

  const Stmt* process(const Code& code) {
    Stmts fields;
    Stmts body;
    for (size_t i = 0; i < code.parameters.size(); ++i) {
      Symbol* parameter = the<Parameter>(code.parameters[i]).name;
      Symbol* inbox = current->inboxes[i];
      fields.push_back(declare(inbox));
      if (inbox != parameter) {
        const Exp* given = deref(name(inbox));
        body.push_back(
            define(*this, parameter, is<VectorType>(given->type) ? typed<Concatenation>(given->type, {given}) : given));
      } else if (isWeak(parameter)) {
        body.push_back(make<Track>(name(parameter)));
      }
    }
    if (current->result != nullptr) {
      fields.push_back(declare(current->result));
    }
    body.append({splice(code.fields), splice(statementsOf(code.body))});
    const bool announces = current->announcesEnd && !is<NeverType>(current->code->type);
    bool escapes = false;
    forEach<Escape>(code.body, [&](const Escape& escape) { escapes |= escape.label == code.label; });
    return make<Process>(code.name, fields, escapes ? block({make<Do>({}, code.label, block(body))}) : block(body),
                         announces ? block({make<Terminate>(current->result)}) : nullptr);
  }

  /// The statements that fill the inboxes. The copies that they point to are declared in `before`.
  const Stmt* pass(List<Exp> arguments, const Exp* pointer, Stmts& before) {
    const Interface& callee = interfaces[processOf(pointer->type)];
    Stmts steps;
    for (size_t i = 0; i < arguments.size(); ++i) {
      Symbol* inbox = callee.inboxes[i];
      const Exp* target = make<InstanceVar>(pointer, inbox);
      if (inbox == declaredBy(callee.code->parameters[i])) {
        steps.push_back(assign(target, arguments[i]));
      } else {
        Symbol* copy = freshVariable(inbox->name, the<PointerType>(inbox->type).target);
        before.push_back(declare(copy));
        steps.append({assign(copy, arguments[i]), assign(target, addressOf(name(copy)))});
      }
    }
    return splice(steps);
  }

  /// Stores a result. The field still holds that of an earlier run, so a constructor with `_` goes through a new
  /// variable. With no target, the value is evaluated just for its checks.
  const Stmt* store(const Exp* target, const Exp* value) {
    if (target != nullptr && !holds<Wildcard>(value)) {
      return assign(target, value);
    }
    if (target == nullptr && is<Name, IntLiteral, BoolLiteral>(value)) {
      return nullptr;
    }
    Symbol* whole = freshVariable("value", target != nullptr ? target->type : value->type);
    return block({define(*this, whole, value), target != nullptr ? assign(target, name(whole)) : nullptr});
  }
};

} // namespace

CEU_PASS(LowerInstances, "lower-instances", "Turns each code/await into a process, whose instances are plain storage.");

} // namespace ceuc
