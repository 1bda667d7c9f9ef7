// outline-bodies: NoLua -> NoLua
//
//                                        data Shared with var int&& x; end
//                                        code/call Thread (var none&& context) -> none do
//                                            *(context as Shared&&):x = outer.y;
//                                        end
//   code/await Work (var int x) ...      code/await Work (var int x) ...
//       await async/thread (x) do  ==>       var Shared shared = val Shared(&&x);
//           x = outer.y;                     await async/thread do
//       end                                      call Thread(&&shared);
//                                            end
//
// C can call only a plain function, so the body of each thread and interrupt moves into a `code/call` outside all other
// codes. The main program's variables are global, and it names them as before. Those of an instance reach it as
// pointers. The usual interrupt stands in the main program, so it shares nothing and costs no memory.

#include "ceuc/pass.hpp"
#include "passes/host/runtime-calls.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

namespace ceuc {
namespace {

struct OutlineBodies : Pass<NoLua> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) { return holds<Thread, Interrupt>(&whole) ? descend(whole) : &whole; }

  const Stmt* replace(const Code& code) {
    if (insideCode || !holds<Thread, Interrupt>(&code)) {
      return insideCode ? descend(code) : &code;
    }
    insideCode = true;
    inCodes = boundIn(&code);
    inCodes.erase(code.name);
    const Stmt* translated = descend(code);
    insideCode = false;
    inCodes.clear();
    moved.push_back(translated);
    return splice(std::exchange(moved, {}));
  }

  const Stmt* replace(const Thread& thread) {
    const Stmt* body = outline("Thread", thread.label, thread.body);
    return make<Thread>(thread.targets, {}, freshLabel("thread"), body);
  }

  const Stmt* replace(const Interrupt& interrupt) {
    const Stmt* body = outline("Interrupt", interrupt.label, interrupt.body);
    return make<Interrupt>(interrupt.arguments, {}, freshLabel("interrupt"), body);
  }

  const Exp* replace(const Outer& outer) { return context != nullptr ? translate(outer.value) : &outer; }

  const Exp* replace(const Name& use) {
    if (context == nullptr || own.contains(use.symbol) || use.symbol->kind != SymbolKind::Variable) {
      return &use;
    }
    if (!inCodes.contains(use.symbol)) {
      return make<Outer>(&use);
    }
    Shared& entry = shared[use.symbol];
    if (entry.field == nullptr) {
      entry = {fresh(use.symbol->name, SymbolKind::Field, pointerTo(use.type)), addressAtSite(use)};
    }
    return deref(field(deref(cast(name(context), pointerTo(sharedType))), entry.field));
  }

  void enter(const Outer& outer) { reachedByOuter = outer.value; }
  const Exp* addressAtSite(const Name& use) {
    return addressOf(&use == reachedByOuter ? static_cast<const Exp*>(make<Outer>(&use)) : &use);
  }

  /// Declares the code, and gives the block that calls it.
  const Stmt* outline(llvm::StringRef kind, Symbol* label, const Stmt* body) {
    Symbol* data = fresh("Shared", SymbolKind::Data);
    Symbol* code = fresh(kind, SymbolKind::Code, noneType());
    const Type* anyPointer = pointerTo(noneType());
    sharedType = make<DataType>(data);
    context = freshVariable("context", anyPointer);
    own = boundIn(body);
    checkReach(body);
    const Stmt* closed = translate(body);

    const Exp* argument = null(anyPointer);
    if (!shared.empty()) {
      Stmts fields;
      Exps addresses;
      for (const auto& [variable, entry] : shared.takeVector()) {
        fields.push_back(declare(entry.field));
        addresses.push_back(entry.address);
      }
      moved.push_back(make<Data>(data, nullptr, false, nullptr, fields));
      Symbol* pointers = freshVariable("shared", sharedType);
      hoist(declare(pointers));
      hoist(assign(pointers, make<Construct>(sharedType, addresses)));
      argument = cast(addressOf(name(pointers)), anyPointer);
    }
    const Part* parameter = make<Parameter>(std::exchange(context, nullptr), anyPointer);
    moved.push_back(make<Code>(code, CodeKind::Call, false, nullptr, {parameter}, {}, noneType(), {}, label, closed));
    if (!insideCode) {
      hoist(moved.pop_back_val());
    }
    return block({make<Evaluate>(make<CallCode>(code, {argument}))});
  }

  /// A code that is declared inside another belongs to an instance, which C does not have.
  void checkReach(const Stmt* body) {
    forEach<CallCode>(body, [&](const CallCode& call) {
      if (inCodes.contains(call.code) && !own.contains(call.code)) {
        error(call.loc, "nested-code-in-host", "a thread or an interrupt cannot call `" + call.code->name + "`")
            .note(call.code->loc, "it is declared inside another code; move it out, and pass it what it needs");
      }
    });
  }

  struct Shared {
    Symbol* field = nullptr;
    const Exp* address = nullptr;
  };

  /// What the outermost enclosing code declares, and what goes before that code.
  bool insideCode = false;
  llvm::DenseSet<const Symbol*> inCodes;
  Stmts moved;
  /// Of the body that is being outlined.
  Symbol* context = nullptr;
  const Type* sharedType = nullptr;
  llvm::DenseSet<const Symbol*> own;
  llvm::MapVector<const Symbol*, Shared> shared;
  const Exp* reachedByOuter = nullptr;
};

} // namespace

CEU_PASS(OutlineBodies, "outline-bodies", "Moves the body of each thread and interrupt into a code that C can call.");

} // namespace ceuc
