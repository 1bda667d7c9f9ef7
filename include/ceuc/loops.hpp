// For plugins that add loops: what can be iterated, and the core loop that a new one becomes.
//
// A source is an interval of positions, and perhaps something that they index. Any plugin's loop runs over the sources
// that any other registers, as well as over vectors, vector literals and strings.
#pragma once

#include "ceuc/meaning.hpp"
#include "ceuc/rewriter.hpp"
#include "ceuc/typing.hpp"

#include <functional>
#include <vector>

namespace ceuc {

/// The positions of a source, as expressions that keep their values while the loop runs. Both ends have one type.
struct Interval {
  const Exp* first = nullptr;
  const Exp* limit = nullptr;
  bool inclusive = false;
  /// The vector or the pointer that a position indexes. Null if the positions are the elements.
  const Exp* elements = nullptr;
  /// Whether the size has a constant limit, which satisfies the tight-loop check.
  bool bounded = false;
};

/// A source that the interpreter has opened.
struct Sequence {
  bool empty = true;
  /// Turns count from 0.
  uint64_t lastTurn = 0;
  /// Of the elements.
  const Type* type = nullptr;
  std::function<interp::Value(uint64_t turn)> element{};

  bool reaches(uint64_t turn) const { return !empty && turn <= lastTurn; }
};

/// One kind of source. Each function takes a typed expression.
struct Iterable {
  bool (*covers)(const Exp& source);
  const Type* (*elementType)(Builder& builder, const Exp& source);
  /// Adds to `before` what reads the source, once.
  Interval (*lower)(Rewriter& pass, const Exp& source, Stmts& before);
  Sequence (*open)(interp::Machine& machine, const Exp& source);
};

/// `registry.hooks<Iterables>().kinds.push_back(...)`
struct Iterables {
  static constexpr const char* key = "iterables";
  std::vector<Iterable> kinds;
};

struct TypedSource {
  const Exp* source;
  const Type* element;
};
/// `hint` is the type that the loop wants of the elements, or null. What cannot be iterated is an error.
TypedSource typeSource(Typer& typer, const Exp* tree, const Type* hint);
Interval lowerSource(Rewriter& pass, const Exp* source, Stmts& before);
/// `machine` must outlive the sequence.
Sequence openSource(interp::Machine& machine, const Exp* source);
/// The integers of a type from `first` to `last`, both included.
Sequence integersFrom(interp::Value first, interp::Value last, const Type* type);

/// A constant itself, or else a new variable that `before` gives its value.
const Exp* readOnce(Builder& builder, const Exp* value, llvm::StringRef name, Stmts& before);
/// A location that stays the same one, as `before` reads its indices and pointers. A value is copied to a variable.
const Exp* pinned(Builder& builder, const Exp* location, Stmts& before);
/// An operator on two values of one type, which the result has too unless it compares them.
const Exp* calculate(Builder& builder, const Exp* left, BinaryOp op, const Exp* right);
/// Writes out a conversion that `Typer::converts` has allowed.
const Exp* converted(Builder& builder, const Exp* value, const Type* to);
/// Declares a variable, with a copy of a value of its type.
const Stmt* define(Builder& builder, Symbol* variable, const Exp* value);

/// Steps through an interval.
struct Stepper {
  Stepper(Builder& builder, const Interval& interval, Stmts& before);

  Symbol* position;
  const Exp* more;
  const Exp* element;
  Stmts advance;
};
const Exp* elementAt(Builder& builder, const Interval& interval, const Exp* position);

///   do
///       BEFORE
///       loop do
///           if not TEST then break; end       // or after the body, if `testsLast`
///           do/next  START  BODY  end         // `continue` leaves this block
///           STEPS
///       end
///   end
struct LoopPlan {
  Symbol* label = nullptr;
  Stmts before{};
  /// Null if there is none.
  const Exp* test = nullptr;
  bool testsLast = false;
  Stmts start{};
  const Stmt* body = nullptr;
  Stmts steps{};
  /// That of a `LoopBound` around the loop, which counts only the iterations that pass the test.
  const Exp* bound = nullptr;
  Turns turns = Turns::Unknown;
};
const Stmt* buildLoop(Builder& builder, const LoopPlan& plan);

} // namespace ceuc
