// check-recursion: Typed -> Typed
//
//   code/call Walk (none) -> none do        code/await Grow (none) -> none do
//       call Walk();     // error               await Grow();     // error
//   end                                     end
//
// A reaction is bounded unless the program says otherwise. A call of a code whose body has not ended yet may be
// recursion, so that code is `/recursive`, as is each call of it and each code that makes such a call.
//
// An instance holds the instances that it awaits or spawns, and those of its bounded pools, in its own memory. So no
// code may reach itself in that way; it may through a pool with no bound, which is on the heap.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

namespace ceuc {
namespace {

struct CheckRecursion : Pass<Typed> {
  using Pass::Pass;

  void enter(const Program& whole) { codes = declarationsOf<Code>(&whole); }
  void enter(const Code& code) { open.push_back(&code); }
  void leave(const Code& code) {
    open.pop_back();
    ended.insert(code.name);
  }

  void enter(const CallCode& call) {
    const Code& callee = *codes.lookup(call.code);
    const llvm::StringRef name = call.code->name;
    if (!callee.recursive && !ended.contains(call.code) && callee.body != nullptr) {
      error(here, "recursion", "`" + name + "` is called before its body has ended, so it must be `/recursive`")
          .note(call.code->loc, "declare it `code/call/recursive`, and call it with `call/recursive`");
    } else if (callee.recursive != call.recursive) {
      error(here, "recursion",
            "`" + name +
                (callee.recursive ? "` is recursive; write `call/recursive`" : "` is not recursive; write `call`"))
          .note(call.code->loc, "`" + name + "` is declared here");
    } else if (call.recursive && !open.empty() && open.back()->kind == CodeKind::Call && !open.back()->recursive) {
      error(here, "recursion", "`" + open.back()->name->name + "` makes a recursive call, so it must be `/recursive`")
          .note(open.back()->loc, "declare it `code/call/recursive`");
    }
  }

  void enter(const AwaitCode& await) { hold(await.code); }
  void enter(const Spawn& spawn) {
    if (spawn.pool == nullptr) {
      hold(spawn.code);
    }
  }
  void enter(const Var& var) {
    if (const auto* pool = as<PoolType>(var.type); pool != nullptr && pool->dimension != nullptr) {
      hold(pool->code);
    }
  }

  void leave(const Program& /*whole*/) {
    for (const auto& entry : held) {
      visit(entry.first);
    }
  }

private:
  struct Held {
    const Symbol* code;
    Loc loc;
  };

  void hold(const Symbol* code) {
    if (!open.empty()) {
      held[open.back()->name].push_back({code, here});
    }
  }

  void visit(const Symbol* code) {
    const auto found = held.find(code);
    if (found == held.end() || !visited.insert(code).second) {
      return;
    }
    onPath.insert(code);
    for (const Held& inner : found->second) {
      if (onPath.contains(inner.code)) {
        error(inner.loc, "recursion", "an instance of `" + inner.code->name + "` would hold another, without end")
            .note({}, "spawn it into a pool that has no bound, or into one that is declared outside it");
      }
      visit(inner.code);
    }
    onPath.erase(code);
  }

  llvm::DenseMap<const Symbol*, const Code*> codes;
  llvm::SmallVector<const Code*, 4> open;
  llvm::DenseSet<const Symbol*> ended;
  llvm::MapVector<const Symbol*, llvm::SmallVector<Held, 2>> held;
  llvm::DenseSet<const Symbol*> visited;
  llvm::DenseSet<const Symbol*> onPath;
};

} // namespace

CEU_PASS(CheckRecursion, "check-recursion", "Finds recursion that is not marked, and instances that hold themselves.");

} // namespace ceuc
