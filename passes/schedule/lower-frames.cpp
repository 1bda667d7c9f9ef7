// lower-frames: Entered -> NoInstances
//
//   process Blink with var int n; do end           struct Blink with var int n; var Blink&& spare; end
//   p = new Blink;                          ==>    p = new_Blink();
//   p:n = 1;                                       p:n = 1;
//   release p;                                     release_Blink(p);
//
// A function further down the stack may still test the trails of an instance that has been released. So its storage
// goes on a list, from which only instances of the same process are made, and is freed when the reaction has ended.
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/control/structure.hpp"
#include "passes/schedule/trails.hpp"

namespace ceuc {
namespace {

using namespace control;
using namespace schedule;

struct LowerFrames : Pass<Entered, NoInstances> {
  using Pass::Pass;

  void enter(const Program& program) {
    forEach<NewInstance>(&program, [&](const NewInstance& made) { addHeap(made.process); });
    forEach<Release>(&program, [&](const Release& release) { addHeap(processOf(release.instance->type)); });
  }

  const Stmt* rewrite(const Program& program) {
    if (heaps.empty()) {
      return &program;
    }
    Symbol* reclaim = freshFunction(*this, "reclaim");
    support.push_back(defineFunction(*this, reclaim, {}, reclaiming));
    return afterEachReaction(*this, *withDeclarations(*this, program, support), make<Evaluate>(make<Call>(reclaim)));
  }

  const Stmt* replace(const Process& process) {
    Stmts fields;
    for (const Stmt* field : process.fields) {
      const At at(*this, field->loc);
      fields.push_back(declare(fieldFor(declaredBy(field))));
    }
    if (Symbol* spare = heaps.lookup(process.name).spare) {
      fields.push_back(declare(spare));
    }
    return make<Record>(recordFor(process.name), RecordKind::Struct, fields);
  }

  const Type* replace(const InstanceType& type) { return make<RecordType>(recordFor(type.process)); }
  const Exp* replace(const InstanceVar& member) {
    if (member.instance != lastInstance) {
      lastFrame = deref(translate(member.instance));
      lastInstance = member.instance;
    }
    return field(lastFrame, fieldFor(member.variable));
  }
  const Exp* rewrite(const ContainerOf& container) {
    const bool inFrame = container.field->kind == SymbolKind::Variable;
    return inFrame ? with(container, &ContainerOf::field, fieldFor(container.field)) : &container;
  }

  const Exp* replace(const NewInstance& made) { return make<Call>(heaps.lookup(made.process).allocate); }
  const Stmt* replace(const Release& release) {
    Symbol* function = heaps.lookup(processOf(release.instance->type)).release;
    return make<Evaluate>(callIn(*this, function, translate(release.instance)));
  }

private:
  struct Heap {
    Symbol* allocate = nullptr;
    Symbol* release = nullptr;
    /// The field that chains released instances.
    Symbol* spare = nullptr;
  };

  Symbol* counterpart(Symbol* old, SymbolKind kind, const Type* type) {
    Symbol*& made = counterparts[old];
    if (made == nullptr) {
      made = symbol(old->name, kind, type);
      made->generated = old->generated;
      made->loc = old->loc;
    }
    return made;
  }
  Symbol* recordFor(Symbol* process) { return counterpart(process, SymbolKind::Record, nullptr); }
  Symbol* fieldFor(Symbol* variable) { return counterpart(variable, SymbolKind::Field, translate(variable->type)); }

  void addHeap(Symbol* process) {
    if (heaps.count(process) != 0) {
      return;
    }
    const At at(*this, process->loc);
    const Type* pointer = pointerTo(make<RecordType>(recordFor(process)));
    const Heap heap{freshFunction(*this, "new_" + process->name, pointer),
                    freshFunction(*this, "release_" + process->name), fresh("spare", SymbolKind::Field, pointer)};
    heaps[process] = heap;
    Symbol* list = freshVariable("spare_" + process->name, pointer);
    support.push_back(declare(list));
    defineAllocate(heap, list);

    Symbol* released = freshVariable("instance", pointer);
    const Stmt* chain = assign(memberOf(*this, name(released), heap.spare), name(list));
    support.push_back(defineFunction(*this, heap.release, released, {chain, assign(list, name(released))}));

    const Exp* storage = cast(make<Call>(heap.allocate), pointerTo(noneType()));
    reclaiming.push_back(
        loopUntil(*this, isNull(*this, name(list)), {make<Evaluate>(make<HostCall>(HostOp::Free, storage))}));
  }

  void defineAllocate(const Heap& heap, Symbol* list) {
    const Type* record = the<PointerType>(list->type).target;
    Symbol* instance = freshVariable("instance", list->type);
    const Exp* made = name(instance);
    const Exp* exists = negate(isNull(*this, made));
    const Exp* storage = make<HostCall>(HostOp::Reallocate, Exps{null(pointerTo(noneType())), make<SizeOf>(record)});
    const Stmt* reuse = assign(list, memberOf(*this, made, heap.spare));
    const Stmts allocate{assign(made, cast(storage, list->type)), ifThen(exists, {assign(deref(made), zero(record))})};
    support.push_back(defineFunction(
        *this, heap.allocate, {},
        {declare(instance), assign(made, name(list)), ifThen(exists, {reuse}, allocate), make<Return>(made)}));
  }

  llvm::DenseMap<const Symbol*, Symbol*> counterparts;
  llvm::DenseMap<const Symbol*, Heap> heaps;
  /// Most accesses in a function go through one node, `self`, and so can share what it becomes.
  const Exp* lastInstance = nullptr;
  const Exp* lastFrame = nullptr;
  Stmts support;
  Stmts reclaiming;
};

} // namespace

CEU_PASS(LowerFrames, "lower-frames", "Turns the fields of each process into a record, and manages those on the heap.");

} // namespace ceuc
