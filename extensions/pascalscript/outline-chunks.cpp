// outline-chunks: WithSplits -> WithChunks
//
//                                     data Shared with var int n; var&[] int v; end
//                                     code/call Chunk (var none&& chunk) -> none do
//                                         var Shared&& shared = _ceu_chunk_shared(chunk);
//   split(4) turn -> turns do             var u64 turn = _ceu_chunk_begin(chunk);
//       loop do                           var u64 turns = _ceu_chunk_end(chunk);
//           v[i] = n;         ==>         var int n = shared:n;
//       end                               var&[] int v = &shared:v;
//   end                                   loop do v[i] = n; end
//                                     end
//                                     export Chunk as _ceu_chunk_1;
//                                     var Shared shared = val Shared(n, &v);
//                                     _ceu_parallel_run(_ceu_chunk_1, &&shared, turns, 4);
//
// `runtime/c/parallel.c` gives each thread one stretch of the turns. Relies on prove-independence: what the loop does
// not own, it only reads or writes by element, so numbers can be copied and the rest shared with no lock.
//
// The loop just stays, and runs in order, on the other backends and under `--check-passes`, which run no C; inside an
// `async`, a thread or an interrupt; and where it needs a code or a `data` that an instance declares.
#include "ceuc/loops.hpp"
#include "ceuc/pass.hpp"
#include "extensions/pascalscript/independence.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace pascalscript;

struct OutlineChunks : Pass<WithSplits, WithChunks> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) {
    inOrder = compilation.backendName() != "c" || compilation.options.has("check-passes");
    return holds<Split>(&whole) ? descend(whole) : &whole;
  }

  const Stmt* replace(const Async& async) { return keepOrder(async); }
  const Stmt* replace(const Thread& thread) { return keepOrder(thread); }
  const Stmt* replace(const Interrupt& interrupt) { return keepOrder(interrupt); }
  const Stmt* replace(const OutputBody& body) { return keepOrder(body); }

  /// C calls only a code that no other encloses, so the chunks of a code go before it.
  const Stmt* replace(const Code& code) {
    if (!inCode.empty() || !holds<Split>(&code)) {
      return holds<Split>(&code) ? descend(code) : &code;
    }
    inCode = boundIn(&code);
    const Stmt* translated = descend(code);
    inCode.clear();
    moved.push_back(translated);
    return splice(std::exchange(moved, {}));
  }

  const Stmt* replace(const Split& split) {
    if (inOrder || needsInstance(split)) {
      return translate(split.loop);
    }
    outlined.insert(split.distinct.begin(), split.distinct.end());
    Symbol* data = fresh("Shared", SymbolKind::Data);
    Symbol* code = fresh("Chunk", SymbolKind::Code, noneType());
    const Stmt* chunk = outline(split, code, make<DataType>(data));
    Stmts fields;
    Exps values;
    for (const auto& [variable, capture] : captures.takeVector()) {
      fields.push_back(declare(capture.field));
      values.push_back(capture.value);
    }
    moved.append({make<Data>(data, nullptr, false, nullptr, fields), chunk});

    const Text exported = text(chunkPrefix + llvm::Twine(++chunks));
    Symbol* pointers = freshVariable("shared", make<DataType>(data));
    const Exp* run = callC(noneType(), "ceu_parallel_run",
                           {nameInC(exported), cast(addressOf(name(pointers)), pointerTo(noneType())),
                            name(split.turns), split.threads != nullptr ? split.threads : integer(0)});
    return block({inCode.empty() ? splice(std::exchange(moved, {})) : nullptr, make<Export>(code, exported),
                  define(*this, pointers, make<Construct>(pointers->type, values)), make<Evaluate>(run)});
  }

  /// Each chunk has counters of its own, so those around the loop go.
  const Stmt* rewrite(const Block& scope) {
    Stmts kept;
    llvm::copy_if(scope.statements, std::back_inserter(kept), [&](const Stmt* each) {
      const auto* target = is<Assign>(each) ? as<Name>(the<Assign>(each).target) : nullptr;
      return !outlined.contains(target != nullptr ? target->symbol : declaredBy(each));
    });
    return kept.size() == scope.statements.size() ? &scope : block(kept);
  }

  const Exp* replace(const Outer& outer) { return shared != nullptr ? capture(outer, the<Name>(outer.value)) : &outer; }
  const Exp* replace(const Name& use) { return shared != nullptr ? capture(use, use) : &use; }

  const Exp* replace(const Through& through) {
    const Exp* alias = is<Outer>(through.alias) ? the<Outer>(through.alias).value : through.alias;
    const bool isCaptured = shared != nullptr && is<Name>(alias) && !own.contains(the<Name>(alias).symbol);
    return isCaptured ? capture(through, the<Name>(alias)) : descend(through);
  }

