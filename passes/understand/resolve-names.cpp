// resolve-names: NoPre -> Resolved
//
//   var int x;                    var int x;
//   do                            do
//       var int x;        ==>         var int x'2;
//       x = 1;                        x'2 = 1;         // points to its symbol: no later pass minds a spelling
//   end                           end
//
// Most forms have no rule here, a plugin's among them: `resolveFields` reads what they bind and use from their tables.
// A prototype gives its symbol to its body and disappears, so a code may be used above its declaration.
// What a name after a dot means depends on a type, and is left to infer-types.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"
#include "passes/understand/predefined.hpp"
#include "passes/understand/redeclarations.hpp"
#include "passes/understand/scopes.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {
namespace {

using understand::Wall;

bool isLabel(const Form& form, const FieldInfo& field) {
  return llvm::StringRef(field.name) == "label" || (form.has(Repeats) && &field == form.definition);
}

bool hasSymbols(const Form& form) {
  return llvm::any_of(form.fields, [](const FieldInfo& field) {
    return field.shape == Shape::Def || field.shape == Shape::Use || field.shape == Shape::Uses;
  });
}

struct ResolveNames : Pass<NoPre, Resolved> {
  using Pass::Pass;

  const Node* replaceAny(const Node& node) { return resolveFields(node); }

  const Stmt* replace(const Program& whole) {
    for (const Stmt* declaration : understand::predefinedFor(*this, whole)) {
      scopes.open();
      const Stmt* resolved = translate(declaration);
      scopes.close();
      scopes.predefine(declaredBy(resolved));
      addGlobal(resolved);
    }
    return static_cast<const Stmt*>(resolveFields(whole));
  }

  // Uses

  const Exp* replace(const Identifier& identifier) {
    Symbol* found = scopes.use(identifier.name, here);
    if (found == nullptr) {
      return invalid();
    }
    if (found->kind == SymbolKind::Native) {
      return make<NativeName>(found->name.drop_front(), modes.lookup(found));
    }
    return typed<Name>(nullptr, found);
  }

  const Exp* replace(const Outer& outer) {
    const auto [found, leavesRoutine] = scopes.useOuter(the<Identifier>(outer.value).name, here);
    if (found == nullptr || found->kind != SymbolKind::Variable) {
      return found == nullptr ? invalid() : translate(outer.value);
    }
    return leavesRoutine ? make<Outer>(name(found)) : name(found);
  }

  /// `&x as T` binds to `x as T`, and `as /nohold` and its like change how a native is treated.
  const Exp* replace(const Cast& cast) {
    if (const auto* binding = as<AliasOf>(cast.value)) {
      return make<AliasOf>(replace(*with(cast, &Cast::value, binding->location)));
    }
    const llvm::StringRef modifier = is<TypeName>(cast.to) ? the<TypeName>(cast.to).name : "";
    if (!modifier.startswith("/")) {
      return descend(cast);
    }
    const Exp* value = translate(cast.value);
    const auto mode = llvm::find(spellingsOf(NativeMode{}), modifier) - spellingsOf(NativeMode{}).begin();
    if (const auto* native = as<NativeName>(value)) {
      return make<NativeName>(native->name, static_cast<NativeMode>(mode));
    }
    return make<Cast>(value, make<NativeType>("", true), true);
  }

  const Type* replace(const TypeName& type) {
    Symbol* found = scopes.use(type.name, here);
    if (found != nullptr && found->kind == SymbolKind::Native) {
      return make<NativeType>(found->name.drop_front(), modes.lookup(found) == NativeMode::Plain);
    }
    if (found != nullptr && found->kind == SymbolKind::Data) {
      return make<DataType>(found);
    }
    if (found != nullptr && found->kind == SymbolKind::Code) {
      error(here, "declared-type", "`" + type.name + "` is a code, which has instances and no values")
          .note(found->loc, "`var&? " + type.name + " x` refers to an instance, and `val` builds only a `data`");
    } else if (found != nullptr) {
      error(here, "declared-type", "`" + type.name + "` is an event, not a type");
    }
    return make<ErrorType>();
  }

  const Type* replace(const AliasType& alias) {
    Symbol* code = is<TypeName>(alias.target) ? scopes.find(the<TypeName>(alias.target).name) : nullptr;
    if (code != nullptr && code->kind == SymbolKind::Code) {
      return make<HandleType>(code, false);
    }
    return descend(alias);
  }

  const Type* rewrite(const OptionType& option) {
    const bool isHandle = is<HandleType>(option.value) && !the<HandleType>(option.value).optional;
    return isHandle ? make<HandleType>(the<HandleType>(option.value).code, true) : static_cast<const Type*>(&option);
  }

