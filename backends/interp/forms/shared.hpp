// What the meanings in one file need of those in another.
#pragma once

#include "backends/interp/interpreter.hpp"
#include "ceuc/forms/trails.hpp"

namespace ceuc::interp {

/// Ends a jump to `label`, and lets any other pass.
inline Flow landAt(const Symbol* label, Flow flow) { return flow == Flow{Flow::Leave, label} ? Flow{} : flow; }

// common.cpp
/// Runs the statements of a body, in the region around it. A `complaint` is the runtime error for reaching its end.
Routine runToTheEnd(Interpreter& machine, const Stmt* body, const Node& owner, const char* complaint);
void assignFrom(Interpreter& machine, const Exp* target, const Exp* source);

// values.cpp
/// Stores the value of `source`, but for the fields that a constructor leaves as they are.
void storeConstructed(Interpreter& machine, Location target, Value value, const Exp* source);

// vectors.cpp
Address elementInRoom(Interpreter& machine, const Index& index);

// events.cpp
int64_t microsecondsOf(Interpreter& machine, const Duration& duration);

// guards.cpp
/// Gives the event whose waiters are to be forgotten, or zero.
EventId lookAfter(Interpreter& machine, const EventUpkeep& upkeep);

// codes.cpp
/// The instance that a handle refers to, or null if it is not set.
Activation* instanceOf(Interpreter& machine, Value handle);
/// The same, for a handle that must be set. Null stops the run.
Activation* liveInstance(Interpreter& machine, const Exp* handle);

// processes.cpp
/// The live instance that an alias, or an option of one, names. Null if there is none.
Activation* processNamedBy(Interpreter& machine, const Exp* handle);
/// The storage of the instance that has a field at this address.
Address ownerOfField(Interpreter& machine, Address field);

// native.cpp
/// Prints as `_printf` does, with the values that `next` gives; its argument says whether a real is wanted.
Value printWith(Interpreter& machine, Address format, llvm::function_ref<Value(bool)> next);

// flat.cpp
/// If the tree has begun to rely on WebAssembly's addresses, gives the machine a memory of that kind.
void setUpLinearMemory(Interpreter& machine);
/// The natives that stand for `HeapStart`, `GrowMemory` and an imported `printf` until `import-natives`.
std::optional<Value> callIntrinsic(Interpreter& machine, llvm::StringRef name, List<Exp> arguments);

// calls.cpp
/// Evaluates the arguments, chooses the variant, and gives its activation with the parameters bound. Null on an error.
ActivationRef prepareCall(Interpreter& machine, const Symbol* name, List<Exp> arguments, Dispatch dispatch,
                          const Exp* receiver);
/// Runs a `Function` or an `OutputBody` on some values, of which it may take only the first. Gives a number's result.
Value callWith(Interpreter& machine, Declarations::Found callee, const Payload& values);
/// Evaluates what an `escape` or a `return` gives as the result of the running code or function.
void setResult(Interpreter& machine, const Type* type, const Exp* value);

} // namespace ceuc::interp