private:
  struct Capture {
    Symbol* field;
    /// What the field gets where the loop stood, and the variable that gets it in turn inside the chunk.
    const Exp* value;
    Symbol* local;
  };

  template <class F> const Stmt* keepOrder(const F& node) {
    const llvm::SaveAndRestore<bool> outer(inOrder, true);
    return holds<Split>(&node) ? descend(node) : &node;
  }

  bool needsInstance(const Split& split) const {
    bool needs = holds<Code, Data>(split.loop);
    walk(split.loop, [&](const Node& node) {
      const Type* type = node.form->sort == Sort::Exp ? static_cast<const Exp&>(node).type : nullptr;
      needs |= is<CallCode>(&node) && inCode.contains(the<CallCode>(&node).code);
      for (const Node* each : {&node, static_cast<const Node*>(type)}) {
        needs |= is<HandleType>(each) || (is<DataType>(each) && inCode.contains(the<DataType>(each).data));
      }
      return !needs;
    });
    return needs;
  }

  const Stmt* outline(const Split& split, Symbol* code, const Type* sharedType) {
    Symbol* chunk = freshVariable("chunk", pointerTo(noneType()));
    Renaming counters;
    Stmts body;
    auto privates = llvm::to_vector<4>(split.distinct);
    privates.push_back(split.turns);
    for (Symbol* counter : privates) {
      body.push_back(declare(counters[counter] = freshVariable(counter->name, counter->type)));
    }
    Symbol* turn = counters[split.turn];
    Symbol* turns = counters[split.turns];
    const Stmt* loop = clone(*this, split.loop, counters);
    own = boundIn(block({splice(body), loop}));
    shared = freshVariable("shared", pointerTo(sharedType));
    const llvm::SaveAndRestore<bool> outer(inOrder, true);
    loop = translate(loop);

    const Exp* context = callC(chunk->type, "ceu_chunk_shared", {name(chunk)});
    body.append({define(*this, shared, cast(context, shared->type)),
                 assign(turn, callC(turn->type, "ceu_chunk_begin", {name(chunk)})),
                 assign(turns, callC(turn->type, "ceu_chunk_end", {name(chunk)}))});
    for (const auto& [variable, each] : captures) {
      const Exp* value = field(deref(name(shared)), each.field);
      value = is<AliasType>(value->type) ? typed<AliasOf>(value->type, make<Through>(value)) : value;
      body.push_back(define(*this, each.local, value));
    }
    body.push_back(loop);
    shared = nullptr;
    const Part* parameter = make<Parameter>(chunk, chunk->type);
    return make<Code>(code, CodeKind::Call, false, nullptr, {parameter}, {}, noneType(), {}, freshLabel("Chunk"),
                      block(body));
  }

  /// `location` is the variable, or what its alias names.
  const Exp* capture(const Exp& location, const Name& variable) {
    if (own.contains(variable.symbol)) {
      return &location;
    }
    const bool isCopied = is<NumberType, BoolType>(location.type);
    if (captures.count(variable.symbol) == 0) {
      const Exp* value = isCopied ? &location : referTo(location);
      Symbol* member = fresh(variable.symbol->name, SymbolKind::Field, value->type);
      captures[variable.symbol] = {member, value, freshVariable(variable.symbol->name, value->type)};
    }
    const Exp* local = name(captures[variable.symbol].local);
    if (isCopied) {
      return local;
    }
    return is<AliasType>(local->type) ? make<Through>(local) : deref(local);
  }

  /// Only an alias can stand for a vector of any dimension.
  const Exp* referTo(const Exp& location) {
    return is<VectorType>(location.type) ? typed<AliasOf>(make<AliasType>(location.type), &location)
                                         : addressOf(&location);
  }

  const Exp* nameInC(const llvm::Twine& spelling) {
    return typed<NativeName>(make<NativeType>(), text(spelling), NativeMode::Nohold);
  }
  const Exp* callC(const Type* result, llvm::StringRef function, List<Exp> arguments) {
    return typed<NativeCall>(result, nameInC(function), arguments);
  }

  bool inOrder = false;
  unsigned chunks = 0;
  llvm::DenseSet<const Symbol*> outlined;
  /// What the outermost enclosing code binds, and what goes before that code.
  llvm::DenseSet<const Symbol*> inCode;
  Stmts moved;
  /// Of the loop that is being outlined.
  Symbol* shared = nullptr;
  llvm::DenseSet<const Symbol*> own;
  llvm::MapVector<const Symbol*, Capture> captures;
};

} // namespace

CEU_PASS(OutlineChunks, "outline-chunks", "Moves a parallel loop into a code that runs any stretch of its turns.");

} // namespace ceuc
