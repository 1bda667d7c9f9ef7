// The functions that broadcast to a list of waiters.
#pragma once

#include "ceuc/prelude.hpp"
#include "passes/schedule/trails.hpp"

namespace ceuc::schedule {

/// What the channels of a program share.
struct Lists {
  explicit Lists(Rewriter& owner) : pass(owner), prelude(owner, "waiters") {}

  /// A call of a prelude routine.
  const Stmt* call(llvm::StringRef routine, List<Exp> arguments) {
    return pass.make<Evaluate>(prelude.call(routine, arguments));
  }
  /// The type of a list, which points to its first waiter.
  const Type* type() { return pass.pointerTo(prelude.type("Waiter")); }
  /// Declares an empty list.
  const Stmt* declareEmpty(Symbol* list) {
    return pass.splice({pass.declare(list), pass.assign(list, pass.null(type()))});
  }
  /// The list of those that have been joined to the broadcast that is being claimed.
  const Exp* joined();

  Rewriter& pass;
  Prelude prelude;
  llvm::DenseMap<const Symbol*, const Function*> functions;
  /// The `Waiter` beside each trail that can be in a list.
  llvm::DenseMap<const Symbol*, Symbol*> waiters;
  Stmts declarations;

private:
  Symbol* joinedList = nullptr;
};

/// Some events whose lists may be confused, and all the awaits for them. A waiter's rank says which it is at. Each
/// function is written when it is first asked for; a list is passed by its address.
class Channel {
public:
  Channel(Lists& shared, llvm::StringRef spelling, const Type* event) : lists(shared), name(spelling), type(event) {}

  /// `(list, values)`: a whole broadcast.
  Symbol* emit();
  /// `(batch, list)`: moves the waiters whose guards hold into the batch.
  Symbol* claim();
  /// `(batch, list, values)`: claims into an empty batch, runs the toggles, and leaves the rest in wake order.
  Symbol* gather();
  /// `(batch, values)`: wakes those in the batch, until it is empty.
  Symbol* run();

  std::vector<const Wait*> waits;
  /// The channel of the waiters that toggles may join, if that is another.
  Channel* joins = nullptr;

private:
  using Select = llvm::function_ref<const Stmt*(const Wait& wait, const Exp* frame, List<Exp> values)>;

  /// `(waiter, values)`: calls the function that follows the waiter's await.
  Symbol* wake();
  /// A function of a waiter, and of the values if `takesValues`, with a case for each await that `select` gives one
  /// for.
  Symbol* dispatch(llvm::StringRef verb, bool takesValues, const Exp* otherwise, Select select);
  const Stmt* runToggles(const Exp* batch, const Exp* list, List<Exp> values);
  /// Runs `body` for each `waiter` of a list. It may take that one out.
  const Stmt* forEachIn(const Exp* list, Symbol* waiter, const Stmt* body);
  Symbol* define(llvm::StringRef verb, llvm::ArrayRef<Symbol*> first, llvm::ArrayRef<Symbol*> values, List<Stmt> body,
                 const Type* result = nullptr);
  Symbol* listParameter(llvm::StringRef spelling);
  bool hasGuards() const;
  bool hasToggles() const;

  Lists& lists;
  llvm::StringRef name;
  const Type* type;
  Symbol* emitFunction = nullptr;
  Symbol* claimFunction = nullptr;
  Symbol* gatherFunction = nullptr;
  Symbol* runFunction = nullptr;
  Symbol* wakeFunction = nullptr;
};

} // namespace ceuc::schedule
