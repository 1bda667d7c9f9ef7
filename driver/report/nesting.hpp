// How deep the emits of a program can nest on the stack.
#pragma once

#include "ceuc/builder.hpp"

#include <optional>

namespace ceuc::report_memory {

/// A bound on how many emits of internal events can be under way at once. Nothing if they may be as many as the
/// instances of an unbounded pool. `program` is in the language `NoInstances`.
std::optional<uint64_t> deepestEmits(Builder& builder, const Program& program);

} // namespace ceuc::report_memory
