// What `ceuc compare` measures of one program under one set of flags.
#pragma once

#include "ceuc/behaviour.hpp"

#include <optional>
#include <string>

namespace ceuc {

struct Measurement {
  /// Why the program could not be compiled, if it could not.
  std::string problem;
  /// Of the last tree before a backend's own passes.
  Behaviour behaviour;
  /// Of the WebAssembly module, which a program with C has none of.
  std::optional<uint64_t> codeBytes;
  /// Of the program's globals, with 32-bit pointers.
  std::optional<uint64_t> ramBytes;
};

Measurement measure(const Invocation& flags, llvm::StringRef path, const std::string& text,
                    const RunSettings& settings);

} // namespace ceuc
