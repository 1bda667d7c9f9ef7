// forward-temporaries: Low -> Low
//
//   var int next;
//   next = i + 1;          ==>    i = i + 1;
//   i = next;
//
// The variable is assigned once and read once, by the very next statement, before that can change anything. A value
// with effects moves only where it becomes the whole operand. Earlier passes name many such values; without them the C
// reads better, and WebAssembly keeps the value on its stack.

#include "ceuc/languages/schedule.hpp"
#include "ceuc/pass.hpp"
#include "passes/tune/usage.hpp"

#include <llvm/ADT/DenseSet.h>
#include <optional>

namespace ceuc {
namespace {

using namespace tune;

struct ForwardTemporaries : Pass<Low> {
  using Pass::Pass;

  /// In nodes. A chain of variables must not become one huge expression.
  static constexpr int largest = 32;

  void enter(const Program& program) { usage.emplace(compilation, program, Usage::Detail::Counts); }

  const Stmt* replace(const Block& whole) {
    Stmts statements;
    // Where the latest statement is that does anything.
    const auto latest = [&] {
      return llvm::find_if(llvm::reverse(statements), [](const Stmt* s) { return !is<Var>(s); });
    };
    for (const Stmt* given : whole.statements) {
      const Stmt* statement = holds<Block>(given) ? translate(given) : given;
      while (!is<Var>(statement) && latest() != statements.rend()) {
        const Stmt* merged = forward(as<Assign>(*latest()), statement);
        if (merged == nullptr) {
          break;
        }
        statements.erase(std::prev(latest().base()));
        statement = merged;
      }
      statements.push_back(statement);
    }
    llvm::erase_if(statements,
                   [&](const Stmt* statement) { return is<Var>(statement) && gone.contains(declaredBy(statement)); });
    return whole.statements.equals(statements) ? &whole : block(statements);
  }

  /// The user with the stored value in it, or null.
  const Stmt* forward(const Assign* store, const Stmt* user) {
    const Symbol* variable = store != nullptr ? variableOf(store->target) : nullptr;
    if (variable == nullptr || !usage->isPrivateLocal(variable) || (*usage)[variable].reads != 1 ||
        (*usage)[variable].writes != 1 || !is<NumberType, BoolType, PointerType>(variable->type) ||
        !same(variable->type, store->value->type) || holds<NativeType>(store->value) || isLarge(store->value)) {
      return nullptr;
    }
    pending = store;
    const Stmt* merged = substitute(user);
    pending = nullptr;
    if (merged == user) {
      return nullptr;
    }
    gone.insert(variable);
    count("variables");
    return merged;
  }

  static bool isLarge(const Exp* value) {
    int room = largest;
    walk(value, [&](const Node& /*node*/) { return --room >= 0; });
    return room < 0;
  }

  const Stmt* substitute(const Stmt* user) {
    if (const auto* choice = as<If>(user)) {
      return substituteIn(*choice, &If::test);
    }
    if (const auto* leave = as<Return>(user); leave != nullptr && leave->value != nullptr) {
      return substituteIn(*leave, &Return::value);
    }
    if (const auto* evaluate = as<Evaluate>(user)) {
      return substituteIn(*evaluate, &Evaluate::call);
    }
    const auto* store = as<Assign>(user);
    if (store != nullptr && is<Name>(store->target)) {
      return substituteIn(*store, &Assign::value);
    }
    return is<Assign, EmitOutput>(user) && !hasEffects(user) && !hasEffects(pending) ? descend(*user) : user;
  }

  template <class F> const Stmt* substituteIn(const F& user, const Exp* F::*operand) {
    const Exp* value = user.*operand;
    const bool callsLast = is<Call>(value) && llvm::none_of(the<Call>(value).arguments, hasEffects);
    const bool isWhole = is<Name>(value) || (is<Unary>(value) && is<Name>(the<Unary>(value).operand));
    if (!isWhole && (hasEffects(pending) || (hasEffects(value) && !callsLast))) {
      return &user;
    }
    const Exp* result = translate(value);
    return result == value ? &user : with(user, operand, result);
  }

  const Exp* replace(const Name& variable) {
    return pending != nullptr && variable.symbol == variableOf(pending->target) ? pending->value : &variable;
  }
  const Exp* rewrite(const Unary& operation) {
    return pending != nullptr && operation.op == UnaryOp::Not && operation.operand == pending->value
               ? negate(operation.operand)
               : &operation;
  }

  std::optional<Usage> usage;
  const Assign* pending = nullptr;
  llvm::DenseSet<const Symbol*> gone;
};

} // namespace

CEU_PASS(ForwardTemporaries, "forward-temporaries",
         "Puts the value of a variable that is used once, at once, in place of that use.");

} // namespace ceuc
