// Shrinks a program and its input script while some property holds.
#pragma once

#include "ceuc/generator.hpp"

namespace ceuc::testing {

/// Returns a small case for which `fails` holds, given one for which it does. `improved` hears of
/// each smaller case as it is found, so that an interrupted run loses nothing.
TestCase shrink(TestCase start, const std::function<bool(const TestCase&)>& fails,
                const std::function<void(const TestCase&)>& improved = {});

} // namespace ceuc::testing
