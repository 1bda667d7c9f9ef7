// prove-ranges: Low -> Low
//
//   i = 0; len = 0;                               i = 0; len = 0;
//   loop do                                       loop do
//       if i >= 8 then break; end                     if i >= 8 then break; end
//       if len >= 8 then trap ...; end     ==>
//       len = len + 1; i = i + 1;                     len = len + 1; i = i + 1;
//   end                                           end
//   x = len;                                      x = 8;
//
// Follows each function with the ranges of its integers and booleans (ranges.hpp), and of globals and fields between
// calls. A variable with one possible value becomes a literal, a test with one outcome disappears with its other arm,
// and so does a store that changes nothing. A check is dropped only if it cannot fail, so runtime errors stay as they
// are.
//
// A global that only the boot function assigns keeps its range from there, in the other functions too (boot-facts.hpp).
//
// For C a proof must hold whether `int` has 16 bits or 32, since one file serves every target.

#include "ceuc/constants.hpp"
#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/boot-facts.hpp"
#include "passes/tune/loop-ranges.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

using namespace tune;

struct ProveRanges : Pass<Low> {
  using Pass::Pass;

  /// A loop's body is followed up to four times, so only the innermost few of a nest are studied.
  static constexpr unsigned mostNested = 3;

  const Stmt* replace(const Program& program) {
    usage.emplace(compilation, program, Usage::Detail::Escapes);
    facts.emplace(program, *usage);
    context = {&*usage, compilation.backendName() == "wasm", 0, &facts->settled()};
    const Stmt* boot = facts->boot() != nullptr ? followBoot() : nullptr;
    Stmts declarations;
    for (const Stmt* declaration : statementsOf(program.body)) {
      if (declaration == facts->boot()) {
        declaration = boot;
      } else if (is<Function>(declaration)) {
        context.bounds = boot != nullptr ? &facts->boundsIn(declaredBy(declaration)) : nullptr;
        state = Ranges(&context);
        declaration = translate(declaration);
      }
      declarations.push_back(declaration);
    }
    return statementsOf(program.body).equals(declarations) ? &program
                                                           : with(program, &Program::body, block(declarations));
  }

  const Stmt* followBoot() {
    const llvm::SaveAndRestore<bool> inside(booting, true);
    state = Ranges(&context);
    const Stmt* result = translate(facts->boot());
    leaveFor(nullptr);
    facts->finish();
    return result;
  }

  void leaveFor(const Symbol* callee) {
    if (booting && !rehearsing) {
      facts->leave(state, callee);
    }
  }

  const Stmt* replace(const Block& whole) {
    Stmts statements;
    for (size_t i = 0; i < whole.statements.size() && state.isReachable(); ++i) {
      statements.push_back(translate(whole.statements[i]));
    }
    for (const Stmt* statement : whole.statements) {
      if (const auto* var = as<Var>(statement)) {
        state.forget(var->name);
      }
    }
    return rehearsing || whole.statements.equals(statements) ? &whole : block(statements);
  }

  const Stmt* replace(const Assign& store) {
    const Exp* value = translate(store.value);
    const Exp* target = descend(*store.target);
    const std::optional<Cell> cell = same(value->type, target->type) ? state.cellAt(target) : std::nullopt;
    const Range range = cell ? state.evaluate(value) : Range();
    const Range* before = cell ? state.find(*cell) : nullptr;
    if (before != nullptr && range.isConstant() && before->isWithin(range) &&
        is<IntLiteral, BoolLiteral, Null>(value)) {
      return splice({});
    }
    state.forget(target);
    if (cell) {
      state.set(*cell, range);
    }
    return value == store.value && target == store.target ? &store : assign(target, value);
  }

  const Stmt* replace(const EmitOutput& emit) {
    const List<Exp> arguments = translate(emit.arguments);
    if (usage->runsFunctions(&emit)) {
      state.forgetShared();
    }
    llvm::for_each(emit.targets, [&](const Exp* target) { state.forget(target); });
    return arguments == emit.arguments ? &emit : with(emit, &EmitOutput::arguments, arguments);
  }

  const Stmt* replace(const If& choice) {
    const Exp* test = translate(choice.test);
    Ranges otherwise = state;
    if (const auto* literal = as<BoolLiteral>(test)) {
      (literal->value ? otherwise : state) = Ranges();
    } else if (!hasEffects(test)) {
      state.assume(test, true);
      otherwise.assume(test, false);
      if (innermost != nullptr) {
        innermost->relateCounters(state);
        innermost->relateCounters(otherwise);
      }
    }
    const bool settled = !state.isReachable() || !otherwise.isReachable();
    const Stmt* first = state.isReachable() ? translate(choice.then) : nullptr;
    std::swap(state, otherwise);
    const Stmt* second = state.isReachable() ? translate(choice.otherwise) : nullptr;
    state.join(otherwise);
    if (settled) {
      count("tests", rehearsing ? 0 : 1);
      return splice({first, second});
    }
    const bool unchanged = test == choice.test && first == choice.then && second == choice.otherwise;
    return unchanged ? &choice : make<If>(test, first, second);
  }

