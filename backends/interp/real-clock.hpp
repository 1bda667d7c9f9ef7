// Runs a program by the wall clock, with its inputs on stdin.
#pragma once

#include "backends/interp/host.hpp"

namespace ceuc::interp {

/// Boots the program, and comes back when it has ended or nothing can wake it. The step limit holds between two waits.
void playInRealTime(Host& host);

} // namespace ceuc::interp
