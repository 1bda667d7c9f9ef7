// lower-addresses: Offsets -> Flat
//
//   var int total;                  var int total at 8;
//   total = total + *p;     ==>     store(&&total, load(&&total) + load(p));
//
// Globals, and the locals that need an address, get a fixed one; the other locals are WebAssembly's registers. As all
// that lasts between reactions is then in memory, a copy of the memory is a snapshot of the program. Small variables
// come first, because a small address takes fewer bytes to write.
//
// Relies on stack-locals: no local that needs an address belongs to a recursive function.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"
#include "passes/flatten/addressed.hpp"

#include <algorithm>

namespace ceuc {
namespace {

/// No variable is at the null address.
constexpr uint64_t firstAddress = 8;
constexpr uint64_t mostStaticBytes = uint64_t{1} << 31U;

struct LowerAddresses : Pass<Offsets, Flat> {
  using Pass::Pass;

  void enter(const Program& tree) {
    std::vector<Symbol*> variables;
    for (const Stmt* declaration : statementsOf(tree.body)) {
      if (const auto* global = as<Var>(declaration)) {
        variables.push_back(global->name);
      } else if (const auto* function = as<Function>(declaration)) {
        llvm::append_range(variables, addressedLocals(*function));
      }
    }
    Layout layout(tree);
    std::ranges::stable_sort(variables, {}, [&](const Symbol* variable) { return layout.sizeOf(variable->type); });
    uint64_t end = firstAddress;
    for (const Symbol* variable : variables) {
      const uint64_t size = layout.sizeOf(variable->type);
      // An array of bytes may hold anything, as the stack does.
      end = llvm::alignTo(end, size >= 8 ? 8 : layout.alignmentOf(variable->type));
      addresses[variable] = static_cast<int64_t>(end);
      end += size;
    }
    if (end > mostStaticBytes) {
      error(variables.back()->loc ? variables.back()->loc : tree.loc, "too-much-memory",
            "the program's variables take more than the 2 GiB that WebAssembly has for them");
    }
    count("static bytes", static_cast<int64_t>(end));
  }

  const Stmt* replace(const Record& record) { return &record; }

  /// A parameter arrives in a register, and is stored from there.
  const Stmt* rewrite(const Function& function) {
    llvm::SmallVector<const Part*> parameters(function.parameters.begin(), function.parameters.end());
    Stmts body;
    for (const Part*& parameter : parameters) {
      if (Symbol* variable = declaredBy(parameter); addresses.count(variable) != 0) {
        Symbol* argument = freshVariable(variable->name, variable->type);
        parameter = make<Parameter>(argument, argument->type);
        body.append({placed(variable), make<Store>(addressOfStatic(variable), name(argument))});
      }
    }
    if (body.empty()) {
      return &function;
    }
    llvm::append_range(body, statementsOf(function.body));
    return make<Function>(function.name, parameters, function.type, block(body));
  }

  const Stmt* rewrite(const Var& variable) {
    return addresses.count(variable.name) != 0 ? placed(variable.name) : &variable;
  }

  const Exp* rewrite(const Name& variable) {
    if (addresses.count(variable.symbol) == 0) {
      return &variable;
    }
    return typed<Load>(variable.type, addressOfStatic(variable.symbol));
  }
  const Exp* rewrite(const Deref& location) { return typed<Load>(location.type, location.pointer); }
  const Exp* rewrite(const AddressOf& address) {
    if (!is<Load>(address.location)) {
      error(address.loc, "needs-c", "the value of a native call has no address under the backend `wasm`; use `c`");
      return null(address.type);
    }
    return the<Load>(address.location).address;
  }

  const Stmt* rewrite(const Assign& assignment) {
    return is<Load>(assignment.target) ? store(assignment.target, assignment.value) : &assignment;
  }

  const Stmt* rewrite(const EmitOutput& emit) {
    if (emit.targets.empty() || !is<Load>(emit.targets[0])) {
      return &emit;
    }
    Symbol* answer = freshVariable("answer", intType());
    const Exp* received = name(answer);
    return splice({declare(answer), with(emit, &EmitOutput::targets, received), store(emit.targets[0], received)});
  }

  const Stmt* store(const Exp* location, const Exp* value) {
    return make<Store>(the<Load>(location).address, cast(value, location->type));
  }
  const Stmt* placed(Symbol* variable) { return make<Static>(variable, variable->type, addresses.lookup(variable)); }
  const Exp* addressOfStatic(Symbol* variable) { return typed<StaticAddress>(pointerTo(variable->type), variable); }

  llvm::DenseMap<const Symbol*, int64_t> addresses;
};

} // namespace

CEU_PASS(LowerAddresses, "lower-addresses", "Gives variables addresses, and spells out each load and store.");

} // namespace ceuc
