// The parts of `ceuc`, a line each. A part registers itself just as a plugin does.
#include "driver/builtins.hpp"

#define PART(function)                                                                                                 \
  void function(Registry&);                                                                                            \
  function(registry)

namespace ceuc {

void addBuiltins(Registry& registry) {
  PART(addCorePasses);
  PART(addCoreOptions);
  PART(addListings);
  PART(addNewPass);
  PART(addDiagnosticOptions);
  // end of front

  PART(addPrelude);
  // end of data

  PART(addCBackend);
  // end of cback

  PART(addWasmBackend);
  PART(addExplorer);
  // end of wasm

  PART(addInterpreter);
  PART(addCheckPasses);
  PART(addCompare);
  PART(addExercise);
  PART(addGrade);
  // end of interp

  PART(addMemoryReport);
  // end of sched

  PART(addFuzz);
  PART(addReduce);
  // end of inst

  PART(addExtensions);
  // end of types
}

} // namespace ceuc
