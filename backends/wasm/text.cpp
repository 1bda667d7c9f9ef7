// Writes a module in the folded text format: a statement a line, with names for everything.
#include "backends/wasm/module.hpp"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

namespace ceuc::wasm {
namespace {

constexpr std::size_t lineWidth = 100;
constexpr std::size_t deepestIndent = 60; // Keeps the text linear in the depth of the code.

std::string typeName(ValueType type) {
  switch (type) {
  case ValueType::I32: return "i32";
  case ValueType::I64: return "i64";
  case ValueType::F32: return "f32";
  case ValueType::F64: break;
  }
  return "f64";
}

std::string stringLiteral(std::string_view bytes) {
  std::string text = "\"";
  for (const char c : bytes) {
    if (c == '\n') {
      text += "\\n";
    } else if (llvm::isPrint(c) && c != '"' && c != '\\') {
      text += c;
    } else {
      text += "\\" + llvm::toHex(llvm::StringRef(&c, 1), true);
    }
  }
  return text + '"';
}

template <class Real, class Bits> std::string realLiteral(Bits bits) {
  const auto value = std::bit_cast<Real>(bits);
  if (std::isnan(value)) {
    const Bits payload = bits & ((Bits{1} << (std::numeric_limits<Real>::digits - 1)) - 1);
    return (std::signbit(value) ? "-nan:0x" : "nan:0x") + llvm::utohexstr(payload, true);
  }
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value).ptr};
}

std::string typeText(const Signature& signature) {
  std::string text = "(func";
  for (const ValueType parameter : signature.parameters) {
    text += " (param " + typeName(parameter) + ")";
  }
  return text + (signature.result ? " (result " + typeName(*signature.result) + "))" : ")");
}

class TextWriter {
public:
  explicit TextWriter(const Module& module) : module(module), numbering(module) {}

  Text write() {
    open("(module");
    for (std::size_t i = 0; i < module.types.size(); ++i) {
      line("(type $callee" + std::to_string(i) + " " + typeText(module.types[i]) + ")");
    }
    bool declaredState = false;
    for (const std::size_t position : numbering.order) {
      if (!module.functions[position].import && !std::exchange(declaredState, true)) {
        writeState();
      }
      writeFunction(position);
    }
    if (!declaredState) {
      writeState();
    }
    origin = 0;
    for (const Segment& segment : module.data) {
      line("(data (i32.const " + std::to_string(segment.address) + ") " + stringLiteral(segment.bytes) + ")");
    }
    for (const CustomSection& section : module.customSections) {
      line(";; custom section " + stringLiteral(section.name) + ": " + std::to_string(section.bytes.size()) + " bytes");
    }
    --depth;
    line(")");
    out.text += '\n';
    return std::move(out);
  }

private:
  void writeState() {
    origin = 0;
    line("(memory (export \"memory\") " + std::to_string(module.pages) + ")");
    for (const ExportedFunction& exported : module.exports) {
      line("(export " + stringLiteral(exported.name) + " (func $" + numbering.names[exported.function] + "))");
    }
    for (const Global& global : module.globals) {
      line("(global $" + global.name + " i32 (i32.const " + std::to_string(global.value) + "))");
    }
    if (module.hasTable()) {
      line("(table " + std::to_string(module.table.size() + 1) + " funcref)");
    }
    if (!module.table.empty()) {
      open("(elem (i32.const 1) func");
      for (const std::int64_t function : module.table) {
        line("$" + numbering.names[function]);
      }
      close();
    }
  }

  void writeFunction(std::size_t position) {
    const Function& function = module.functions[position];
    locals = localNames(function);
    labels = identifiers(function.labels);
    origin = function.origin;
    const auto declare = [&](std::size_t i) { return locals[i] + " " + typeName(function.locals[i].type) + ")"; };
    std::string head = "(func $" + numbering.names[position];
    if (function.import) {
      head += " (import " + stringLiteral(function.import->module) + " " + stringLiteral(function.import->name) + ")";
    }
    for (std::size_t i = 0; i < function.parameters; ++i) {
      head += " (param $" + declare(i);
    }
    if (function.result) {
      head += " (result " + typeName(*function.result) + ")";
    }
    open(head);
    for (std::size_t i = function.parameters; i < function.locals.size(); ++i) {
      line("(local $" + declare(i));
    }
    write(function.body);
    close();
  }

