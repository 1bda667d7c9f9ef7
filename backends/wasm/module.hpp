// A WebAssembly module as data. It knows nothing of Céu; binary.cpp and text.cpp write it out.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ceuc::wasm {

enum class ValueType : std::uint8_t { I32 = 0x7F, I64 = 0x7E, F32 = 0x7D, F64 = 0x7C };

enum class Op : std::uint8_t {
#define OP(name, text, encoding, immediate) name,
#include "backends/wasm/opcodes.def"
#undef OP
};

/// What follows an opcode, and so what `Instruction::immediate` means.
enum class Immediate : std::uint8_t {
  None,
  Structured, ///< The label that it binds.
  Label,
  Labels, ///< The default label; the others are in `table`.
  Function,
  Type, ///< An index into `Module::types`.
  Local,
  Global,
  Memory1, ///< The offset of an access of that many bytes.
  Memory2,
  Memory4,
  Memory8,
  OneMemory,
  TwoMemories,
  Integer,
  Real32, ///< The bits of the number.
  Real64,
};

struct OpInfo {
  std::string_view text;
  std::uint16_t encoding;
  Immediate immediate;
};
const OpInfo& info(Op op);

struct Instruction;
using Code = std::vector<Instruction>;

/// An instruction with those that compute its operands, as in the folded text format.
/// Labels, locals, globals and functions are indices into the lists of their function or module.
struct Instruction {
  Op op = Op::Unreachable;
  std::int64_t immediate = 0;
  Code operands;
  Code body;                        ///< Of `block`, `loop` and `if`.
  Code otherwise;                   ///< Of `if`.
  std::optional<ValueType> result;  ///< Of `block` and `if`.
  std::vector<std::uint32_t> table; ///< Of `br_table`.
  std::uint32_t origin = 0;         ///< Passed on to the line of text that shows it; 0 inherits.
  std::string_view note;            ///< A comment for the text format.
};

/// The label of a structured instruction that no branch names.
constexpr std::int64_t noLabel = -1;

template <class... Operands> Instruction with(Op op, std::int64_t immediate, Operands&&... operands) {
  Instruction made;
  made.op = op;
  made.immediate = immediate;
  made.operands.reserve(sizeof...(operands));
  (made.operands.push_back(std::forward<Operands>(operands)), ...);
  return made;
}
template <class... Operands> Instruction apply(Op op, Operands&&... operands) {
  return with(op, 0, std::forward<Operands>(operands)...);
}
inline Instruction i32(std::int64_t value) { return with(Op::I32Const, static_cast<std::int32_t>(value)); }
inline Instruction i64(std::int64_t value) { return with(Op::I64Const, value); }
inline bool isConstant(const Instruction& value) { return value.op == Op::I32Const || value.op == Op::I64Const; }
inline Instruction noted(Instruction instruction, std::string_view note) {
  instruction.note = note;
  return instruction;
}
/// A list of one, without the deep copy that braces would make.
inline Code codeOf(Instruction only) { return with(Op::Drop, 0, std::move(only)).operands; }
Instruction f32(float value);
Instruction f64(double value);
Instruction block(Op op, std::int64_t label, Code body);
Instruction conditional(Instruction test, Code body, Code otherwise = {});

/// Parents first.
template <class Visit> void forEachInstruction(Code& code, const Visit& visit) {
  for (Instruction& instruction : code) {
    visit(instruction);
    forEachInstruction(instruction.operands, visit);
    forEachInstruction(instruction.body, visit);
    forEachInstruction(instruction.otherwise, visit);
  }
}

struct Local {
  std::string name;
  ValueType type = ValueType::I32;
};

struct Import {
  std::string module;
  std::string name;
};

struct Signature {
  std::vector<ValueType> parameters;
  std::optional<ValueType> result;

  bool operator==(const Signature&) const = default;
};

struct Function {
  std::string name;
  std::vector<Local> locals; ///< The parameters come first.
  std::size_t parameters = 0;
  std::optional<ValueType> result;
  std::optional<Import> import;
  std::vector<std::string> labels;
  Code body;
  std::uint32_t origin = 0;

  Signature signature() const;
  std::int64_t addLocal(std::string localName, ValueType type);
  std::int64_t addLabel(std::string labelName);
};

struct ExportedFunction {
  std::string name;
  std::int64_t function = 0;
};

/// A constant `i32`.
struct Global {
  std::string name;
  std::int32_t value = 0;
};

struct Segment {
  std::uint32_t address = 0;
  std::string bytes;
};

struct CustomSection {
  std::string name;
  std::string bytes;
};

constexpr std::uint32_t pageSize = 65536;

/// Its one memory is exported as `memory`.
struct Module {
  std::vector<Function> functions; ///< In any order: the writers put imports first.
  std::vector<ExportedFunction> exports;
  std::vector<Signature> types;    ///< Those of indirect calls.
  std::vector<std::int64_t> table; ///< The functions in the table, from its second slot on.
  std::vector<Global> globals;
  std::uint32_t pages = 1;
  std::vector<Segment> data;
  std::vector<CustomSection> customSections;

  bool hasTable() const { return !types.empty() || !table.empty(); }
};

/// What both writers must agree on: the order of functions, and a distinct identifier for each thing.
struct Numbering {
  explicit Numbering(const Module& module);

  std::vector<std::size_t> order;   ///< Positions in `Module::functions`, imports first.
  std::vector<std::uint32_t> index; ///< The inverse of `order`.
  std::vector<std::string> names;   ///< By position in `Module::functions`.
};

/// The names, changed where needed to be distinct identifiers of the text format.
std::vector<std::string> identifiers(std::vector<std::string> names);
std::vector<std::string> localNames(const Function& function);

std::string writeBinary(const Module& module);

struct Text {
  std::string text;
  std::vector<std::uint32_t> origins; ///< One for each line.
};
Text writeText(const Module& module);

} // namespace ceuc::wasm