  const Stmt* replace(const EmitExternal& emit) {
    const List<Exp> targets = translate(emit.targets);
    Symbol* event = resolve(symbol(the<Identifier>(emit.event).name, SymbolKind::Unresolved), emit.event->loc);
    const List<Exp> arguments = translate(emit.arguments);
    if (event->kind == SymbolKind::Input && targets.empty()) {
      return make<EmitInput>(event, arguments);
    }
    return make<EmitOutput>(targets, event, arguments);
  }

  const Stmt* replace(const Deterministic& annotation) {
    resolveFields(annotation);
    return splice({});
  }

  // Walls

  const Stmt* replace(const Do& block) {
    Do copy = block;
    copy.targets = translate(block.targets);
    copy.label = label(block.label, "");
    return enclose(copy, {Wall::Sealed, "`do`", here}, block.sealed);
  }
  const Stmt* replace(const SpawnBlock& spawn) { return enclose(spawn, {Wall::Sealed, "`spawn`", here}, spawn.sealed); }
  const Stmt* replace(const Async& async) { return encloseAsync(async, "`async`"); }
  const Stmt* replace(const Thread& thread) { return encloseAsync(thread, "thread"); }

  const Stmt* replace(const Interrupt& interrupt) {
    Interrupt copy = interrupt;
    copy.arguments = translate(interrupt.arguments);
    copy.label = label(interrupt.label, "isr");
    return enclose(copy, {Wall::Routine, "interrupt", here});
  }

  const Stmt* replace(const OutputBody& body) {
    scopes.open({Wall::Routine, "`output`", here});
    const auto* resolved = static_cast<const OutputBody*>(resolveFields(body));
    scopes.close();
    repeats.addBody(*resolved->output, here);
    return resolved;
  }

  // Declarations

  const Stmt* replace(const Input& input) { return declareEvent(input, SymbolKind::Input); }
  const Stmt* replace(const Output& output) { return declareEvent(output, SymbolKind::Output); }

  const Stmt* replace(const NativeEnd& /*end*/) {
    nativeEnd = here;
    return splice({});
  }

  const Stmt* replace(const NativeDeclaration& native) {
    if (nativeEnd) {
      error(here, "native-after-end", "`" + native.name->name + "` is declared after `native/end`")
          .note(nativeEnd, "move the declaration above this");
    }
    modes[native.name] = native.mode;
    declareAs(native.name, SymbolKind::Native);
    scopes.predefine(native.name);
    return &native;
  }

  const Stmt* replace(const Data& data) {
    Data copy = data;
    if (data.name->name.contains('.')) {
      copy.parent = scopes.use(data.name->name.rsplit('.').first, data.name->loc);
    }
    if (copy.parent != nullptr && copy.parent->kind != SymbolKind::Data) {
      error(here, "data-hierarchy", "`" + copy.parent->name + "` is not a `data`, so it has no subtypes");
      copy.parent = nullptr;
    }
    declareAs(data.name, SymbolKind::Data);
    copy.number = translate(data.number);
    scopes.open({Wall::Data, "`data`", here});
    Stmts fields;
    for (const Stmt* field : data.fields) {
      declaredBy(field)->kind = SymbolKind::Field;
      fields.push_back(descend(*field));
    }
    copy.fields = fields;
    copy.defaults = translate(data.defaults);
    scopes.close();
    return repeats.joinFields(copy);
  }

  const Stmt* replace(const Code& code) {
    Symbol* first = scopes.findInThisScope(code.name->name);
    const bool isFirst = first == nullptr || first->kind != SymbolKind::Code;
    code.name->kind = SymbolKind::Code;
    if (isFirst) {
      scopes.declare(code.name);
    }
    Code copy = code;
    scopes.open({Wall::Routine, "`code`", here});
    copy.parameters = translate(code.parameters);
    copy.fields = translate(code.fields);
    copy.type = translate(code.type);
    copy.throws = translate(code.throws);
    copy.label = label(code.label, code.name->name);
    if (isFirst) {
      repeats.addCode(copy);
    }
    const bool isNeeded = isFirst || repeats.joinCode(copy, first);
    copy.body = translate(code.body);
    scopes.close();
    return isNeeded ? remake(copy) : splice({});
  }

  const Stmt* replace(const Block& block) {
    scopes.open();
    Stmts statements;
    llvm::append_range(statements, translate(block.statements));
    scopes.close();
    llvm::erase_if(statements, [&](const Stmt* statement) {
      const auto* code = as<Code>(statement);
      return code != nullptr && code->body == nullptr && repeats.hasBody(code->name);
    });
    return make<Block>(statements);
  }

private:
  const Node* resolveFields(const Node& node) {
    const Form& form = *node.form;
    const bool isScope = form.has(Scoped | Repeats);
    if (!isScope && !hasSymbols(form)) {
      return descend(node);
    }
    if (Symbol* declared = declaredBy(&node)) {
      declareAs(declared, SymbolKind::Variable);
    }
    if (isScope) {
      scopes.open();
    }
    Node* resolved = copy(node);
    for (const FieldInfo& field : form.fields) {
      resolveField(*resolved, field);
    }
    if (isScope) {
      scopes.close();
    }
    return finish(resolved);
  }

