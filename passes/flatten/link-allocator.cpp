// link-allocator: Low -> OwnHeap
//
//   host.reallocate(p, n)     ==>    Heap_Reallocate(p, n)
//   host.free(p)                     Heap_Free(p)
//
// A module has no C library, so it brings runtime/prelude/heap.ceu, if it uses the heap at all. A host needs room for
// the strings and records that it sends, so a program with such an input also exports `alloc` and `free`.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/prelude.hpp"

namespace ceuc {
namespace {

struct LinkAllocator : Pass<Low, OwnHeap> {
  using Pass::Pass;

  const Exp* rewrite(const HostCall& call) {
    if (call.op == HostOp::Reallocate && is<Null>(call.arguments[0])) {
      return heap.call("Heap_Allocate_Wide", call.arguments.drop_front());
    }
    if (call.op == HostOp::Reallocate || call.op == HostOp::Free) {
      return heap.call(call.op == HostOp::Free ? "Heap_Free" : "Heap_Reallocate", call.arguments);
    }
    return &call;
  }

  void enter(const Input& input) {
    const auto isInMemory = [](const Type* type) { return isAggregate(type) || is<PointerType>(type); };
    if (!isExported && compilation.options.value("target") != "wasi" &&
        llvm::any_of(the<EventType>(input.type).payload, isInMemory)) {
      isExported = true;
      addGlobal(make<NamedEntry>("alloc", heap.symbol("Heap_Allocate")));
      addGlobal(make<NamedEntry>("free", heap.symbol("Heap_Free")));
    }
  }

  Prelude heap{*this, "heap"};
  bool isExported = false;
};

} // namespace

CEU_PASS(LinkAllocator, "link-allocator", "Gives a program that uses the heap an allocator of its own.");

} // namespace ceuc