  const Stmt* replace(const Switch& choice) {
    const Exp* value = translate(choice.value);
    const Ranges before = state;
    const Stmt* otherwise = translate(choice.otherwise);
    Ranges after = std::move(state);
    llvm::SmallVector<const Part*> cases;
    for (const Part* each : choice.cases) {
      state = before;
      if (!hasEffects(value)) {
        state.assume(binary(value, BinaryOp::Equal, integer(the<Case>(each).value, value->type)), true);
      }
      if (state.isReachable()) {
        cases.push_back(translate(each));
        after.join(state);
      }
    }
    state = std::move(after);
    const bool unchanged = value == choice.value && otherwise == choice.otherwise && choice.cases.equals(cases);
    return unchanged ? &choice : make<Switch>(value, cases, otherwise);
  }

  const Stmt* replace(const Labelled& labelled) {
    const Stmt* result = descend(labelled);
    state.join(takeExit(labelled.label));
    return result;
  }

  const Stmt* replace(const Loop& loop) {
    const auto rehearse = [&](const Ranges& head) {
      const llvm::SaveAndRestore<bool> quietly(rehearsing, true);
      state = head;
      translate(loop.body);
      return std::move(state);
    };
    if (heightOf(loop) > mostNested) {
      state = Ranges(&context);
    } else if (usage->runsFunctions(&loop)) {
      state.forgetShared();
    }
    const llvm::SaveAndRestore<const LoopRanges*> inside(innermost, nullptr);
    // What a rehearsal sends to a label rests on a guess.
    auto outerExits = std::exchange(exits, decltype(exits)());
    const LoopRanges ranges(loop, state, rehearse);
    exits = std::move(outerExits);
    innermost = &ranges;
    state = ranges.head();
    const Stmt* result = descend(loop);
    state = takeExit(loop.label);
    return result;
  }

  void leave(const Break& jump) { jumpTo(jump.label); }
  void leave(const Leave& jump) { jumpTo(jump.label); }
  void leave(const Return& /*jump*/) {
    leaveFor(nullptr);
    state = Ranges();
  }
  void leave(const Trap& /*jump*/) { state = Ranges(); }

  void jumpTo(const Symbol* label) { exits[label].join(std::exchange(state, Ranges())); }
  Ranges takeExit(const Symbol* label) {
    Ranges after = std::move(exits[label]);
    exits.erase(label);
    return after;
  }

  /// C cannot change a variable that does not escape, except by calling one of our functions.
  void leave(const Call& call) {
    leaveFor(call.function);
    state.forgetShared();
  }
  void leave(const CallIndirect& /*call*/) { state.forgetShared(); }

  const Exp* replace(const Name& variable) { return known(&variable); }
  const Exp* replace(const Field& access) {
    return known(holds<Element, Call, CallIndirect>(&access) ? descend(access) : &access);
  }
  const Exp* known(const Exp* place) {
    // A literal would hide from a rehearsal that a variable counts.
    const std::optional<Cell> cell = rehearsing || is<PointerType>(place->type) ? std::nullopt : state.cellAt(place);
    const Range* range = cell ? state.lookUp(*cell) : nullptr;
    return range != nullptr && range->isConstant() ? literal(*range, place->type) : place;
  }

  const Exp* rewrite(const Cast& conversion) { return foldLiterals(*this, &conversion); }
  const Exp* rewrite(const Unary& operation) { return foldLiterals(*this, &operation); }
  const Exp* rewrite(const Binary& operation) {
    if (const auto* left = as<BoolLiteral>(operation.left); left != nullptr && isLogical(operation.op)) {
      return left->value == (operation.op == BinaryOp::And) ? operation.right : left;
    }
    if (isComparison(operation.op) && !hasEffects(&operation)) {
      if (is<AddressOf>(operation.left) && same(operation.left, operation.right)) {
        const BinaryOp op = operation.op;
        return boolean(op == BinaryOp::Equal || op == BinaryOp::LessEqual || op == BinaryOp::GreaterEqual);
      }
      if (const Range outcome = state.evaluate(&operation); outcome.isConstant()) {
        return boolean(outcome.low != 0);
      }
    }
    return foldLiterals(*this, &operation);
  }

  const Exp* literal(const Range& range, const Type* type) {
    return is<BoolType>(type) ? boolean(range.low != 0) : integer(static_cast<int64_t>(range.low), type);
  }

  /// 1 for a loop with none inside.
  unsigned heightOf(const Loop& loop) {
    if (const unsigned height = heights.lookup(loop.label)) {
      return height;
    }
    unsigned inner = 0;
    walk(loop.body, formSet<Loop>(), [&](const Node& nested) {
      inner = std::max(inner, heightOf(the<Loop>(&nested)));
      return false;
    });
    return heights[loop.label] = inner + 1;
  }

  std::optional<Usage> usage;
  std::optional<BootFacts> facts;
  RangeContext context;
  Ranges state;
  /// The state after each loop or labelled block, from the jumps to it so far.
  llvm::DenseMap<const Symbol*, Ranges> exits;
  const LoopRanges* innermost = nullptr;
  llvm::DenseMap<const Symbol*, unsigned> heights;
  /// Whether a loop's body is only being tried on a guess.
  bool rehearsing = false;
  bool booting = false;
};

} // namespace

CEU_PASS(ProveRanges, "prove-ranges",
         "Folds constants, and drops the checks and tests whose outcome the ranges of integers settle.");

} // namespace ceuc
