// Gives a form its meaning, so that the interpreter can run it and `--check-passes` can judge the pass that removes it.
//
//   Routine runWhile(Machine& machine, const While& loop) {
//     while (machine.test(loop.test)) {
//       co_await machine.turn(loop, loop.body);
//     }
//   }
//   registry.hooks<Meanings>().statement<runWhile>();
#pragma once

#include "ceuc/forms/common.hpp"
#include "ceuc/routine.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/Twine.h>

#include <bit>
#include <vector>

namespace ceuc {
class Registry;
}

namespace ceuc::interp {

/// A location in the interpreter's memory. Zero is null.
using Address = uint64_t;

/// A value, which its type says how to read. An integer is extended to 64 bits as its sign asks, and any real is a
/// `double`. A pointer or an alias is an `Address`. A value of a `data`, an option or a vector is the address of a
/// location that holds it, so store it before that changes. A value of a plugin's type is any 64 bits.
struct Value {
  uint64_t bits = 0;

  static Value ofInteger(int64_t integer) { return {static_cast<uint64_t>(integer)}; }
  static Value ofReal(double real) { return {std::bit_cast<uint64_t>(real)}; }
  static Value ofBool(bool truth) { return {truth ? 1U : 0U}; }

  int64_t integer() const { return static_cast<int64_t>(bits); }
  double real() const { return std::bit_cast<double>(bits); }
  bool truth() const { return bits != 0; }
};

/// A location, and the type of what it holds.
struct Location {
  Address address = 0;
  const Type* type = nullptr;
};

/// What a meaning may ask of the interpreter. After a runtime error every value is zero, nothing has an effect, and
/// the next `co_await` is the last; so a meaning need not look for one.
class Machine {
public:
  virtual Value evaluate(const Exp* exp) = 0;
  bool test(const Exp* exp) { return evaluate(exp).truth(); }
  /// The location that an expression names. Any other expression is evaluated into a temporary.
  virtual Address locate(const Exp* exp) = 0;
  /// As a `Cast` does.
  virtual Value convert(Value value, const Type* from, const Type* to) = 0;
  /// As a `Binary` does, on two values of one type.
  virtual Value apply(Value left, BinaryOp op, Value right, const Type* type) = 0;

  virtual Value load(Address address, const Type* type) = 0;
  /// Copies, as an assignment does.
  virtual void store(Address address, const Type* type, Value value) = 0;
  /// Gives a value to one of a statement's targets: it converts, into an option too, and a `Wildcard` drops it.
  virtual void assign(const Exp* target, Value value, const Type* type) = 0;
  /// Leaves an option not set.
  virtual void unset(const Exp* option) = 0;

  /// Starts a variable afresh, with its type's default, as a `Var` does.
  virtual Address declare(const Symbol* variable, const Type* type) = 0;
  /// The location of a variable that is in scope. Any symbol can be declared, so a loop may keep state in its label.
  virtual Address variable(const Symbol* variable) = 0;
  /// A location with its type's default, which lasts until this instance or call asks again for the same node.
  virtual Address temporary(const Node& owner, const Type* type) = 0;

  /// A field of the `data` value at an address, by its place: inherited fields come first.
  virtual Location field(Address address, const Type* data, size_t index) = 0;
  virtual uint64_t length(Address vector) = 0;
  /// An index past the length is a runtime error. `type` is the vector's.
  virtual Address element(Address vector, const Type* type, uint64_t index) = 0;

  virtual Routine run(const Stmt* statement) = 0;
  /// One iteration of a form that `Repeats`. It counts against a `LoopBound`, `continue` ends it, and in an `async`
  /// the slice ends with it. `break` needs no help: it ends the loop's whole routine.
  virtual Routine turn(const Stmt& loop, const Stmt* body) = 0;
  /// The same, where an iteration is a coroutine of the loop's own, and `rest` is one that `continue` does not skip.
  virtual Routine turn(const Stmt& loop, Routine body, Routine rest = {}) = 0;
  /// Runs a coroutine as a scope: what it spawns and finalizes ends with it, and `leave(label)` ends it early.
  virtual Routine region(const Symbol* label, Routine body) = 0;
  /// As `break` does, for a loop, a `do` or a region. It does not come back.
  virtual Routine leave(const Symbol* label) = 0;
  /// The node whose `Def` binds a symbol: for a label, its loop.
  virtual const Node* binderOf(const Symbol* symbol) = 0;

  /// For the hooks of other plugins.
  virtual const Registry& registry() const = 0;

  /// Stops the program with a runtime error, at the line of a node.
  virtual void trap(const Node& where, const llvm::Twine& message) = 0;

protected:
  ~Machine() = default;
};

/// Receives the elements of a piece of a `Concatenation`, each with its type, and says whether to go on.
using ElementSink = llvm::function_ref<bool(Value, const Type*)>;

/// How a statement that cannot halt has ended: normally, or by a jump that is still on its way.
struct Flow {
  enum Kind : uint8_t { Next, Leave, Continue, Return, Stop };
  Kind kind = Next;
  const Symbol* label = nullptr;

  bool operator==(const Flow&) const = default;
};

/// One thing that a form means. Only one of the functions is set.
struct Meaning {
  const Form* form = nullptr;
  Routine (*statement)(Machine&, const Node&) = nullptr;
  Flow (*instant)(Machine&, const Node&) = nullptr;
  Value (*value)(Machine&, const Node&) = nullptr;
  Address (*location)(Machine&, const Node&) = nullptr;
  void (*elements)(Machine&, const Node&, ElementSink) = nullptr;
};

namespace detail {
template <auto Function> struct Adapter;
template <class Result, class M, class F, class... More, Result (*Function)(M&, const F&, More...)>
struct Adapter<Function> {
  static constexpr const Form* form = &F::info;
  static Result call(Machine& machine, const Node& node, More... more) {
    return Function(static_cast<M&>(machine), static_cast<const F&>(node), more...);
  }
};
} // namespace detail

/// The interpreter's table of hooks. Each function takes the machine and a node, whose form it is the meaning of.
class Meanings {
public:
  static constexpr const char* key = "interp.meanings";

  /// `Routine f(Machine&, const F&)`: a statement.
  template <auto Function> void statement() { add<Function>(&Meaning::statement); }
  /// `Flow f(Machine&, const F&)`: a statement that never halts. One that has statements inside needs `statement`.
  template <auto Function> void instant() { add<Function>(&Meaning::instant); }
  /// `Value f(Machine&, const F&)`: an expression.
  template <auto Function> void value() { add<Function>(&Meaning::value); }
  /// `Address f(Machine&, const F&)`: an expression that names a location.
  template <auto Function> void location() { add<Function>(&Meaning::location); }
  /// `void f(Machine&, const F&, ElementSink)`: an expression that stands where a vector literal may.
  template <auto Function> void elements() { add<Function>(&Meaning::elements); }

  llvm::ArrayRef<Meaning> all() const { return meanings; }

private:
  template <auto Function, class Slot> void add(Slot Meaning::*slot) {
    meanings.push_back({detail::Adapter<Function>::form});
    meanings.back().*slot = &detail::Adapter<Function>::call;
  }

  std::vector<Meaning> meanings;
};

} // namespace ceuc::interp
