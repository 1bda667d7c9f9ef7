// lower-outer: NoPauseHandlers -> NoOuter
//
//   code/await Owner () do                      code/await Owner () do
//       var int x = 1;                              var int x = 1;
//       code/call Get () -> int do                  code/call Get (var& Owner outer) -> int do
//           escape outer.x;              ==>            escape outer.x;          // a field, through a handle
//       end                                         end
//       ... call Get() ...                          ... call Get(this) ...
//   end                                         end
//   ... call h.Get() ...                        ... call Get(&h) ...
//
// A nested code gets a handle to each enclosing instance that it reaches, itself or through the codes that it invokes.
// A `code/call` has no instance, so its variables are passed one by one, as pointers. The main program runs once, and
// so its variables need nothing.

#include "ceuc/pass.hpp"
#include "passes/lower/instances.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace lower;

struct LowerOuter : Pass<NoPauseHandlers, NoOuter> {
  using Pass::Pass;

  /// The code that each variable or nested code is declared in.
  llvm::DenseMap<const Symbol*, Symbol*> owners;
  SymbolSet instantiated;
  /// For each code: the enclosing codes and variables that it reaches, and the parameter that brings each.
  llvm::DenseMap<const Symbol*, llvm::MapVector<Symbol*, Symbol*>> needs;
  /// For each code: those that must be able to supply what it needs.
  llvm::DenseMap<const Symbol*, llvm::SmallVector<Symbol*, 2>> suppliers;
  Symbol* current = nullptr;

  const Stmt* replace(const Program& whole) {
    forEachOwned(&whole, formSet<Code>(), [&](const Node& node, Symbol* owner) {
      const auto& code = the<Code>(&node);
      if (code.kind == CodeKind::Await) {
        instantiated.insert(code.name);
      }
      if (owner != nullptr) {
        owners[code.name] = owner;
      }
    });
    if (owners.empty() && !holds<Outer>(&whole)) {
      return &whole;
    }
    if (!owners.empty()) {
      findNeeds(whole);
    }
    return descend(whole);
  }

  const Stmt* replace(const Code& code) {
    const llvm::SaveAndRestore inside(current, code.name);
    const Code* translated = descend(code);
    if (needs.count(code.name) == 0) {
      return translated;
    }
    llvm::SmallVector<const Part*, 4> parameters(code.parameters.begin(), code.parameters.end());
    for (const auto& need : needs[code.name]) {
      parameters.push_back(make<Parameter>(need.second, need.second->type));
    }
    return with(*translated, &Code::parameters, parameters);
  }

  const Stmt* replace(const OutputBody& implementation) {
    const llvm::SaveAndRestore inside(current, implementation.output);
    return descend(implementation);
  }

  const Exp* rewrite(const Outer& outer) { return outer.value; }

  const Exp* rewrite(const Name& use) {
    Symbol* owner = owners.lookup(use.symbol);
    if (owner == nullptr || owner == current) {
      return &use;
    }
    if (instantiated.contains(owner)) {
      return make<PublicField>(name(needs[current][owner]), use.symbol);
    }
    return deref(name(needs[current][use.symbol]));
  }

  const Exp* rewrite(const CallCode& call) { return supplied(call); }
  const Stmt* rewrite(const AwaitCode& wait) { return supplied(wait); }
  const Stmt* rewrite(const Spawn& spawn) { return supplied(spawn); }

  void findNeeds(const Program& whole) {
    llvm::SmallVector<std::pair<Symbol*, Symbol*>> pending;
    const auto invoked = [&](const auto* invocation, Symbol* invoker) {
      if (invocation == nullptr) {
        return;
      }
      // A method finds what it needs in the instance that it is invoked on.
      Symbol* owner = owners.lookup(invocation->code);
      suppliers[invocation->code].push_back(invocation->receiver != nullptr ? owner : invoker);
      if (invocation->receiver != nullptr) {
        pending.emplace_back(invocation->code, owner);
      }
    };
    forEachOwned(&whole, formSet<Var, Parameter, Name, CallCode, AwaitCode, Spawn>(),
                 [&](const Node& node, Symbol* in) {
                   if (is<Var, Parameter>(&node) && in != nullptr) {
                     owners[declaredBy(&node)] = in;
                   } else if (const auto* use = as<Name>(&node)) {
                     if (Symbol* owner = owners.lookup(use->symbol); owner != nullptr && owner != in) {
                       pending.emplace_back(in, instantiated.contains(owner) ? owner : use->symbol);
                     }
                   }
                   invoked(as<CallCode>(&node), in);
                   invoked(as<AwaitCode>(&node), in);
                   invoked(as<Spawn>(&node), in);
                 });
    for (size_t next = 0; next < pending.size(); ++next) {
      const auto [code, reached] = pending[next];
      if (code == nullptr || has(code, reached) || needs[code].count(reached) != 0) {
        continue;
      }
      needs[code][reached] = instantiated.contains(reached) ? freshVariable("outer", make<HandleType>(reached, false))
                                                            : freshVariable(reached->name, pointerTo(reached->type));
      for (Symbol* supplier : suppliers[code]) {
        pending.emplace_back(supplier, reached);
      }
    }
  }

  /// Whether what is reached is the code's own instance, or one of its own variables.
  bool has(const Symbol* code, const Symbol* reached) const {
    return instantiated.contains(reached) ? reached == code : owners.lookup(reached) == code;
  }

  template <class Invocation> const Invocation* supplied(const Invocation& invocation) {
    const auto found = needs.find(invocation.code);
    if (found == needs.end()) {
      return &invocation;
    }
    Exps arguments(invocation.arguments.begin(), invocation.arguments.end());
    for (const auto& need : found->second) {
      arguments.push_back(invocation.receiver != nullptr ? fromReceiver(need.first, invocation.receiver)
                                                         : fromHere(need.first));
    }
    Invocation result = invocation;
    result.arguments = arguments;
    result.receiver = nullptr;
    return remake(result);
  }

  const Exp* fromHere(Symbol* reached) {
    if (!has(current, reached)) {
      return argument(name(needs.find(current)->second.lookup(reached)));
    }
    return instantiated.contains(reached) ? make<This>(reached) : addressOf(name(reached));
  }

  const Exp* fromReceiver(Symbol* reached, const Exp* receiver) {
    const auto& type = the<HandleType>(receiver->type);
    const Exp* handle = type.optional ? make<Unwrap>(receiver) : receiver;
    return argument(reached == type.code ? handle
                                         : make<PublicField>(handle, needs.find(type.code)->second.lookup(reached)));
  }

  const Exp* argument(const Exp* value) {
    return is<HandleType>(value->type) ? typed<AliasOf>(value->type, value) : value;
  }
};

} // namespace

CEU_PASS(LowerOuter, "lower-outer",
         "Passes each nested code the instances and variables that it reaches through outer.");

} // namespace ceuc
