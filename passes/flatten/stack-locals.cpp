// stack-locals: ScalarValues -> ScalarValues
//
//   function f () -> int do           function f () -> int do
//       var int x;                        var f_locals&& locals = (&&stack[stack_used]) as f_locals&&;
//       g(&&x);                ==>        stack_used = stack_used + sizeof(f_locals); ...check it...
//       return f() + x;                   g(&&locals:x);
//   end                                   var int result = f() + locals:x;
//                                         stack_used = stack_used - sizeof(f_locals); return result;
//                                     end
//
// WebAssembly's locals have no address, so those that need one live in memory. Only a function on a cycle of calls can
// run twice at once, so only its locals go on a stack; lower-addresses gives all others a fixed address. A program
// with no such function has no stack at all.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"
#include "passes/flatten/addressed.hpp"
#include "passes/flatten/recursion.hpp"

namespace ceuc {
namespace {

/// The stack has room for this much, and for `largeFrames` of the largest frame.
constexpr uint64_t stackBytes = uint64_t{2} << 20U;
constexpr uint64_t largeFrames = 16;

struct StackLocals : Pass<ScalarValues> {
  using Pass::Pass;

  void enter(const Program& tree) {
    layout.emplace(tree);
    recursive = recursiveFunctions(tree);
    uint64_t largest = 0;
    forEach<Function>(&tree, [&](const Function& function) {
      if (recursive.contains(function.name)) {
        largest = std::max(largest, sizeOf(addressedLocals(function)));
      }
    });
    room = std::min(stackBytes + largeFrames * largest, Layout::tooLarge / 2);
  }

  const Stmt* replace(const Function& function) {
    const auto locals = recursive.contains(function.name) ? addressedLocals(function) : std::vector<Symbol*>();
    if (locals.empty()) {
      return &function;
    }
    declareStack();
    declareFrame(function, locals);
    // Records have no layout yet, so the size stays a `sizeof`. It is rounded up, to keep every frame aligned.
    const Exp* size = cast(make<SizeOf>(the<PointerType>(frame->type).target), used->type);
    frameSize = binary(binary(size, BinaryOp::Add, integer(7, used->type)), BinaryOp::BitAnd,
                       integer(~uint32_t{7}, used->type));
    const Exp* start = addressOf(make<Element>(name(stack), name(used)));
    Stmts body{declare(frame), assign(frame, cast(start, frame->type)),
               assign(used, binary(name(used), BinaryOp::Add, frameSize)),
               ifThen(binary(name(used), BinaryOp::Greater, integer(static_cast<int64_t>(room), used->type)),
                      {make<Trap>("stack overflow")})};
    for (const Part* parameter : function.parameters) {
      if (Symbol* member = members.lookup(declaredBy(parameter))) {
        body.push_back(assign(field(deref(name(frame)), member), name(declaredBy(parameter))));
      }
    }
    llvm::append_range(body, translate(statementsOf(function.body)));
    if (!body.back()->form->has(Jumps)) {
      body.push_back(release());
    }
    return with(function, &Function::body, block(body));
  }

  const Stmt* rewrite(const Var& variable) { return members.count(variable.name) != 0 ? splice({}) : &variable; }

  const Exp* rewrite(const Name& variable) {
    Symbol* member = members.lookup(variable.symbol);
    return member != nullptr ? field(deref(name(frame)), member) : &variable;
  }

  const Stmt* rewrite(const Return& exit) {
    if (!holdsTrait(exit.value, Effects)) {
      return splice({release(), &exit});
    }
    Symbol* result = freshVariable("result", exit.value->type);
    return splice({declare(result), assign(result, exit.value), release(), make<Return>(name(result))});
  }

  const Stmt* release() { return assign(used, binary(name(used), BinaryOp::Subtract, frameSize)); }

  /// At least the size of a record of them, and a multiple of 8.
  uint64_t sizeOf(Uses locals) {
    uint64_t size = 0;
    for (const Symbol* local : locals) {
      size += llvm::alignTo(layout->sizeOf(local->type), 8);
    }
    return size;
  }

  void declareStack() {
    if (stack == nullptr) {
      const At nowhere(*this, {});
      stack = freshVariable("stack", make<ArrayType>(numberType(Number::Byte), integer(static_cast<int64_t>(room))));
      used = freshVariable("stack_used", numberType(Number::U32));
      addGlobal(declare(stack));
      addGlobal(declare(used));
    }
  }

  void declareFrame(const Function& function, Uses locals) {
    Stmts fields;
    for (Symbol* local : locals) {
      Symbol* member = members[local] = fresh(local->name, SymbolKind::Field, local->type);
      fields.push_back(declare(member));
    }
    Symbol* record = fresh(function.name->name + "_locals", SymbolKind::Record);
    record->internal = function.name->internal;
    addGlobal(make<Record>(record, RecordKind::Struct, fields));
    frame = freshVariable("locals", pointerTo(make<RecordType>(record)));
  }

  std::optional<Layout> layout;
  llvm::DenseSet<const Symbol*> recursive;
  llvm::DenseMap<const Symbol*, Symbol*> members;
  uint64_t room = 0;
  Symbol* stack = nullptr;
  Symbol* used = nullptr;
  Symbol* frame = nullptr;
  const Exp* frameSize = nullptr;
};

} // namespace

CEU_PASS(StackLocals, "stack-locals", "Moves the locals of recursive functions that need an address to a stack.");

} // namespace ceuc
