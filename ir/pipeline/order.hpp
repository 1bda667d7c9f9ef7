// Puts the passes of a compilation in order.
#pragma once

#include "ceuc/registry.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc {

using PassList = std::vector<const RegisteredPass*>;

/// Tells the core's languages from those that plugins derive from them.
class CoreLanguages {
public:
  explicit CoreLanguages(const Registry& registry);
  /// The language itself, or its nearest ancestor that a core pass takes or gives.
  const Language* baseOf(const Language* language) const;
  /// What the parser writes.
  const Language* first() const { return surface; }

private:
  llvm::DenseSet<const Language*> core;
  const Language* surface = nullptr;
};

/// The core passes, with plugins' passes placed among them and the command line's edits made. Conditions, `-O0` and
/// the backend are not yet applied.
llvm::Expected<PassList> orderPasses(const Compilation& compilation, const CoreLanguages& core);

/// Refuses an unknown name, and suggests a near one.
llvm::Expected<const RegisteredPass*> lookUpPass(const Registry& registry, llvm::StringRef name);

} // namespace ceuc
