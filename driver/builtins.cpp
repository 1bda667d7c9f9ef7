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

  PART(addPrelude);

  PART(addCBackend);

  PART(addWasmBackend);
  PART(addExplorer);

  PART(addInterpreter);
  PART(addCheckPasses);
  PART(addCompare);
  PART(addExercise);
  PART(addGrade);

  PART(addMemoryReport);

  PART(addFuzz);
  PART(addReduce);

  PART(addExtensions);
}

} // namespace ceuc
