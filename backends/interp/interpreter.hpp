// The machine that the meanings in `forms/` are written for. See docs/interpreter.md.
#pragma once

#include "backends/interp/declarations.hpp"
#include "backends/interp/memory.hpp"
#include "backends/interp/trails.hpp"
#include "ceuc/compilation.hpp"

#include <deque>

namespace ceuc::interp {

class Host;

class Interpreter final : public Machine {
public:
  Interpreter(const Compilation& compilation, const Program& tree, Host& world);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter() { closing = true; }

  // Statements and expressions: interpreter.cpp.
  Value evaluate(const Exp* exp) override;
  Address locate(const Exp* exp) override;
  Routine run(const Stmt* statement) override;
  Routine turn(const Stmt& loop, const Stmt* body) override;
  Routine turn(const Stmt& loop, Routine body, Routine rest = {}) override;
  Routine region(const Symbol* label, Routine body) override { return trails.region({label}, std::move(body)); }
  Routine leave(const Symbol* label) override { return follow({Flow::Leave, label}); }
  const Node* binderOf(const Symbol* symbol) override;
  const Registry& registry() const override { return plugins; }
  void trap(const Node& where, const llvm::Twine& message) override { stop.end(Ending::Trap, message, where.loc); }
  /// Whether a statement can run to its end on the machine's stack: it cannot halt, and leaves nothing to sweep.
  bool isInstant(const Stmt* statement) const { return !statement->forms().intersects(halting); }
  /// Runs such a statement.
  Flow perform(const Stmt* statement);
  /// `run`, which does nothing until it is awaited.
  Routine later(const Stmt* statement);
  /// Takes the jump that an instant statement has ended in, if any.
  Routine follow(Flow flow);
  /// Runs the body of a call to its end, or to a jump to `label`.
  void invoke(Activation& callee, const Stmt* body, Flow exit);
  /// The meaning of a plugin's piece of a `Concatenation`, or null.
  auto elementsOf(const Exp* piece) const { return meaningOf(piece).elements; }

  // Values: storage.cpp.
  Value convert(Value value, const Type* from, const Type* to) override;
  Value apply(Value left, BinaryOp op, Value right, const Type* type) override;
  Value load(Address address, const Type* type) override;
  void store(Address address, const Type* type, Value value) override { storeAs(address, type, value, type); }
  void assign(const Exp* target, Value value, const Type* type) override;
  void unset(const Exp* option) override;
  Location field(Address address, const Type* data, size_t index) override;
  /// Converts as a statement's target does.
  void storeAs(Address address, const Type* type, Value value, const Type* from);
  /// Evaluates a source of any kind into a location that holds its type's default.
  void fill(Address address, const Type* type, const Exp* source);
  /// Gives the default to a location that holds nothing yet.
  void initialise(Address address, const Layout& layout);
  void copy(Address to, const Layout& layout, Address from);
  /// Gives back what a value holds on the heap.
  void destroy(Address address, const Layout& layout);
  /// A value that no later store changes. If it needs room, `slot` gets it.
  Value keep(Slot& slot, Value value, const Type* type);
  /// Gives a slot room for a type, if it has none, and the type's default.
  Address reset(Slot& slot, const Type* type, bool initialised = true);
  void release(Slot slot);

  // Variables: storage.cpp.
  Address declare(const Symbol* variable, const Type* type) override;
  Address variable(const Symbol* variable) override { return lookUp(variable, variable->type); }
  Address temporary(const Node& owner, const Type* type) override;
  Activation& activation() const { return *trails.current->activation(); }
  /// The nearest activation of a routine, at or around `from`, or else the program's.
  Activation& enclosing(Activation& from, const Node* routine) const;
  Slot& slotIn(Activation& holder, const Symbol* variable);
  /// A variable that has not been declared yet, such as a global of `Low`, starts as its type's default.
  Address variableIn(Activation& holder, const Symbol* variable, const Type* type);
  Address lookUp(const Symbol* variable, const Type* type);

