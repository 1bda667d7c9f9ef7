// What a host writes while a program runs: traces, waveforms and its log. See docs/formats.md.
#pragma once

#include "ceuc/script.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ceuc::host {

inline constexpr std::string_view traceHeader = "# ceuc trace 1\n";

/// Printed on stderr when a program is left waiting for ever; the status is then 0.
inline constexpr std::string_view nothingCanWake = "ceuc: nothing can wake the program any more\n";

enum class Direction : uint8_t { In, Out };

/// `0.250000 in MOVE 1 -2`, and a newline.
std::string traceLine(int64_t microseconds, Direction direction, const EventType& event,
                      const std::vector<FieldValue>& values);

/// `[1.500000s] LED true`, and a newline: how an output that nothing handles is logged.
std::string logLine(int64_t microseconds, const EventType& event, const std::vector<FieldValue>& values);

/// Whether `--trace=path` asks for a waveform.
bool wantsWaveform(std::string_view path);

/// The Value Change Dump of a whole text trace. A host writes text, and converts it after the run.
std::string toWaveform(std::string_view trace, const std::vector<EventType>& inputs,
                       const std::vector<EventType>& outputs);

} // namespace ceuc::host
