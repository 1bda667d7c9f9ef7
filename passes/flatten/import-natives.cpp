// import-natives: OwnHeap -> NoC
//
//   x = _sin(y) as r64;     ==>    x = native.sin(y);
//   _draw(x);                      native.draw(x);
//
// Céu does not know the type of a native function, so each call says it: the result is what the program converts it
// to, or else an `int`, or nothing if no call of that native uses it.
//
// Relies on check-portable, which has refused all other C at the user's own line. What a later pass or a plugin has
// brought in since is refused here.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/StringMap.h>

namespace ceuc {
namespace {

llvm::StringRef calleeOf(const Exp* exp) {
  const auto* callee = is<NativeCall>(exp) ? as<NativeName>(the<NativeCall>(exp).callee) : nullptr;
  return callee != nullptr ? callee->name : "";
}

struct ImportNatives : Pass<OwnHeap, NoC> {
  using Pass::Pass;
  using Absorbed = Forms<Verbatim>;

  void enter(const Program& tree) {
    forEach<Cast>(&tree,
                  [&](const Cast& conversion) { results.try_emplace(calleeOf(conversion.value), conversion.to); });
  }

  const Exp* replace(const NativeCall& call) { return imported(call, intType()); }
  const Exp* replace(const Cast& conversion) {
    const auto* call = as<NativeCall>(conversion.value);
    return call != nullptr ? imported(*call, conversion.to) : descend(conversion);
  }
  const Stmt* replace(const Evaluate& statement) {
    const auto* call = as<NativeCall>(statement.call);
    if (call == nullptr) {
      return descend(statement);
    }
    const Type* result = results.lookup(calleeOf(call));
    return make<Evaluate>(imported(*call, result != nullptr ? result : noneType()));
  }

  const Stmt* replace(const Constant& /*forC*/) { return splice({}); }
  const Stmt* replace(const NativeBlock& code) { return refuse(code), splice({}); }
  const Stmt* replace(const NativeStatement& code) { return refuse(code), splice({}); }
  const Exp* replace(const NativeExpression& code) { return refuse(code); }
  const Exp* replace(const NativeName& code) { return refuse(code); }
  const Exp* replace(const NativeField& code) { return refuse(code); }

  const Exp* refuse(const Node& code) {
    error(code.loc, "needs-c", "this needs a C compiler, which only the backend `c` has");
    return integer(0);
  }

  const Exp* imported(const NativeCall& call, const Type* result) {
    llvm::StringRef function = calleeOf(&call);
    if (function.empty() || isAggregate(result)) {
      return refuse(call);
    }
    if (function == "ceu_heap_start") {
      return cast(typed<HeapStart>(numberType(Number::U32)), result);
    }
    if (function == "ceu_grow") {
      return cast(typed<GrowMemory>(boolType(), translate(call.arguments[0])), result);
    }
    llvm::StringRef module = "native";
    if (function == "ceu_vprintf") {
      function = "printf";
    } else if (function.consume_front("ceu_probe_")) {
      module = "probe";
    } else if (function.consume_front("ceu_wasi_")) {
      module = "wasi_snapshot_preview1";
    }
    const At position(*this, call.loc);
    return typed<ImportCall>(result, module, function, translate(call.arguments));
  }

  /// The first type that each native's value is converted to.
  llvm::StringMap<const Type*> results;
};

} // namespace

CEU_PASS(ImportNatives, "import-natives", "Turns native calls into calls of the host's functions.");

} // namespace ceuc