  // Layouts: layout.cpp.
  /// As `formatOf`, but an address in a linear memory has 32 bits.
  Format storedFormat(const Type* type) const {
    return memory.isLinear() && is<PointerType, FunctionType>(type) ? Format{Format::Unsigned, 32} : formatOf(type);
  }
  const Layout& layoutOf(const Type* type);
  const Layout& layoutOfData(const Symbol* name);
  /// That of the run-time type of a `data` value.
  const Layout& dynamicLayout(Address value, const Layout& declared);
  void setTag(Address value, const Layout& layout);
  uint64_t offsetOf(const Type* owner, const Symbol* field);

  // Vectors: forms/vectors.cpp.
  uint64_t length(Address vector) override { return memory.read<VectorHeader>(vector).length; }
  Address element(Address vector, const Type* type, uint64_t index) override;
  void copyVector(Address to, const Layout& layout, Address from);
  void destroyVector(Address vector, const Layout& layout);
  void concatenate(Address vector, const Type* type, const Concatenation& pieces);

  // Events: forms/events.cpp.
  EventId eventAt(Address cell);
  EventId eventOf(const Exp* event);
  EventId eventOfInput(const Symbol* input);
  /// Makes the current trail wait for anything that may stand after `await`.
  void listen(const Exp* event);
  /// Stores the values of what woke the current trail.
  void receive(List<Exp> targets, const Exp* event);
  void receive(List<Exp> targets, const Payload& payload);
  Payload payloadOf(List<Exp> arguments);
  /// The payload takes over `storage`, which holds the value if that is an address.
  void addTo(Payload& payload, Payload::Item item, Slot storage);

  /// The declaration of a name, which must have the form.
  template <class F> const F* declaration(const Symbol* name) {
    const F* found = as<F>(declarations.find(name).node);
    if (found == nullptr) {
      stop.undefined("use of `" + name->name + "`, which is not declared");
    }
    return found;
  }
  /// What one file of meanings keeps for a whole run.
  template <class T> T& state() {
    std::shared_ptr<void>& kept = states[&T::key];
    if (!kept) {
      kept = std::make_shared<T>();
    }
    return *static_cast<T*>(kept.get());
  }

  const Program& program;
  Host& host;
  const Type* const intType;
  Stop stop;
  Memory memory{stop};
  const Declarations declarations;
  /// Whether the tree is past `split-at-awaits`: nothing in it halts, and its arithmetic keeps the rules of `Low`.
  const bool isSplit;
  /// Whether a `Var` gives no value, in place of its type's default.
  bool varsStartEmpty = false;
  /// It is being destroyed, so memory need not be given back piece by piece.
  bool closing = false;
  ActivationRef root;
  Trails trails{stop};

private:
  struct SymbolState {
    static constexpr uint64_t unknown = UINT64_MAX;
    /// The routine whose activations hold a variable.
    const Node* routine = nullptr;
    /// Of a variable, among theirs; of a field, in bytes; of an input, its event.
    uint64_t offset = unknown;
  };

  const Meaning& meaningOf(const Node* node) const { return meanings[std::min<size_t>(node->form->id, lastMeaning)]; }
  void lacksMeaning(const Node& node);
  bool runsAtOnce(const Stmt* statement) const;
  Routine runLoop(const Stmt* loop);
  bool countTurn(const Stmt& loop);
  const Layout& describe(const Type* type);
  const Layout& layoutOfRecord(const Symbol* name);
  void setUp(Address address, const Layout& layout);

  const Registry& plugins;
  /// By the id of the form. The last is empty.
  std::vector<Meaning> meanings;
  size_t lastMeaning = 0;
  FormSet halting;
  std::vector<SymbolState> symbols;
  llvm::DenseMap<const Node*, uint64_t> variableCounts;
  llvm::DenseMap<const Symbol*, const Node*> binders;
  unsigned callDepth = 0;

  std::deque<Layout> layoutStorage;
  /// By type, or by the name of a `data` or record.
  llvm::DenseMap<const void*, const Layout*> layouts;
  std::vector<const Layout*> taggedLayouts;
  llvm::SmallDenseMap<const void*, std::shared_ptr<void>, 8> states;
};

/// From `split-at-awaits` on, an emit is a call. These replace the meanings that the same forms have until then.
void addBroadcastMeanings(Meanings& meanings);

/// The meaning of a statement that only declares.
template <class F> Flow doNothing(Interpreter& /*machine*/, const F& /*node*/) { return {}; }

} // namespace ceuc::interp
