// Input scripts, and the description of a program's events that they are checked against.
// docs/formats.md defines the format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ceuc::host {

/// What a host knows about one field of a payload.
struct FieldType {
  enum Kind : uint8_t { Bool, Signed, Unsigned, Real, Text, Opaque };
  Kind kind = Opaque;
  unsigned bits = 0; ///< The width of an integer or a real.
  bool optional = false;
};

/// An input or an output, as a host sees it.
struct EventType {
  std::string name;
  std::vector<FieldType> fields;
};

/// The value of one field. Its `FieldType` says which member counts.
struct FieldValue {
  bool isSet = true;    ///< False for an unset option and for a null text.
  uint64_t integer = 0; ///< Also a boolean. A signed value is sign-extended.
  double real = 0;
  std::string text;
};

/// One line of a script: an input, or else the passing of time.
struct Step {
  std::optional<size_t> input; ///< An index into the inputs given to `parseScript`.
  std::vector<FieldValue> values;
  int64_t microseconds = 0;
};

struct Script {
  std::vector<Step> steps;
  std::string error; ///< `FILE:LINE:COL: error: TEXT` for the first wrong line, or empty.
};

/// The most rounds of `async` blocks that run before a step of a script.
inline constexpr int asyncRoundsPerStep = 10000;

/// The exit status for a script that is wrong or cannot be read.
inline constexpr int wrongScriptStatus = 2;

Script parseScript(std::string_view text, std::string_view file, const std::vector<EventType>& inputs);

/// Reads and parses the file at `path`; `-` is stdin.
Script readScript(const std::string& path, const std::vector<EventType>& inputs);

} // namespace ceuc::host
