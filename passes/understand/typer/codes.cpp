// `call`, `await`, `spawn` and `kill` of codes.
#include "ceuc/suggest.hpp"
#include "passes/understand/signatures.hpp"
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

struct Invocation {
  /// The code as it was named, which pools and handles are of, and the variant of it that runs.
  const Code* named;
  Symbol* code;
  const Exp* receiver;
  Exps arguments;
};

const Code* findMethod(Typer& typer, const Exp* receiver, llvm::StringRef name) {
  const Code& owner = *typer.state.codes.lookup(the<HandleType>(receiver->type).code);
  Suggestion nearest(name);
  for (const Stmt* statement : statementsOf(owner.body)) {
    if (const auto* method = as<Code>(statement); method != nullptr && method->variantOf == nullptr) {
      if (method->name->name == name) {
        return method;
      }
      nearest.consider(method->name->name);
    }
  }
  typer.error(typer.here, "unknown-field", "`" + owner.name->name + "` has no method `" + name + "`" + nearest.orElse())
      .note(owner.name->loc, "a method is a code in the outermost block of this one");
  return nullptr;
}

const Code* findCode(Typer& typer, const Symbol& name, const Exp*& receiver) {
  if (receiver != nullptr) {
    receiver = typer.expression(receiver);
    receiver = is<HandleType>(receiver->type) ? liveHandle(typer, receiver)
                                              : wrongKind(typer, receiver, "only an instance has methods");
    return isInvalid(receiver) ? nullptr : findMethod(typer, receiver, name.name);
  }
  const Code* code = typer.state.codes.lookup(&name);
  if (code == nullptr && name.kind != SymbolKind::Unresolved) {
    typer.error(typer.here, "invocation", "`" + name.name + "` is not a code")
        .note(name.loc, "`" + name.name + "` is declared here");
  }
  return code;
}

/// What is wrong with invoking the code in this way: the diagnostic's name, and the end of its message.
std::pair<llvm::StringRef, llvm::StringRef> misuseOf(const Code& code, CodeKind kind, Dispatch dispatch) {
  if (code.kind != kind) {
    return {"invocation", kind == CodeKind::Call ? "is a `code/await`; run it with `await` or `spawn`"
                                                 : "is a `code/call`; run it with `call`"};
  }
  if (isDynamic(code) != (dispatch != Dispatch::Direct)) {
    return {"dynamic-dispatch", isDynamic(code) ? "has variants; choose one with `/dynamic` or `/static`"
                                                : "has no variants, so it takes no `/dynamic` or `/static`"};
  }
  return {code.body == nullptr ? "missing-body" : "", "has a prototype but no body"};
}

/// The variant that the declared types of the arguments choose: the most specific first argument wins, then the second.
const Code& staticVariant(Typer& typer, const Code& general, List<Exp> trees) {
  const auto parameterOf = [](const Code* code, size_t i) {
    return referent(the<Parameter>(code->parameters[i]).type);
  };
  llvm::SmallVector<std::pair<size_t, const Type*>, 2> given;
  for (size_t i = 0; i < trees.size() && i < general.parameters.size(); ++i) {
    if (the<Parameter>(general.parameters[i]).dynamic && !is<Wildcard>(trees[i])) {
      given.emplace_back(
          i, referent(typer.peek(is<AliasOf>(trees[i]) ? the<AliasOf>(trees[i]).location : trees[i])->type));
    }
  }
  const Code* best = &general;
  for (const Code* variant : typer.state.variants.lookup(general.name)) {
    const auto applies = [&](const auto& each) {
      return isSubtype(typer, each.second, parameterOf(variant, each.first));
    };
    const auto differs = [&](const auto& each) {
      return !same(parameterOf(variant, each.first), parameterOf(best, each.first));
    };
    if (variant->body == nullptr || variant->parameters.size() != general.parameters.size() ||
        !llvm::all_of(given, applies)) {
      continue;
    }
    const auto* first = llvm::find_if(given, differs);
    if (first != given.end() && isSubtype(typer, parameterOf(variant, first->first), parameterOf(best, first->first))) {
      best = variant;
    }
  }
  return *best;
}

