// What several passes ask about the type of a vector.
#pragma once

#include "ceuc/forms/values.hpp"

namespace ceuc::data {

/// C code fills a vector of its own types as an array, so an index is checked against the room, not the length.
inline bool hasNativeElements(const VectorType& vector) { return is<NativeType>(vector.element); }

inline bool isOnHeap(const VectorType& vector) { return vector.dimension == nullptr; }

} // namespace ceuc::data
