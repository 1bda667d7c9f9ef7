// check-contexts: Typed
//
//   every TICK do
//       await 1s;        // error: the body of an `every` cannot await
//   end
//
// Some bodies run to their end at once: those of `every`, `async`, `atomic`, finalizers, outputs and `code/call`. So
// they hold nothing that halts or that starts a trail. Later passes rely on that, and give them no trail of their own.
//
// `every` and finalizers run on a trail all the same, so they may still emit and throw.
#include "passes/check/check.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

enum class Body : uint8_t { Free, Every, Finalizer, Async, Thread, Interrupt, Atomic, Call, Output };

struct Wording {
  const char* name;
  const char* advice;
};

Wording wordingOf(Body body) {
  constexpr Wording all[] = {
      {"", ""},
      {"an `every`", "use `loop` if the body must await"},
      {"a finalizer", "a finalizer runs to its end at once, while its block is aborted"},
      {"an `async`", "an `async` only computes and emits; do this in a trail beside it"},
      {"an `async/thread`", "a thread only computes; do this in a trail beside it"},
      {"an `async/isr`", "an interrupt only computes and emits inputs; do this in a trail that awaits one"},
      {"an `atomic`", "move it out of the `atomic`, which must end at once"},
      {"a `code/call`", "use `code/await` if the body must do this"},
      {"the body of an output", "the body of an output runs to its end at once, like a `code/call`"},
  };
  return all[static_cast<std::size_t>(body)];
}

struct CheckContexts : StatementCheck {
  using StatementCheck::StatementCheck;

  const Stmt* replace(const Code& code) {
    const llvm::SaveAndRestore<Context> inside(context, {code.kind == CodeKind::Call ? Body::Call : Body::Free, &code});
    for (const Part* parameter : code.parameters) {
      checkDeclaration(the<Parameter>(parameter).type, parameter->loc);
    }
    return visitChildren(code);
  }
  const Stmt* replace(const OutputBody& output) { return within(Body::Output, output); }
  const Stmt* replace(const Every& every) { return within(Body::Every, every); }
  const Stmt* replace(const Async& async) { return within(Body::Async, async); }
  const Stmt* replace(const Thread& thread) { return within(Body::Thread, thread); }
  const Stmt* replace(const Interrupt& interrupt) { return within(Body::Interrupt, interrupt); }
  const Stmt* replace(const Atomic& atomic) { return within(Body::Atomic, atomic); }

  const Stmt* replace(const Data& data) {
    for (const Stmt* field : data.fields) {
      const Type* type = declaredBy(field)->type;
      if (is<PoolType>(type) || (is<HandleType>(type) && the<HandleType>(type).optional)) {
        error(field->loc, "nesting",
              llvm::Twine(is<PoolType>(type) ? "a pool" : "an optional handle") + " cannot be a field of a `data`")
            .note({}, "declare it in a block, whose end it must follow; a field may be an alias to a pool, `pool&[]`");
      }
    }
    return &data;
  }

  const Stmt* replace(const Watching& watching) {
    halting(watching);
    visit(watching.body);
    return &watching;
  }

  const Stmt* replace(const Finalize& finalize) {
    const bool isEmpty = statementsOf(finalize.body).empty() && !finalize.onPause && !finalize.onResume;
    if (context.body != Body::Call || !isEmpty) {
      halting(finalize);
    }
    visitAll(finalize.action);
    const llvm::SaveAndRestore<Context> inside(context, {Body::Finalizer, &finalize});
    for (const Stmt* body : {finalize.body, finalize.onPause, finalize.onResume}) {
      visit(body);
    }
    return &finalize;
  }

