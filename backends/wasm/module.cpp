#include "backends/wasm/module.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace ceuc::wasm {

const OpInfo& info(Op op) {
  static constexpr std::array table{
#define OP(name, text, encoding, immediate) OpInfo{text, encoding, Immediate::immediate},
#include "backends/wasm/opcodes.def"
#undef OP
  };
  return table[static_cast<std::size_t>(op)];
}

Instruction f32(float value) { return with(Op::F32Const, std::bit_cast<std::uint32_t>(value)); }
Instruction f64(double value) { return with(Op::F64Const, std::bit_cast<std::int64_t>(value)); }

Instruction block(Op op, std::int64_t label, Code body) {
  Instruction made = with(op, label);
  made.body = std::move(body);
  return made;
}

Instruction conditional(Instruction test, Code body, Code otherwise) {
  Instruction made = with(Op::If, noLabel, std::move(test));
  made.body = std::move(body);
  made.otherwise = std::move(otherwise);
  return made;
}

Signature Function::signature() const {
  Signature made{{}, result};
  for (std::size_t i = 0; i < parameters; ++i) {
    made.parameters.push_back(locals[i].type);
  }
  return made;
}

std::int64_t Function::addLocal(std::string localName, ValueType type) {
  locals.push_back({std::move(localName), type});
  return static_cast<std::int64_t>(locals.size()) - 1;
}

std::int64_t Function::addLabel(std::string labelName) {
  labels.push_back(std::move(labelName));
  return static_cast<std::int64_t>(labels.size()) - 1;
}

std::vector<std::string> identifiers(std::vector<std::string> names) {
  llvm::StringMap<unsigned> seen;
  for (std::string& name : names) {
    std::ranges::replace_if(
        name, [](char c) { return !llvm::isAlnum(c) && c != '.'; }, '_');
    if (name.empty()) {
      name = "_";
    }
    // No name has a prime any more, so a numbered one meets no other.
    if (unsigned count = ++seen[name]; count > 1) {
      name += "'" + std::to_string(count);
    }
  }
  return names;
}

std::vector<std::string> localNames(const Function& function) {
  std::vector<std::string> names;
  names.reserve(function.locals.size());
  for (const Local& local : function.locals) {
    names.push_back(local.name);
  }
  return identifiers(std::move(names));
}

Numbering::Numbering(const Module& module) : order(module.functions.size()), index(order.size()) {
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](std::size_t position) { return module.functions[position].import.has_value(); });
  for (std::uint32_t i = 0; i < order.size(); ++i) {
    index[order[i]] = i;
  }
  for (const Function& function : module.functions) {
    names.push_back(function.name);
  }
  names = identifiers(std::move(names));
}

} // namespace ceuc::wasm
