// For the passes that put statements after the declaration of a variable.
#pragma once

#include "ceuc/forms/trails.hpp"
#include "ceuc/rewriter.hpp"

namespace ceuc::data {

/// Translates a process but not its fields, which are `Var`s that no statement may follow.
inline const Stmt* descendPastFields(Rewriter& pass, const Process& process) {
  Process result = process;
  result.body = pass.translate(process.body);
  result.epilogue = pass.translate(process.epilogue);
  return result.body == process.body && result.epilogue == process.epilogue ? &process : pass.remake(result);
}

} // namespace ceuc::data
