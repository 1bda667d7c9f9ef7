#include "ceuc/forms/lower.hpp"

#include "ceuc/builder.hpp"

namespace ceuc {

const Type* typeOf(const This& node, Builder& builder) { return builder.make<HandleType>(node.code, false); }

} // namespace ceuc
