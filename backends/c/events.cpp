// Inputs and outputs, under the names that hosts know them by.
#include "backends/c/interface.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::c {
namespace {

std::string call(const Unit& unit, Expressions& exps, const Symbol* function, const std::string& arguments) {
  if (function == nullptr) {
    return "";
  }
  exps.used.insert(function);
  return unit.names.of(function).str() + "(" + arguments + ")";
}

/// What an output gives if no callback and no handler takes it.
std::string unhandled(const Unit& unit, Expressions& exps, const Event& output) {
  const std::string fields = payloadFields(output, "payload");
  if (output.function != nullptr) {
    return "(" + call(unit, exps, output.function, fields) + ", 0)";
  }
  switch (unit.settings.host) {
  case Host::Own: return "ceu_host_log_output(" + output.id() + ", payload)";
  case Host::Header: return unit.settings.prefix + "_output_" + output.name.str() + "(" + fields + ")";
  default: return "1";
  }
}

/// A host may pass a lone value bare, so that is not read as a struct.
std::string inputArguments(Expressions& exps, const Event& input) {
  if (input.payload.size() == 1) {
    return "*(" + exps.declaration(input.payload.front(), "*") + ")params";
  }
  return payloadFields(input, "((" + input.payloadType() + "*)params)");
}

} // namespace

std::string payloadFields(const Event& event, llvm::StringRef payload) {
  std::string text;
  for (size_t i = 1; i <= event.payload.size(); ++i) {
    text += (i == 1 ? "" : ", ") + payload.str() + "->_" + std::to_string(i);
  }
  return text;
}

std::string eventEnumerations(const Unit& unit) {
  std::string text = "enum {\n  CEU_INPUT__LAST_BUILT_IN = CEU_INPUT__WCLOCK";
  for (const Event& input : unit.inputs) {
    text += ",\n  " + input.id();
  }
  text += "\n};\nenum {\n  CEU_OUTPUT__NONE";
  for (const Event& output : unit.outputs) {
    text += ",\n  " + output.id();
  }
  return text + "\n};\n";
}

std::string payloadTypes(const Unit& unit, Expressions& exps) {
  std::string text;
  for (const Event& event : llvm::concat<const Event>(unit.inputs, unit.outputs)) {
    text += "#define _" + event.id() + "_\ntypedef struct " + event.payloadType() + " {";
    for (size_t i = 0; i < event.payload.size(); ++i) {
      text += " " + exps.declaration(event.payload[i], "_" + std::to_string(i + 1)) + ";";
    }
    text += (event.payload.empty() ? " char nothing; } " : " } ") + event.payloadType() + ";\n";
  }
  return text;
}

std::string outputDefaults(const Unit& unit, Expressions& exps) {
  std::string text;
  for (const Event& output : unit.outputs) {
    if (!output.emitted) {
      continue;
    }
    const std::string macro = "ceu_callback_output_" + output.name.str();
    const std::string function = "ceu_default_" + output.name.str() + "_output";
    text += unit.settings.host == Host::Header ? headerOutputPrototype(unit, exps, output) : "";
    text += "CEU_HELPER int " + function + "(" + output.payloadType() + "* payload) { (void)payload;\n";
    text += "  return ceu_offer_output(" + output.id() + ", payload, " + unhandled(unit, exps, output) + ");\n}\n";
    text += "#ifndef " + macro + "\n#define " + macro + "(payload, trace) " + function + "(payload)\n#endif\n";
  }
  return text;
}

std::string reactions(const Unit& unit, Expressions& exps) {
  const auto macro = [&](const char* head, EntryKind kind, const std::string& arguments) {
    const Symbol* function = unit.entry(kind);
    return std::string("#define ") + head + " " + (function != nullptr ? call(unit, exps, function, arguments) : "") +
           "\n";
  };
  std::string text = macro("ceu_react_boot()", EntryKind::Boot, "");
  text += macro("ceu_react_clock(us)", EntryKind::Clock, "us");
  text += unit.entry(EntryKind::Async) != nullptr ? macro("ceu_react_async()", EntryKind::Async, "") : "";
  text += std::string("#define CEU_HAS_ENDED ") + (unit.exits ? "CEU_APP.end_ok" : "0") + "\n";
  text += "#define CEU_INPUT_CASES";
  for (const Event& input : unit.inputs) {
    if (input.function != nullptr) {
      text += " \\\n  case " + input.id() + ": " + call(unit, exps, input.function, inputArguments(exps, input)) +
              "; break;";
    }
  }
  return text + "\n";
}

} // namespace ceuc::c
