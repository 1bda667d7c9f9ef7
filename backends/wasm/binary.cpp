// Writes a module in the binary format, byte for byte as `wat2wasm` assembles its text, and then the custom sections.
#include "backends/wasm/module.hpp"

#include <llvm/ADT/StringMap.h>
#include <llvm/Support/LEB128.h>

#include <array>

namespace ceuc::wasm {
namespace {

enum class Section : std::uint8_t {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Table = 4,
  Memory = 5,
  Global = 6,
  Export = 7,
  Element = 9,
  Code = 10,
  Data = 11
};
enum class External : std::uint8_t { Function = 0, Memory = 2 };
enum class Names : std::uint8_t { Functions = 1, Locals = 2, Globals = 7 };
enum class Marker : std::uint8_t {
  Else = 0x05,
  End = 0x0B,
  NoResult = 0x40,
  FunctionType = 0x60,
  FunctionReference = 0x70,
  Prefix = 0xFC
};

struct Bytes {
  std::string data;

  template <class Byte> Bytes& byte(Byte value) {
    data.push_back(static_cast<char>(value));
    return *this;
  }
  Bytes& number(std::uint64_t value) {
    std::array<std::uint8_t, 10> buffer{};
    data.append(buffer.begin(), buffer.begin() + llvm::encodeULEB128(value, buffer.data()));
    return *this;
  }
  Bytes& signedNumber(std::int64_t value) {
    std::array<std::uint8_t, 10> buffer{};
    data.append(buffer.begin(), buffer.begin() + llvm::encodeSLEB128(value, buffer.data()));
    return *this;
  }
  Bytes& littleEndian(std::uint64_t bits, unsigned size) {
    for (unsigned i = 0; i < size; ++i) {
      byte(bits >> (8 * i));
    }
    return *this;
  }
  Bytes& raw(std::string_view bytes) {
    data += bytes;
    return *this;
  }
  Bytes& sized(std::string_view bytes) { return number(bytes.size()).raw(bytes); }
  Bytes& op(Op code) {
    const unsigned encoding = info(code).encoding;
    return encoding > 0xFF ? byte(Marker::Prefix).byte(encoding) : byte(encoding);
  }
  Bytes& constant(std::int32_t value) { return op(Op::I32Const).signedNumber(value).byte(Marker::End); }
};

/// A sequence that is written with its length in front.
struct Items {
  Bytes bytes;
  std::uint32_t count = 0;

  Bytes& add() {
    ++count;
    return bytes;
  }
  [[nodiscard]] std::string encoded() const { return Bytes{}.number(count).raw(bytes.data).data; }
  template <class Id> void writeSection(Bytes& out, Id id) const {
    if (count != 0) {
      out.byte(id).sized(encoded());
    }
  }
};

class BodyWriter {
public:
  BodyWriter(const Function& function, const Numbering& numbering)
      : numbering(numbering), bindingDepth(function.labels.size()) {
    Items runs;
    for (std::size_t first = function.parameters, last = first; first < function.locals.size(); first = last) {
      while (last < function.locals.size() && function.locals[last].type == function.locals[first].type) {
        ++last;
      }
      runs.add().number(last - first).byte(function.locals[first].type);
    }
    out.raw(runs.encoded());
    write(function.body);
    out.byte(Marker::End);
  }

  Bytes out;

private:
  void write(const Code& code) {
    for (const Instruction& instruction : code) {
      write(instruction.operands);
      out.op(instruction.op);
      writeImmediate(instruction);
    }
  }

  void writeImmediate(const Instruction& instruction) {
    const std::int64_t value = instruction.immediate;
    switch (const Immediate kind = info(instruction.op).immediate) {
    case Immediate::None: break;
    case Immediate::Structured: writeStructured(instruction); break;
    case Immediate::Labels:
      out.number(instruction.table.size());
      for (const std::uint32_t label : instruction.table) {
        out.number(depth - bindingDepth[label]);
      }
      [[fallthrough]];
    case Immediate::Label: out.number(depth - bindingDepth[value]); break;
    case Immediate::Function: out.number(numbering.index[value]); break;
    case Immediate::Type: out.number(value).byte(0); break;
    case Immediate::Local:
    case Immediate::Global: out.number(value); break;
    case Immediate::Memory1:
    case Immediate::Memory2:
    case Immediate::Memory4:
    case Immediate::Memory8:
      out.number(static_cast<int>(kind) - static_cast<int>(Immediate::Memory1)).number(value);
      break;
    case Immediate::TwoMemories: out.byte(0); [[fallthrough]];
    case Immediate::OneMemory: out.byte(0); break;
    case Immediate::Integer: out.signedNumber(value); break;
    case Immediate::Real32: out.littleEndian(value, 4); break;
    case Immediate::Real64: out.littleEndian(value, 8); break;
    }
  }

