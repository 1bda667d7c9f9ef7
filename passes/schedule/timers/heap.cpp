// Many timers are kept in a heap. Each has an event of its own, and a batch joins the events of those that are due.
#include "ceuc/prelude.hpp"
#include "passes/schedule/timers/store.hpp"

namespace ceuc::schedule {
namespace {

class HeapTimers final : public TimerStore {
public:
  HeapTimers(Rewriter& pass, const Clocks& both) : builder(pass), heap(pass, "timers"), clocks(both) {
    Symbol* record = builder.fresh("Alarm", SymbolKind::Record);
    alarm = builder.make<RecordType>(record);
    node = builder.fresh("timer", SymbolKind::Field, heap.type("Timer"));
    rings = builder.fresh("rings", SymbolKind::Field, builder.make<EventType>());
    declarations.push_back(
        builder.make<Record>(record, RecordKind::Struct, Stmts{builder.declare(node), builder.declare(rings)}));
  }

  const Type* timerType() override { return alarm; }

  const Stmt* arm(const Wait& wait, const Exp* timer, const Exp* deadline) override {
    const Stmt* store = builder.assign(deadlineOf(nodeOf(timer)), deadline);
    const Stmt* add = builder.make<Evaluate>(heap.call("Heap_Add", nodeOf(timer)));
    return builder.splice({store, add, builder.with(wait, &Wait::event, builder.field(timer, rings))});
  }

  const Stmt* cancel(const Exp* timer) override {
    return builder.make<Evaluate>(heap.call("Heap_Remove", nodeOf(timer)));
  }

  const Stmt* timeLeft() override {
    const Exp* left = builder.binary(deadlineOf(earliest()), BinaryOp::Subtract, builder.name(clocks.real));
    const Stmt* none = builder.ifThen(isNull(builder, earliest()), {builder.make<Return>(clocks.never)});
    return builder.splice({none, builder.make<Return>(left)});
  }

  const Stmt* wake() override {
    const Exp* later = builder.binary(deadlineOf(earliest()), BinaryOp::NotEqual, builder.name(clocks.logical));
    const Exp* event = memberOf(builder, builder.make<ContainerOf>(earliest(), alarm, node), rings);
    const Stmts take{builder.make<Join>(event), builder.make<Evaluate>(heap.call("Heap_Pop", {}))};
    const Stmt* loop = loopUntil(builder, builder.binary(isNull(builder, earliest()), BinaryOp::Or, later), take);
    return builder.make<EmitJoined>(builder.block({loop}));
  }

private:
  const Exp* earliest() { return builder.name(heap.symbol("earliest")); }
  const Exp* nodeOf(const Exp* timer) { return builder.addressOf(builder.field(timer, node)); }
  const Exp* deadlineOf(const Exp* pointer) { return memberOf(builder, pointer, heap.field("Timer", "deadline")); }

  Builder& builder;
  Prelude heap;
  Clocks clocks;
  const Type* alarm;
  Symbol* node;
  Symbol* rings;
};

} // namespace

std::unique_ptr<TimerStore> timersInHeap(Rewriter& pass, const Clocks& clocks) {
  return std::make_unique<HeapTimers>(pass, clocks);
}

} // namespace ceuc::schedule