  void write(const Code& code) {
    for (const Instruction& instruction : code) {
      const std::uint32_t outer = origin;
      origin = instruction.origin != 0 ? instruction.origin : outer;
      write(instruction);
      origin = outer;
    }
  }

  void write(const Instruction& instruction) {
    std::string text;
    if (appendInline(text, instruction)) {
      line(text);
      return;
    }
    text = head(instruction);
    if (instruction.operands.size() == 1 && appendInline(text += ' ', instruction.operands[0])) {
      open(text);
    } else {
      open(head(instruction));
      write(instruction.operands);
    }
    if (instruction.op == Op::If) {
      writeArm("(then", instruction.body);
      if (!instruction.otherwise.empty()) {
        writeArm("(else", instruction.otherwise);
      }
    } else {
      write(instruction.body);
    }
    close();
  }

  void writeArm(std::string_view keyword, const Code& code) {
    open(keyword);
    write(code);
    close();
  }

  /// False if the instruction needs lines of its own.
  bool appendInline(std::string& text, const Instruction& instruction) const {
    text += head(instruction);
    if (info(instruction.op).immediate == Immediate::Structured || text.size() > lineWidth) {
      return false;
    }
    for (const Instruction& operand : instruction.operands) {
      if (!appendInline(text += ' ', operand)) {
        return false;
      }
    }
    text += ')';
    return true;
  }

  [[nodiscard]] std::string head(const Instruction& instruction) const {
    std::string text = "(" + std::string(info(instruction.op).text) + immediate(instruction);
    if (!instruction.note.empty()) {
      text += " (;" + identifiers({std::string(instruction.note)})[0] + ";)";
    }
    return text;
  }

  [[nodiscard]] std::string immediate(const Instruction& instruction) const {
    const std::int64_t value = instruction.immediate;
    std::string text;
    switch (info(instruction.op).immediate) {
    case Immediate::Structured:
      text = value == noLabel ? "" : " $" + labels[value];
      return instruction.result ? text + " (result " + typeName(*instruction.result) + ")" : text;
    case Immediate::Labels:
    case Immediate::Label:
      for (const std::uint32_t label : instruction.table) {
        text += " $" + labels[label];
      }
      return text + " $" + labels[value];
    case Immediate::Function: return " $" + numbering.names[value];
    case Immediate::Type: return " (type $callee" + std::to_string(value) + ")";
    case Immediate::Local: return " $" + locals[value];
    case Immediate::Global: return " $" + module.globals[value].name;
    case Immediate::Memory1:
    case Immediate::Memory2:
    case Immediate::Memory4:
    case Immediate::Memory8: return value == 0 ? "" : " offset=" + std::to_string(value);
    case Immediate::Integer: return " " + std::to_string(value);
    case Immediate::Real32: return " " + realLiteral<float>(static_cast<std::uint32_t>(value));
    case Immediate::Real64: return " " + realLiteral<double>(static_cast<std::uint64_t>(value));
    case Immediate::None:
    case Immediate::OneMemory:
    case Immediate::TwoMemories: break;
    }
    return text;
  }

  void line(std::string_view text) {
    if (!out.origins.empty()) {
      out.text += '\n';
    }
    out.text.append(2 * std::min(depth, deepestIndent), ' ').append(text);
    out.origins.push_back(origin);
  }
  void open(std::string_view text) {
    line(text);
    ++depth;
  }
  void close() {
    out.text += ')';
    --depth;
  }

  const Module& module;
  const Numbering numbering;
  std::vector<std::string> locals;
  std::vector<std::string> labels;
  Text out;
  std::size_t depth = 0;
  std::uint32_t origin = 0;
};

} // namespace

Text writeText(const Module& module) { return TextWriter(module).write(); }

} // namespace ceuc::wasm
