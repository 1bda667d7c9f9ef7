// A pass, as the registry and the pipeline know it.
#pragma once

namespace ceuc {

struct Compilation;
struct Language;
struct Program;

struct PassInfo {
  const char* name;
  const char* summary;
  const Language* from;
  const Language* to;
  /// Gives the very same tree if it changes nothing.
  const Program* (*run)(Compilation&, const Program&);
};

} // namespace ceuc
