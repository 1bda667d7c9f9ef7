// clone-codes: NoOuter -> NoOuter
//
//   code/await Relay (event& int from) ...           code/await Relay (event& int from) ...
//                                                    code/await Relay_2 (event& int from) ...
//   spawn Relay(&a);                          ==>    spawn Relay(&a);
//   spawn Relay(&b);                                 spawn Relay_2(&b);
//
// An event that is reached through an alias needs a list of waiters, or a pointer in each. If a code always gets the
// same event of the main program, `fold-parameters` names that event in its place, and an emit becomes a call. So a
// small code is copied for each choice of such events. An instance with a handle or in a pool has its code in a type,
// and keeps it.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/ADT/MapVector.h>

#include <map>

namespace ceuc {
namespace {

using namespace lower;

struct CloneCodes : Pass<NoOuter> {
  using Pass::Pass;

  /// In nodes, of all the copies of one code.
  static constexpr size_t mostGrowth = 1000;

  /// The events that an invocation passes, with null for each other argument. Empty if it cannot have a copy.
  using Choice = llvm::SmallVector<const Symbol*, 4>;

  struct Invocations {
    /// Numbers the choices as they are met.
    std::map<Choice, size_t> choices;
    std::vector<std::pair<const Node*, size_t>> all;
  };

  const Stmt* replace(const Program& whole) {
    forEachOwned(&whole, formSet<Var>(), [&](const Node& var, Symbol* owner) {
      if (owner == nullptr && is<EventType>(the<Var>(&var).type)) {
        mainEvents.insert(declaredBy(&var));
      }
    });
    if (mainEvents.empty()) {
      return &whole;
    }
    llvm::MapVector<const Symbol*, Invocations> invoked;
    const auto note = [&](const auto& invocation, bool mayMove) {
      Invocations& known = invoked[invocation.code];
      const Choice choice = mayMove ? choiceOf(invocation.arguments) : Choice();
      known.all.emplace_back(&invocation, known.choices.try_emplace(choice, known.choices.size()).first->second);
    };
    forEach<AwaitCode>(&whole, [&](const AwaitCode& wait) { note(wait, true); });
    forEach<Spawn>(&whole, [&](const Spawn& spawn) { note(spawn, spawn.targets.empty() && spawn.pool == nullptr); });
    const auto codes = declarationsOf<Code>(&whole);
    for (const auto& [code, invocations] : invoked) {
      plan(*codes.lookup(code), invocations);
    }
    return copies.empty() ? &whole : descend(whole);
  }

  const Stmt* rewrite(const Code& code) {
    Stmts all{&code};
    for (Symbol* copy : copies.lookup(code.name)) {
      Renaming renaming;
      renaming[code.name] = copy;
      all.push_back(clone(*this, &code, renaming));
      count("copies");
    }
    return all.size() == 1 ? &code : splice(all);
  }

  const Stmt* rewrite(const Spawn& spawn) { return redirected(spawn); }
  const Stmt* rewrite(const AwaitCode& wait) { return redirected(wait); }

private:
  Choice choiceOf(List<Exp> arguments) const {
    Choice events;
    for (const Exp* argument : arguments) {
      const auto* passed = is<AliasOf>(argument) ? as<Name>(the<AliasOf>(argument).location) : nullptr;
      events.push_back(passed != nullptr && mainEvents.contains(passed->symbol) ? passed->symbol : nullptr);
    }
    return llvm::all_of(events, [](const Symbol* event) { return event == nullptr; }) ? Choice() : events;
  }

  /// The code itself stays with the invocations that cannot have a copy, or else with the first choice.
  void plan(const Code& code, const Invocations& invocations) {
    const size_t choices = invocations.choices.size();
    if (choices == 1 || (choices - 1) * countNodes(&code) > mostGrowth || !standsAlone(code)) {
      return;
    }
    const auto plain = invocations.choices.find({});
    const size_t kept = plain != invocations.choices.end() ? plain->second : 0;
    const At at(*this, code.name->loc);
    llvm::SmallVector<Symbol*> versions(choices, code.name);
    for (size_t i = 0; i < choices; ++i) {
      if (i != kept) {
        versions[i] = copies[code.name].emplace_back(symbol(code.name->name, code.name->kind, code.name->type));
      }
    }
    for (const auto& [invocation, choice] : invocations.all) {
      targets[invocation] = versions[choice];
    }
  }

  /// Whether nothing in the code refers to the code, and it declares no other. Nor can C be copied: it may define
  /// things.
  static bool standsAlone(const Code& code) {
    bool alone = !holds<NativeBlock, Verbatim>(&code);
    walk(&code, [&](const Node& node) {
      forEachSymbol(node,
                    [&](const Symbol* named, Shape shape) { alone &= named != code.name || shape == Shape::Def; });
      alone &= &node == &code || !is<Code>(&node);
      return alone;
    });
    return alone;
  }

  template <class Invocation> const Stmt* redirected(const Invocation& invocation) {
    Symbol* code = targets.lookup(&original(invocation));
    return code != nullptr && code != invocation.code ? with(invocation, &Invocation::code, code) : &invocation;
  }

  SymbolSet mainEvents;
  llvm::DenseMap<const Symbol*, llvm::SmallVector<Symbol*, 2>> copies;
  llvm::DenseMap<const Node*, Symbol*> targets;
};

} // namespace

CEU_PASS(CloneCodes, "clone-codes",
         "Copies a small code for each choice of the main program's events that it is given.");

} // namespace ceuc
