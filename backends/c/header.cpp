// `--header`: a typed function for each input and output, on top of the entry points.
#include "backends/c/interface.hpp"

#include "ceuc/system.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::c {
namespace {

/// An embedded file, with the program's prefix in place of `PROGRAM`.
std::string instantiate(const Unit& unit, llvm::StringRef path) {
  std::string text;
  for (llvm::StringRef rest = embedded(path); !rest.empty();) {
    const auto [before, after] = rest.split("PROGRAM");
    text += before.str() + (before.size() == rest.size() ? "" : unit.settings.prefix);
    rest = after;
  }
  return text;
}

std::string prototype(const Unit& unit, Expressions& exps, const Event& event) {
  return (event.direction == "input" ? "void " : "int ") + unit.settings.prefix + "_" + event.direction.str() + "_" +
         event.name.str() + exps.parametersFor(event);
}

/// The records that payloads hold or point to.
std::string payloadRecords(const Unit& unit, Expressions& exps) {
  std::vector<const Record*> reached;
  const auto reach = [&](const Node* tree) {
    forEach<RecordType>(tree, [&](const RecordType& type) {
      if (const Record* record = unit.recordOf.lookup(type.record); !llvm::is_contained(reached, record)) {
        reached.push_back(record);
      }
    });
  };
  for (const Event& event : llvm::concat<const Event>(unit.inputs, unit.outputs)) {
    llvm::for_each(event.payload, reach);
  }
  std::string declarations;
  std::string definitions;
  Records records(unit, exps);
  for (size_t i = 0; i < reached.size(); ++i) { // NOLINT(modernize-loop-convert): the list grows
    const Record& record = *reached[i];
    reach(&record);
    declarations += record.foreign ? "typedef struct tceu_vector tceu_vector;\n" : forwardDeclaration(unit, record);
    records.define(record, definitions);
  }
  return reached.empty() ? "" : "\n#ifndef CEU_MAY_ALIAS\n#define CEU_MAY_ALIAS\n#endif\n" + declarations + definitions;
}

} // namespace

std::string header(const Unit& unit) {
  Expressions exps(unit, true);
  const std::string guard = "CEU_" + llvm::StringRef(unit.settings.prefix).upper() + "_H";
  std::string text = "/* The interface of a Céu program, written by ceuc. */\n#ifndef " + guard + "\n#define " + guard +
                     "\n\n#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n";
  text += payloadRecords(unit, exps);
  text += "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n" + instantiate(unit, "c/header.h");
  text += "\n/* Inputs: each call runs one whole reaction. Make none from inside an output. */\n";
  for (const Event& input : unit.inputs) {
    text += input.hidden() ? "" : prototype(unit, exps, input) + ";\n";
  }
  text += "\n/* Outputs: you define these. What one returns is the value of its `emit`. */\n";
  for (const Event& output : unit.outputs) {
    text += output.function != nullptr ? "" : prototype(unit, exps, output) + ";\n";
  }
  return text + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";
}

std::string headerOutputPrototype(const Unit& unit, Expressions& exps, const Event& output) {
  return output.function != nullptr ? "" : "CEU_EXTERN " + prototype(unit, exps, output) + ";\n";
}

std::string headerHostClosing(const Unit& unit, Expressions& exps) {
  std::string text = instantiate(unit, "c/header.c");
  for (const Event& input : unit.inputs) {
    if (input.hidden()) {
      continue;
    }
    text += "\nCEU_EXTERN " + prototype(unit, exps, input) + " {\n  " + input.payloadType() + " payload;\n";
    for (size_t i = 1; i <= input.payload.size(); ++i) {
      text += "  payload._" + std::to_string(i) + " = _" + std::to_string(i) + ";\n";
    }
    text += "  ceu_input(" + input.id() + ", &payload);\n}\n";
  }
  return text;
}

} // namespace ceuc::c