  void resolveField(Node& node, const FieldInfo& field) {
    const Form& form = *node.form;
    if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
      slotOf<const Node*>(node, field) = translateNode(valueOf<const Node*>(node, field));
    } else if (field.shape == Shape::List && field.sort == Sort::Stmt) {
      slotOf<List<Stmt>>(node, field) = translate(valueOf<List<Stmt>>(node, field));
    } else if (field.shape == Shape::List) {
      llvm::SmallVector<const Node*, 4> children;
      for (const Node* child : valueOf<List<Node>>(node, field)) {
        children.push_back(translateNode(child));
      }
      slotOf<List<Node>>(node, field) = keep(children);
    } else if (field.shape == Shape::Def && isLabel(form, field)) {
      slotOf<Def>(node, field) = label(valueOf<Def>(node, field), form.has(Repeats) ? "loop" : "");
    } else if (field.shape == Shape::Def && !(form.has(Declares) && &field == form.definition)) {
      declareAs(valueOf<Def>(node, field), SymbolKind::Variable);
    } else if (field.shape == Shape::Use && !form.has(Selects) && !isLabel(form, field) && !namesMethod(node)) {
      slotOf<Use>(node, field) = resolve(valueOf<Use>(node, field), here);
    } else if (field.shape == Shape::Uses && !form.has(Selects)) {
      slotOf<Uses>(node, field) = resolveAll(valueOf<Uses>(node, field));
    }
  }

  static bool namesMethod(const Node& node) {
    return (is<CallCode>(&node) && the<CallCode>(&node).receiver != nullptr) ||
           (is<AwaitCode>(&node) && the<AwaitCode>(&node).receiver != nullptr) ||
           (is<Spawn>(&node) && the<Spawn>(&node).receiver != nullptr);
  }

  /// A name that is not declared stays unresolved.
  Symbol* resolve(Symbol* use, Loc otherwise) {
    if (use == nullptr || use->kind != SymbolKind::Unresolved) {
      return use;
    }
    Symbol* found = scopes.use(use->name, use->loc ? use->loc : otherwise);
    return found != nullptr ? found : use;
  }

  Uses resolveAll(Uses uses) {
    llvm::SmallVector<Symbol*, 4> found;
    for (Symbol* use : uses) {
      if (Symbol* resolved = resolve(use, here); resolved->kind != SymbolKind::Unresolved) {
        found.push_back(resolved);
      }
    }
    return keep(found);
  }

  void declareAs(Symbol* declared, SymbolKind kind) {
    if (declared != nullptr) {
      declared->kind = kind;
      scopes.declare(declared);
    }
  }

  Symbol* label(Symbol* written, llvm::StringRef otherwise) {
    Symbol* made = written != nullptr ? written : freshLabel(otherwise);
    made->kind = SymbolKind::Label;
    return made;
  }

  template <class F> const Stmt* enclose(F form, Wall wall, bool sealed = true) {
    wall.visible = form.visible = resolveAll(form.visible);
    sealed ? scopes.open(wall) : scopes.open();
    form.body = translate(form.body);
    scopes.close();
    return remake(form);
  }

  template <class F> const Stmt* encloseAsync(F form, llvm::StringRef what) {
    form.targets = translate(form.targets);
    form.label = label(form.label, "async");
    return enclose(form, {Wall::Async, what, here});
  }

  /// The host has one event of a name, so the rest of the program sees it, and it moves to the program's start.
  template <class F> const Stmt* declareEvent(const F& declaration, SymbolKind kind) {
    const F* resolved = descend(declaration);
    declaration.name->kind = kind;
    Symbol*& event = hostEvents[declaration.name->name];
    const bool isNew = repeats.isNewEvent(*declaration.name, resolved->type, event);
    if (isNew) {
      event = declaration.name;
      event->type = resolved->type;
      scopes.declare(event);
      scopes.predefine(event);
    }
    if (isNew && (scopes.atTop() || holds<DataType, HandleType, VectorType>(resolved))) {
      return resolved;
    }
    if (isNew) {
      addGlobal(resolved);
    }
    return splice({});
  }

  const Exp* invalid() { return typed<Wildcard>(make<ErrorType>()); }

  understand::Scopes scopes{*this};
  understand::Redeclarations repeats{*this};
  llvm::DenseMap<const Symbol*, NativeMode> modes;
  llvm::StringMap<Symbol*> hostEvents;
  Loc nativeEnd;
};

} // namespace

CEU_PASS(ResolveNames, "resolve-names", "Points each name at the symbol that its declaration binds.");

} // namespace ceuc