template <class F> std::optional<Invocation> invoke(Typer& typer, const F& use, CodeKind kind) {
  const Exp* receiver = use.receiver;
  const Code* named = findCode(typer, *use.code, receiver);
  if (named == nullptr) {
    return std::nullopt;
  }
  const std::string name = "`" + named->name->name.str() + "`";
  if (const auto [diagnostic, problem] = misuseOf(*named, kind, use.dispatch); !diagnostic.empty()) {
    typer.error(typer.here, diagnostic, name + " " + problem).note(named->name->loc, name + " is declared here");
    return std::nullopt;
  }
  const Code& code = use.dispatch == Dispatch::Static ? staticVariant(typer, *named, use.arguments) : *named;
  typeSignature(typer, code);
  llvm::SmallVector<const Type*, 4> types;
  for (const Part* each : code.parameters) {
    const auto& parameter = the<Parameter>(each);
    types.push_back(parameter.name != nullptr ? parameter.name->type : typer.type(parameter.type));
  }
  std::optional<Exps> values = arguments(typer, use.arguments, types, name, code.name->loc);
  return values ? std::optional(Invocation{named, code.name, receiver, std::move(*values)}) : std::nullopt;
}

const Exp* typeCall(Typer& typer, const CallCode& call) {
  const std::optional<Invocation> run = invoke(typer, call, CodeKind::Call);
  return run ? typer.make<CallCode>(run->code, run->arguments, call.dispatch, run->receiver, call.recursive)
             : typer.invalid();
}

const Stmt* typeAwaitCode(Typer& typer, const AwaitCode& await) {
  const std::optional<Invocation> run = invoke(typer, await, CodeKind::Await);
  if (!run) {
    return typer.make<Await>(receivers(typer, await.targets, {typer.errorType()}, ""), typer.invalid());
  }
  const Type* result = run->code->type;
  const Exps targets =
      receivers(typer, await.targets, is<NoneType, NeverType>(result) ? List<Type>() : List<Type>(result),
                "`" + run->code->name + "`");
  return typer.make<AwaitCode>(targets, run->code, run->arguments, await.dispatch, run->receiver);
}

const Stmt* typeSpawn(Typer& typer, const Spawn& spawn) {
  const std::optional<Invocation> run = invoke(typer, spawn, CodeKind::Await);
  const Exp* pool = typer.expression(spawn.pool);
  if (!run) {
    return abandon(typer, spawn.targets);
  }
  const Symbol* code = run->named->name;
  if (pool != nullptr && !(is<PoolType>(pool->type) && the<PoolType>(pool->type).code == code)) {
    wrongKind(typer, pool, "this `spawn` needs a pool of `" + code->name + "`", "type-mismatch");
    return abandon(typer, spawn.targets);
  }
  Exps targets;
  for (const Exp* tree : spawn.targets) {
    const Exp* target = typer.target(tree);
    const bool fits = is<HandleType>(target->type) && the<HandleType>(target->type).code == code;
    targets.push_back(fits ? target
                           : wrongKind(typer, target, "`spawn` gives a `var&? " + code->name + "`", "type-mismatch"));
  }
  return typer.make<Spawn>(targets, run->code, run->arguments, spawn.dispatch, run->receiver, pool);
}

const Stmt* typeKill(Typer& typer, const Kill& kill) {
  const Exp* handle = typer.expression(kill.handle);
  const auto* type = as<HandleType>(handle->type);
  if (type == nullptr || !type->optional) {
    wrongKind(typer, handle, "`kill` takes a `var&?` handle", "invocation");
    return typer.splice({});
  }
  typeSignature(typer, *typer.state.codes.lookup(type->code));
  const Type* result = type->code->type;
  if (is<NeverType>(result) || (is<NoneType>(result) && kill.result != nullptr)) {
    typer
        .error(typer.here, "invocation",
               "`" + type->code->name +
                   (is<NeverType>(result) ? "` never ends, so it cannot be killed" : "` has no result"))
        .note(type->code->loc, "its result is declared " + quoted(result));
    return typer.splice({});
  }
  return typer.make<Kill>(handle, typer.valueAs(kill.result, result));
}

} // namespace

void addCodeRules(TypingHooks& rules) {
  rules.rule(typeCall);
  rules.rule(typeAwaitCode);
  rules.rule(typeSpawn);
  rules.rule(typeKill);
}

} // namespace ceuc::understand
