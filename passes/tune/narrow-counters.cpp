// narrow-counters: NoDefaults -> NoDefaults
//
//   var int i; i = 0;                             var u8 i; i = 0;
//   loop do                                       loop do
//       if i >= 3 then break; end                     if i >= 3 then break; end
//       await E;                           ==>        await E;
//       var int next = i + 1;                         var int next = i + 1;
//       if next < i then trap ...; end
//       i = next;                                     i = next;
//   end                                           end
//
// If nothing but its loop can assign a control variable, the limit guard still holds at the step, which then cannot
// overflow. prove-ranges finds that in other loops, but comes too late for one that awaits: by then the guard and the
// step are in different functions. Such a variable also takes RAM, so with small literal ends it becomes a byte.

#include "ceuc/languages/desugar.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>

#include <optional>

namespace ceuc {
namespace {

struct NarrowCounters : Pass<NoDefaults> {
  using Pass::Pass;

  /// What lower-numeric-loops writes for a rising loop with a literal step.
  struct Counted {
    Symbol* variable;
    const Exp* first;
    const Binary* guard;
    int64_t step;
  };

  const Stmt* replace(const Program& program) {
    llvm::SmallVector<std::pair<const Loop*, Counted>> candidates;
    walk(&program, formSet<Block>(), [&](const Node& node) {
      const List<Stmt> statements = the<Block>(&node).statements;
      if (const auto* loop = statements.size() >= 2 ? as<Loop>(statements.back()) : nullptr) {
        if (const std::optional<Counted> counted = match(as<Assign>(statements.drop_back().back()), *loop)) {
          candidates.emplace_back(loop, *counted);
        }
      }
      return holds<Loop>(&node) && holdsTrait(&node, Yields);
    });
    if (candidates.empty()) {
      return &program;
    }
    countStores(program);
    for (const auto& [loop, counted] : candidates) {
      if (stores.lookup(counted.variable) == 2) {
        decide(*loop, counted);
      }
    }
    return descend(program);
  }

  static std::optional<Counted> match(const Assign* start, const Loop& loop) {
    const List<Stmt> body = statementsOf(loop.body);
    if (start == nullptr || !is<Name>(start->target) || body.size() < 4 || !holdsTrait(&loop, Yields)) {
      return std::nullopt;
    }
    const List<Stmt> last = body.take_back(3);
    const auto* guard = is<If>(body[0]) ? as<Binary>(the<If>(body[0]).test) : nullptr;
    const auto* sum = is<Assign>(last[0]) ? as<Binary>(the<Assign>(last[0]).value) : nullptr;
    const auto* check = is<If>(last[1]) ? as<Binary>(the<If>(last[1]).test) : nullptr;
    const auto* store = as<Assign>(last[2]);
    if (guard == nullptr || sum == nullptr || check == nullptr || store == nullptr) {
      return std::nullopt;
    }
    const List<Stmt> exit = statementsOf(the<If>(body[0]).then);
    const Exp* variable = start->target;
    const Exp* next = the<Assign>(last[0]).target;
    const bool guards = same(guard->left, variable) &&
                        (guard->op == BinaryOp::GreaterEqual || guard->op == BinaryOp::Greater) && exit.size() == 1 &&
                        is<Break>(exit[0]);
    const bool steps = sum->op == BinaryOp::Add && same(sum->left, variable) && is<IntLiteral>(sum->right) &&
                       same(store->target, variable) && same(store->value, next) && same(next->type, variable->type);
    const bool checks = check->op == BinaryOp::Less && same(check->left, next) && same(check->right, variable) &&
                        the<If>(last[1]).otherwise == nullptr;
    if (!guards || !steps || !checks || the<IntLiteral>(sum->right).value <= 0) {
      return std::nullopt;
    }
    return Counted{the<Name>(variable).symbol, start->value, guard, the<IntLiteral>(sum->right).value};
  }

  /// Any use other than as a number counts as many stores.
  void countStores(const Program& program) {
    walk(&program, [&](const Node& node) {
      if (is<Parameter, PublicField, Do, Async, Thread, Interrupt>(&node)) {
        forEachSymbol(node, [&](const Symbol* symbol, Shape /*shape*/) { stores[symbol] += 3; });
      }
      const auto* store = as<Assign>(&node);
      const bool onlyReads =
          is<Binary, Unary, Cast, Index, Escape, Trap, Emit, CallCode, Duration, VectorLiteral, Construct>(&node);
      forEachChild(node, [&](const Node& child) {
        const bool isArgument = is<EmitOutput>(&node) && the<EmitOutput>(&node).targets.empty();
        if (is<Name>(&child) && !onlyReads && !isArgument && (store == nullptr || &child == store->target)) {
          stores[the<Name>(&child).symbol] += store != nullptr ? 1 : 3;
        }
      });
      return node.form->sort != Sort::Type;
    });
  }

  void decide(const Loop& loop, const Counted& counted) {
    const Number number = the<NumberType>(counted.variable->type).number;
    const auto* limit = as<IntLiteral>(counted.guard->right);
    const bool open = counted.guard->op == BinaryOp::GreaterEqual;
    if (limit == nullptr) {
      if (open && counted.step == 1) {
        safe.insert(loop.label);
      }
      return;
    }
    const int64_t most = llvm::maxIntN(leastBitsOf(number)) - counted.step;
    if (limit->value < 0 || limit->value > most) {
      return;
    }
    safe.insert(loop.label);
    const auto* first = as<IntLiteral>(counted.first);
    if (first != nullptr && first->value >= 0 && first->value <= UINT8_MAX &&
        limit->value + counted.step <= UINT8_MAX && bitsOf(number) > 8) {
      Symbol* byte = bytes[counted.variable] =
          symbol(counted.variable->name, SymbolKind::Variable, numberType(Number::U8));
      byte->generated = counted.variable->generated;
      byte->loc = counted.variable->loc;
    }
  }

  const Stmt* rewrite(const Loop& loop) {
    if (!safe.contains(loop.label)) {
      return &loop;
    }
    count("checks");
    const List<Stmt> body = statementsOf(loop.body);
    return with(loop, &Loop::body, block({splice(body.drop_back(2)), body.back()}));
  }

  const Stmt* rewrite(const Var& var) { return bytes.count(var.name) != 0 ? declare(bytes[var.name]) : &var; }
  const Exp* rewrite(const Name& variable) {
    Symbol* byte = bytes.lookup(variable.symbol);
    return byte != nullptr ? static_cast<const Exp*>(make<Cast>(name(byte), variable.type, true)) : &variable;
  }
  const Stmt* rewrite(const Assign& store) {
    Symbol* byte = is<Name>(original(store).target) ? bytes.lookup(the<Name>(original(store).target).symbol) : nullptr;
    return byte != nullptr ? assign(byte, make<Cast>(store.value, byte->type, true)) : &store;
  }

  llvm::DenseMap<const Symbol*, unsigned> stores;
  /// The labels of the loops whose step cannot overflow.
  llvm::DenseSet<const Symbol*> safe;
  llvm::DenseMap<const Symbol*, Symbol*> bytes;
};

} // namespace

CEU_PASS(NarrowCounters, "narrow-counters",
         "Drops the overflow check of a loop that awaits, and keeps a small counter in a byte.");

} // namespace ceuc
