// The declarations that a program has without writing them.
#pragma once

#include "ceuc/builder.hpp"

namespace ceuc::understand {

/// Those of the core and of plugins that the program needs, in the language `NoPre`, with their symbols `internal`.
Stmts predefinedFor(Builder& builder, const Program& program);

} // namespace ceuc::understand
