// Any text is rejected as an input script with a message, or gives steps that fit the program's inputs.
#include "ceuc/script.hpp"

#include <cstdlib>

using namespace ceuc::host;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const std::vector<EventType> inputs{
      {"TICK", {}},
      {"KEY", {{FieldType::Signed, 32}}},
      {"MOVE", {{FieldType::Signed, 8}, {FieldType::Unsigned, 64}}},
      {"BUTTON", {{FieldType::Bool}}},
      {"LEVEL", {{FieldType::Real, 32}, {FieldType::Real, 64, true}}},
      {"LINE", {{FieldType::Text}}},
      {"POINTER", {{FieldType::Opaque}}},
  };
  const Script script = parseScript({reinterpret_cast<const char*>(data), size}, "fuzz.txt", inputs);
  for (const Step& step : script.error.empty() ? script.steps : std::vector<Step>()) {
    const bool fits = step.input
                          ? *step.input < inputs.size() && step.values.size() == inputs[*step.input].fields.size()
                          : step.microseconds >= 0;
    if (!fits) {
      std::abort();
    }
  }
  return 0;
}
