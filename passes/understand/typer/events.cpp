// Awaits and emits, and the statements that are built on an event.
#include "passes/understand/typer/typer.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

Loc declarationOf(const Exp* event) {
  const auto* name = as<Name>(bare(event));
  return name != nullptr ? name->symbol->loc : Loc{};
}

const Exp* typeDuration(Typer& typer, const Duration& duration) {
  const Exp* amount = typer.integerValue(duration.amount, "a span of time");
  if (is<NativeType>(amount->type)) {
    amount = typer.convert(amount, typer.numberType(Number::S64));
  }
  return typer.make<Duration>(amount, duration.unit);
}

const Exp* typePauseChange(Typer& typer, const PauseChange& change) {
  return typer.withType(&change, typer.make<EventType>());
}

/// An event that a trail can wait for.
const Exp* awaitable(Typer& typer, const Exp* event, llvm::StringRef keyword) {
  if (const auto* name = as<Name>(event); name != nullptr && name->symbol->kind == SymbolKind::Output) {
    typer.error(event->loc, "wrong-kind", quoted(event) + " is an output, which only the host receives")
        .note(name->symbol->loc, "declare it `input` if the host sends it");
    return typer.invalid();
  }
  const char* hint = is<OptionType>(event->type) && isBindable(event->type) ? "; `!` reaches through an option" : "";
  return is<EventType>(event->type) ? event : wrongKind(typer, event, "`" + keyword + "` takes an event" + hint);
}

Exps payloadInto(Typer& typer, List<Exp> targets, const Exp* event) {
  if (isInvalid(event)) {
    return receivers(typer, targets, {event->type}, "");
  }
  return receivers(typer, targets, the<EventType>(event->type).payload, quoted(event));
}

const Stmt* awaitEnd(Typer& typer, List<Exp> targets, const Exp* handle) {
  const auto& type = the<HandleType>(handle->type);
  const Code& code = *typer.state.codes.lookup(type.code);
  typeSignature(typer, code);
  if (!type.optional) {
    const Exp* event = wrongKind(typer, handle, "`await` takes a `var&?` handle, which can end", "invocation");
    return typer.make<Await>(payloadInto(typer, targets, event), event);
  }
  llvm::SmallVector<const Type*, 1> result;
  if (!is<NeverType>(code.name->type)) {
    result.push_back(is<OptionType, ErrorType>(code.name->type) ? code.name->type
                                                                : typer.make<OptionType>(code.name->type));
  }
  return typer.make<AwaitEnd>(receivers(typer, targets, result, "the end of " + quoted(handle)), handle);
}

const Stmt* typeAwait(Typer& typer, const Await& await) {
  const Exp* event = typer.expression(await.event);
  if (is<HandleType>(event->type)) {
    return awaitEnd(typer, await.targets, event);
  }
  event = awaitable(typer, event, "await");
  return typer.make<Await>(payloadInto(typer, await.targets, event), event);
}

const Stmt* typeUntil(Typer& typer, const Until& until) {
  const Stmt* wait = typer.statement(until.wait);
  return typer.make<Until>(wait, typer.condition(until.test));
}

const Stmt* typeEvery(Typer& typer, const Every& every) {
  const Exp* event = awaitable(typer, typer.expression(every.event), "every");
  const Exps targets = payloadInto(typer, every.targets, event);
  return typer.make<Every>(every.label, targets, event, typer.statement(every.body));
}

List<Exp> targetsOf(const Stmt* wait) {
  if (is<Await, AwaitEnd>(wait)) {
    return is<Await>(wait) ? the<Await>(wait).targets : the<AwaitEnd>(wait).targets;
  }
  return the<AwaitCode>(wait).targets;
}

const Stmt* typeWatching(Typer& typer, const Watching& watching) {
  const List<Stmt> waits = typer.statements(watching.waits);
  const size_t outer = typer.state.watched.size();
  for (const Stmt* wait : waits) {
    for (const Exp* target : targetsOf(wait)) {
      if (!is<OptionType>(target->type) && !is<Wildcard>(target)) {
        wrongKind(typer, target, "`watching` gives an option, as its body may end first", "type-mismatch");
      }
    }
    if (is<AwaitEnd>(wait)) {
      typer.state.watched.push_back(&the<AwaitEnd>(wait));
    }
  }
  const Stmt* body = typer.statement(watching.body);
  typer.state.watched.resize(outer);
  return typer.make<Watching>(waits, body);
}

const Stmt* typePauseIf(Typer& typer, const PauseIf& pause) {
  const Exp* event = awaitable(typer, typer.expression(pause.event), "pause/if");
  const auto* type = as<EventType>(event->type);
  if (type != nullptr && (type->payload.size() != 1 || !is<BoolType>(type->payload.front()))) {
    event = typer.reject(event->loc, "type-mismatch",
                         "`pause/if` takes an event that carries a `bool`, but " + quoted(event) + " carries " +
                             quoted(type));
  }
  return typer.make<PauseIf>(event, typer.statement(pause.body));
}

const Stmt* typeEmit(Typer& typer, const Emit& emit) {
  const Exp* event = awaitable(typer, typer.expression(emit.event), "emit");
  if (isInvalid(event)) {
    return typer.splice({});
  }
  const auto values =
      arguments(typer, emit.arguments, the<EventType>(event->type).payload, quoted(event), declarationOf(event));
  return values ? typer.make<Emit>(event, *values) : typer.splice({});
}

std::optional<Exps> payloadFor(Typer& typer, const Symbol& event, List<Exp> trees) {
  const auto* type = as<EventType>(event.type);
  return type != nullptr ? arguments(typer, trees, type->payload, "`" + event.name + "`", event.loc) : std::nullopt;
}

const Stmt* typeEmitInput(Typer& typer, const EmitInput& emit) {
  const std::optional<Exps> values = payloadFor(typer, *emit.input, emit.arguments);
  return values ? typer.make<EmitInput>(emit.input, *values) : typer.splice({});
}

const Stmt* typeEmitOutput(Typer& typer, const EmitOutput& emit) {
  const SymbolKind kind = emit.output->kind;
  if (kind != SymbolKind::Output && kind != SymbolKind::Unresolved) {
    typer.error(typer.here, "wrong-kind",
                "`" + emit.output->name +
                    (kind == SymbolKind::Input ? "` is an input, so its `emit` gives no value" : "` is not an event"));
  }
  const auto values = kind == SymbolKind::Output ? payloadFor(typer, *emit.output, emit.arguments) : std::nullopt;
  if (!values) {
    return abandon(typer, emit.targets);
  }
  return typer.make<EmitOutput>(receivers(typer, emit.targets, {typer.intType()}, "`emit`"), emit.output, *values);
}

} // namespace

void addEventRules(TypingHooks& rules) {
  rules.rule(typeDuration);
  rules.rule(typePauseChange);
  rules.rule(typeAwait);
  rules.rule(typeUntil);
  rules.rule(typeEvery);
  rules.rule(typeWatching);
  rules.rule(typePauseIf);
  rules.rule(typeEmit);
  rules.rule(typeEmitInput);
  rules.rule(typeEmitOutput);
}

} // namespace ceuc::understand
