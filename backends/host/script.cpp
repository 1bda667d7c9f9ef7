// Input scripts for the backends that run under ceuc. The parser is the one that C programs carry.
#include "ceuc/script.hpp"

#include "runtime/c/signatures.h"
// It needs the signatures.
#include "runtime/c/script.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Support/MemoryBuffer.h>

#include <algorithm>
#include <climits>

namespace ceuc::host {
namespace {

static_assert(int{FieldType::Text} == int{CEU_FIELD_TEXT} && int{FieldType::Opaque} == int{CEU_FIELD_OPAQUE});

/// The inputs, as the tables that the C parser reads.
struct InputTable {
  std::vector<std::vector<tceu_field>> fields;
  std::vector<tceu_signature> signatures;
  size_t mostFields = 0;

  explicit InputTable(const std::vector<EventType>& inputs) {
    fields.reserve(inputs.size());
    for (const EventType& input : inputs) {
      std::vector<tceu_field>& row = fields.emplace_back();
      for (const FieldType& field : input.fields) {
        row.push_back({field.kind, field.optional ? 1 : 0, field.bits / CHAR_BIT, 0, 0});
      }
      signatures.push_back({input.name.c_str(), 0, static_cast<int>(row.size()), row.data()});
      mostFields = std::max(mostFields, row.size());
    }
    signatures.push_back({});
  }
};

FieldValue convert(const tceu_value& value, const FieldType& type) {
  if (value.is_set == 0) {
    return {false, 0, 0, {}};
  }
  if (type.kind == FieldType::Text) {
    return {true, 0, 0, std::string(value.text, value.integer)};
  }
  const bool single = type.bits == sizeof(float) * CHAR_BIT;
  return {true, value.integer, single ? static_cast<float>(value.number) : value.number, {}};
}

} // namespace

Script parseScript(std::string_view text, std::string_view file, const std::vector<EventType>& inputs) {
  const InputTable table(inputs);
  std::vector<tceu_value> values(table.mostFields);
  Script script;
  llvm::StringRef rest(text.data(), text.size());
  for (unsigned number = 1; !rest.empty(); ++number) {
    std::string line = rest.substr(0, rest.find_first_of("\r\n")).str();
    rest = rest.substr(line.size());
    rest = rest.substr(rest.startswith("\r\n") ? 2 : 1);
    tceu_step parsed;
    if (ceu_script_parse(line.data(), line.size(), table.signatures.data(), values.data(), &parsed) == 0) {
      const auto column = parsed.word - line.data() + 1;
      return {{}, llvm::formatv("{0}:{1}:{2}: error: {3}", std::string(file), number, column, parsed.error).str()};
    }
    if (parsed.input == CEU_STEP_NOTHING) {
      continue;
    }
    Step& step = script.steps.emplace_back();
    step.microseconds = parsed.microseconds;
    if (parsed.input == CEU_STEP_TIME) {
      continue;
    }
    step.input = parsed.input;
    for (const FieldType& field : inputs[*step.input].fields) {
      step.values.push_back(convert(values[step.values.size()], field));
    }
  }
  return script;
}

Script readScript(const std::string& path, const std::vector<EventType>& inputs) {
  auto file = llvm::MemoryBuffer::getFileOrSTDIN(path);
  if (!file) {
    return {{}, "ceuc: error: cannot read " + path + ": " + file.getError().message()};
  }
  const llvm::StringRef text = (*file)->getBuffer();
  return parseScript({text.data(), text.size()}, path == "-" ? "<stdin>" : path, inputs);
}

} // namespace ceuc::host
