#include "passes/schedule/split/machine.hpp"

namespace ceuc::schedule {

Machine::Machine(Builder& target, Symbol* owner) : builder(target), process(owner) {
  if (process != nullptr) {
    pointer = builder.pointerTo(builder.make<InstanceType>(process));
  }
}

Symbol* Machine::newFunction(const llvm::Twine& name, const Type* result) {
  return process != nullptr ? freshFunction(builder, process->name + "_" + name, result)
                            : freshFunction(builder, name, result);
}

Symbol* Machine::newCell(const llvm::Twine& name, const Type* type) {
  Symbol* variable = builder.freshVariable(name, type != nullptr ? type : builder.make<TrailType>());
  cells.push_back(builder.declare(variable));
  return variable;
}

Routine& Machine::begin(Symbol* function) {
  Routine& routine = routines.emplace_back();
  routine.name = function;
  routine.parameters.push_back(pointer != nullptr ? builder.freshVariable("self", pointer) : nullptr);
  routine.frame = pointer != nullptr ? builder.name(routine.parameters.front()) : nullptr;
  routine.loc = builder.here;
  cursor = {&routine, &routine.body};
  return routine;
}

void Machine::define(Symbol* function, llvm::function_ref<void()> write) {
  const Cursor outer = cursor;
  begin(function);
  write();
  cursor = outer;
}

const Exp* Machine::cellOf(const Exp* instance, Symbol* variable) const {
  return instance != nullptr ? builder.make<InstanceVar>(instance, variable) : builder.name(variable);
}

const Stmt* Machine::call(Symbol* function) const { return builder.make<Evaluate>(callIn(builder, function, frame())); }

const Stmt* Machine::returnUnlessActive(Symbol* trail) const {
  return builder.ifThen(builder.negate(builder.make<IsActive>(cell(trail))), {builder.make<Return>()});
}

void Machine::appendFunctions(Stmts& declarations) const {
  for (const Routine& routine : routines) {
    const At at(builder, routine.loc);
    declarations.push_back(defineFunction(builder, routine.name, routine.parameters,
                                          {builder.splice(routine.locals), builder.splice(routine.body)}));
  }
}

} // namespace ceuc::schedule