  const Node* replaceAny(const Node& node) {
    const auto& statement = static_cast<const Stmt&>(node);
    const bool onTrail = context.body == Body::Every || context.body == Body::Finalizer;
    if (is<Emit, Throw>(&node)) {
      forbidUnless(onTrail, statement);
    } else if (is<Kill>(&node) || (is<Spawn>(&node) && the<Spawn>(&node).pool != nullptr)) {
      forbidUnless(onTrail || context.body == Body::Call, statement);
    } else if (node.form->has(Yields) || is<Spawn, PauseIf, Catch, SpawnBlock, LuaBlock>(&node)) {
      halting(statement);
    } else if (is<EmitInput, EmitTime>(&node)) {
      checkEmitter(statement);
    } else if (const auto* variable = as<Var>(&node); variable != nullptr && isUsers(variable->name)) {
      checkDeclaration(variable->type, node.loc);
    } else if (is<Break, Continue, Escape>(&node)) {
      checkJump(statement);
    } else if (const Symbol* label = labelOf(statement)) {
      barriers[label] = barrier();
    }
    return visitChildren(statement);
  }

private:
  struct Context {
    Body body = Body::Free;
    const Stmt* owner = nullptr;
    /// For `every` and `atomic`, which jumps may leave: the finalizer around them, and whether they are in an async.
    const Stmt* finalizer = nullptr;
    bool emitsInputs = false;
  };

  const Stmt* barrier() const { return context.body == Body::Finalizer ? context.owner : context.finalizer; }

  const Stmt* within(Body body, const Stmt& owner) {
    forbidUnless(body == Body::Atomic || body == Body::Output, owner);
    const bool isOpen = body == Body::Every || body == Body::Atomic;
    const bool emitsInputs = body == Body::Async || body == Body::Interrupt || (isOpen && context.emitsInputs);
    const llvm::SaveAndRestore<Context> inside(context, {body, &owner, isOpen ? barrier() : nullptr, emitsInputs});
    barriers[labelOf(owner)] = barrier();
    return visitChildren(owner);
  }

  void halting(const Stmt& statement) { forbidUnless(false, statement); }

  void forbidUnless(bool allowed, const Stmt& statement) {
    if (!allowed && context.body != Body::Free) {
      const auto* spawn = as<Spawn>(&statement);
      forbid(headOf(statement), wordFor(statement) + (spawn != nullptr && !spawn->pool ? " without a pool" : ""));
    }
  }

  void forbid(Loc loc, const llvm::Twine& what) {
    const Wording wording = wordingOf(context.body);
    error(loc, "nesting", what + " cannot stand inside " + wording.name).note(headOf(*context.owner), wording.advice);
  }

  void checkDeclaration(const Type* type, Loc loc) {
    const auto* vector = as<VectorType>(type);
    if (is<PoolType>(type) && context.body != Body::Free) {
      forbid(loc, "a pool");
    } else if (vector != nullptr && context.body == Body::Call && !is<NativeType>(vector->element)) {
      error(loc, "nesting", "a `code/call` cannot declare a vector").note({}, "take one by alias, as `var&[] T v`");
    }
  }

  void checkEmitter(const Stmt& emit) {
    if (!context.emitsInputs) {
      error(emit.loc, "nesting",
            llvm::Twine("only an `async` can emit ") + (is<EmitTime>(&emit) ? "time" : "an input") +
                ", which otherwise comes from the host")
          .note({}, "write `await async do emit ...; end`");
    }
  }

  void checkJump(const Stmt& jump) {
    const Symbol* label = labelOf(jump);
    if (label != nullptr && barrier() != nullptr && barriers.lookup(label) != barrier()) {
      error(jump.loc, "nesting", wordFor(jump) + " cannot leave a finalizer")
          .note(headOf(*barrier()), wordingOf(Body::Finalizer).advice);
    }
  }

  Context context;
  /// The innermost finalizer around each label.
  llvm::DenseMap<const Symbol*, const Stmt*> barriers;
};

} // namespace

CEU_PASS(CheckContexts, "check-contexts", "Checks what stands inside the bodies that cannot halt.");

} // namespace ceuc