  void writeStructured(const Instruction& instruction) {
    instruction.result ? out.byte(*instruction.result) : out.byte(Marker::NoResult);
    ++depth;
    if (instruction.immediate != noLabel) {
      bindingDepth[instruction.immediate] = depth;
    }
    write(instruction.body);
    if (!instruction.otherwise.empty()) {
      out.byte(Marker::Else);
      write(instruction.otherwise);
    }
    --depth;
    out.byte(Marker::End);
  }

  const Numbering& numbering;
  std::vector<std::uint32_t> bindingDepth;
  std::uint32_t depth = 0;
};

std::string encoded(const Signature& signature) {
  Items parameters;
  Items results;
  for (const ValueType parameter : signature.parameters) {
    parameters.add().byte(parameter);
  }
  if (signature.result) {
    results.add().byte(*signature.result);
  }
  return Bytes{}.byte(Marker::FunctionType).raw(parameters.encoded()).raw(results.encoded()).data;
}

std::string nameSection(const Module& module, const Numbering& numbering) {
  Items functions;
  Items locals;
  Items globals;
  for (const std::size_t position : numbering.order) {
    functions.add().number(numbering.index[position]).sized(numbering.names[position]);
    Items names;
    for (const std::string& name : localNames(module.functions[position])) {
      const std::uint32_t index = names.count;
      names.add().number(index).sized(name);
    }
    locals.add().number(numbering.index[position]).raw(names.encoded());
  }
  for (std::size_t i = 0; i < module.globals.size(); ++i) {
    globals.add().number(i).sized(module.globals[i].name);
  }
  Bytes out;
  out.sized("name");
  functions.writeSection(out, Names::Functions);
  locals.writeSection(out, Names::Locals);
  globals.writeSection(out, Names::Globals);
  return out.data;
}

} // namespace

std::string writeBinary(const Module& module) {
  const Numbering numbering(module);
  llvm::StringMap<std::uint32_t> typeIndex;
  Items types;
  Items imports;
  Items functions;
  Items tables;
  Items elements;
  Items memories;
  Items globals;
  Items exports;
  Items bodies;
  Items data;

  memories.add().byte(0).number(module.pages);
  exports.add().sized("memory").byte(External::Memory).number(0);
  for (const ExportedFunction& exported : module.exports) {
    exports.add().sized(exported.name).byte(External::Function).number(numbering.index[exported.function]);
  }
  for (const Global& global : module.globals) {
    globals.add().byte(ValueType::I32).byte(0).constant(global.value);
  }
  const auto typeOf = [&](const Signature& signature) {
    const auto [type, isNew] = typeIndex.try_emplace(encoded(signature), types.count);
    if (isNew) {
      types.add().raw(type->first());
    }
    return type->second;
  };
  for (const Signature& signature : module.types) {
    typeOf(signature);
  }
  if (module.hasTable()) {
    tables.add().byte(Marker::FunctionReference).byte(0).number(module.table.size() + 1);
  }
  if (!module.table.empty()) {
    elements.add().byte(0).constant(1).number(module.table.size());
    for (const std::int64_t function : module.table) {
      elements.bytes.number(numbering.index[function]);
    }
  }
  for (const std::size_t position : numbering.order) {
    const Function& function = module.functions[position];
    const std::uint32_t type = typeOf(function.signature());
    if (function.import) {
      imports.add().sized(function.import->module).sized(function.import->name);
      imports.bytes.byte(External::Function).number(type);
      continue;
    }
    functions.add().number(type);
    bodies.add().sized(BodyWriter(function, numbering).out.data);
  }
  for (const Segment& segment : module.data) {
    data.add().byte(0).constant(static_cast<std::int32_t>(segment.address)).sized(segment.bytes);
  }

  Bytes out;
  out.byte(0).raw("asm").littleEndian(1, 4);
  types.writeSection(out, Section::Type);
  imports.writeSection(out, Section::Import);
  functions.writeSection(out, Section::Function);
  tables.writeSection(out, Section::Table);
  memories.writeSection(out, Section::Memory);
  globals.writeSection(out, Section::Global);
  exports.writeSection(out, Section::Export);
  elements.writeSection(out, Section::Element);
  bodies.writeSection(out, Section::Code);
  data.writeSection(out, Section::Data);
  out.byte(Section::Custom).sized(nameSection(module, numbering));
  for (const CustomSection& section : module.customSections) {
    out.byte(Section::Custom).sized(Bytes{}.sized(section.name).raw(section.bytes).data);
  }
  return std::move(out.data);
}

} // namespace ceuc::wasm
