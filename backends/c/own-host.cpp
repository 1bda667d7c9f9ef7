// Configures the host that `--run` and plain executables get: runtime/c/host*.c.
#include "backends/c/interface.hpp"

#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>

#include <array>

namespace ceuc::c {
namespace {

/// The type inside an option, or null for any other type.
const Type* optionValue(const Unit& unit, const Type* type) {
  const Record* record = is<RecordType>(type) ? unit.recordOf.lookup(the<RecordType>(type).record) : nullptr;
  const bool isOption = record != nullptr && record->externalName.startswith("tceu_opt_") && record->fields.size() == 2;
  return isOption ? the<Var>(record->fields.back()).type : nullptr;
}

host::FieldType describeField(const Unit& unit, const Type* type) {
  using Kind = host::FieldType;
  if (const Type* value = optionValue(unit, type)) {
    host::FieldType field = describeField(unit, value);
    field.optional = true;
    return field;
  }
  if (const auto* number = as<NumberType>(type)) {
    const Kind::Kind integer = isSigned(number->number) ? Kind::Signed : Kind::Unsigned;
    return {isReal(number->number) ? Kind::Real : integer, bitsOf(number->number)};
  }
  const auto* target = is<PointerType>(type) ? as<NativeType>(the<PointerType>(type).target) : nullptr;
  if (target != nullptr && target->name == "char") {
    return {Kind::Text};
  }
  return {is<BoolType>(type) ? Kind::Bool : Kind::Opaque};
}

/// A `tceu_field`.
std::string fieldRow(const Unit& unit, Expressions& exps, const Event& event, size_t index) {
  constexpr std::array kinds{"BOOL", "SIGNED", "UNSIGNED", "REAL", "TEXT", "OPAQUE"};
  const Type* type = event.payload[index];
  const Type* value = optionValue(unit, type);
  const std::string offset = "offsetof(" + event.payloadType() + ", _" + std::to_string(index + 1);
  return std::string("{CEU_FIELD_") + kinds.at(describeField(unit, type).kind) + (value != nullptr ? ", 1" : ", 0") +
         ", sizeof(" + exps.declaration(value != nullptr ? value : type) + "), " + offset +
         (value != nullptr ? ".value), " + offset + ".is_set)}" : "), 0}");
}

/// A function that gives the `tceu_signature` of each event.
std::string table(const Unit& unit, Expressions& exps, const std::vector<Event>& events, const char* name) {
  std::string fields;
  std::string rows;
  size_t count = 0;
  for (const Event& event : events) {
    rows += "    {" + quoted(event.hidden() ? "" : event.name) + ", " + event.id() + ", " +
            std::to_string(event.payload.size()) + ", fields + " + std::to_string(count) + "},\n";
    for (size_t i = 0; i < event.payload.size(); ++i, ++count) {
      fields += "    " + fieldRow(unit, exps, event, i) + ",\n";
    }
  }
  return std::string("CEU_HELPER const tceu_signature* ") + name +
         "(void) {\n  static const tceu_field fields[] = {\n" + fields +
         "    {0, 0, 0, 0, 0}};\n  static const tceu_signature events[] = {\n" + rows +
         "    {NULL, 0, 0, fields}};\n  return events;\n}\n";
}

bool hasRealClock(const Options& options) { return !options.has("inputs") && options.value("clock") != "manual"; }

bool hasInputs(const Unit& unit) {
  return llvm::any_of(unit.inputs, [](const Event& input) { return !input.hidden(); });
}

bool readsSteps(const Unit& unit) {
  return unit.compilation.options.has("inputs") || (hasRealClock(unit.compilation.options) && hasInputs(unit));
}

bool showsEvents(const Unit& unit) { return readsSteps(unit) || !unit.outputs.empty() || !unit.settings.trace.empty(); }

} // namespace

std::vector<host::EventType> describeEvents(const Unit& unit, const std::vector<Event>& events) {
  std::vector<host::EventType> described;
  for (const Event& event : events) {
    if (!event.hidden()) {
      described.push_back({event.name.str(), {}});
      for (const Type* type : event.payload) {
        described.back().fields.push_back(describeField(unit, type));
      }
    }
  }
  return described;
}

std::string ownHostOpening(const Unit& unit) {
  const Options& options = unit.compilation.options;
  size_t mostFields = 0;
  for (const Event& input : unit.inputs) {
    mostFields = std::max(mostFields, input.payload.size());
  }
  std::string text;
  const auto define = [&](bool wanted, const char* name, const std::string& value = "1") {
    text += wanted ? std::string("#define CEU_HOST_") + name + " " + value + "\n" : "";
  };
  define(hasRealClock(options), "REAL_CLOCK");
  define(options.has("show-result"), "SHOW_RESULT");
  define(options.has("inputs"), "SCRIPT", quoted(options.value("inputs")));
  define(!unit.settings.trace.empty(), "TRACE", quoted(unit.settings.trace));
  define(true, "HAS_INPUTS", hasInputs(unit) ? "1" : "0");
  define(readsSteps(unit), "MOST_FIELDS", std::to_string(mostFields));
  text += embedded("c/host.c");
  text += showsEvents(unit) ? (embedded("c/signatures.h") + embedded("c/host-trace.c")).str() : "";
  text += readsSteps(unit) ? (embedded("c/script.h") + embedded("c/host-steps.c")).str() : "";
  return text + embedded("c/host-main.c").str();
}

std::string ownHostClosing(const Unit& unit, Expressions& exps) {
  if (!showsEvents(unit)) {
    return "";
  }
  const std::string inputs = table(unit, exps, unit.inputs, "ceu_host_inputs");
  return inputs + table(unit, exps, unit.outputs, "ceu_host_outputs");
}

} // namespace ceuc::c
