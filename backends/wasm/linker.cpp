#include "backends/wasm/linker.hpp"

#include "backends/wasm/functions.hpp"
#include "backends/wasm/peephole.hpp"
#include "backends/wasm/scalars.hpp"
#include "ceuc/forms/control.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/Support/MathExtras.h>

#include <algorithm>

namespace ceuc::wasm {
namespace {

llvm::StringRef exportNameOf(EntryKind kind, bool forWasi) {
  if (kind == EntryKind::Boot) {
    return forWasi ? "_start" : "boot";
  }
  return kind == EntryKind::Clock ? "tick" : "round";
}

Function withSignature(std::string name, const Signature& signature) {
  Function made;
  made.name = std::move(name);
  for (const ValueType parameter : signature.parameters) {
    made.addLocal("value", parameter);
  }
  made.parameters = made.locals.size();
  made.result = signature.result;
  return made;
}

} // namespace

Linker::Linker(const Sources& sources, const Program& flat, bool wasi)
    : forWasi(wasi), layout(flat), description(sources, flat), program(flat),
      declarations(declarationsOf<ceuc::Function>(&flat)) {
  uint64_t end = 8;
  forEach<Static>(&program, [&](const Static& variable) {
    addresses[variable.name] = variable.address;
    end = std::max(end, variable.address + layout.sizeOf(variable.type));
  });
  text.address = static_cast<uint32_t>(end);
}

Module Linker::link() {
  llvm::DenseMap<const Symbol*, const Symbol*> inputEntries;
  forEach<Entry>(&program, [&](const Entry& entry) {
    if (entry.kind == EntryKind::Input) {
      inputEntries[entry.input] = entry.function;
    } else if (entry.kind != EntryKind::Output) {
      exportAs(exportNameOf(entry.kind, forWasi), entry.function);
    }
  });
  forEach<NamedEntry>(&program, [&](const NamedEntry& entry) { exportAs(entry.name, entry.function); });
  if (!forWasi) {
    forEach<Input>(&program, [&](const Input& input) { exportInput(input, inputEntries.lookup(input.name)); });
  }
  // NOLINTNEXTLINE(modernize-loop-convert): translating a function reaches others.
  for (size_t next = 0; next < reached.size(); ++next) {
    const Symbol* name = reached[next];
    Function translated = translateFunction(declarationOf(name), *this);
    simplify(translated);
    module.functions[functions.lookup(name)] = std::move(translated);
  }

  const uint64_t end = llvm::alignTo(text.address + text.bytes.size(), 8);
  module.pages = static_cast<uint32_t>(llvm::divideCeil(end, pageSize));
  if (!module.globals.empty()) {
    module.globals[0].value = static_cast<int32_t>(end);
  }
  if (!text.bytes.empty()) {
    module.data.push_back(std::move(text));
  }
  if (!forWasi) {
    module.customSections = description.sections();
  }
  return std::move(module);
}

void Linker::exportAs(llvm::StringRef name, const Symbol* target) {
  module.exports.push_back({name.str(), function(target)});
}

/// Every input is exported, so that a host need not know which the program awaits.
void Linker::exportInput(const Input& input, const Symbol* entry) {
  if (entry != nullptr) {
    exportAs(input.name->name, entry);
    return;
  }
  Signature signature;
  for (const Type* value : the<EventType>(input.type).payload) {
    signature.parameters.push_back(registerFor(scalarOf(value).value_or(u32)));
  }
  module.exports.push_back({input.name->name.str(), static_cast<int64_t>(module.functions.size())});
  module.functions.push_back(withSignature(("ignore_" + input.name->name).str(), signature));
}

int64_t Linker::function(const Symbol* name) {
  const auto [known, isNew] = functions.try_emplace(name, module.functions.size());
  if (isNew) {
    module.functions.emplace_back();
    reached.push_back(name);
  }
  return known->second;
}

int64_t Linker::slot(const Symbol* name) {
  const auto [known, isNew] = slots.try_emplace(name, module.table.size() + 1);
  if (isNew) {
    module.table.push_back(function(name));
  }
  return known->second;
}

int64_t Linker::import(llvm::StringRef from, llvm::StringRef name, const Signature& signature) {
  std::vector<int64_t>& variants = imports[(from + "." + name).str()];
  for (const int64_t variant : variants) {
    if (module.functions[variant].signature() == signature) {
      return variant;
    }
  }
  const std::string unique = name.str() + (variants.empty() ? "" : "." + std::to_string(variants.size() + 1));
  variants.push_back(static_cast<int64_t>(module.functions.size()));
  module.functions.push_back(withSignature((from + "." + unique).str(), signature));
  module.functions.back().import = Import{from.str(), unique};
  return variants.back();
}

int64_t Linker::type(const Signature& signature) {
  if (!llvm::is_contained(module.types, signature)) {
    module.types.push_back(signature);
  }
  return llvm::find(module.types, signature) - module.types.begin();
}

int64_t Linker::string(llvm::StringRef bytes) {
  const auto [known, isNew] = strings.try_emplace(bytes, text.address + text.bytes.size());
  if (isNew) {
    text.bytes.append(bytes.begin(), bytes.end()).push_back('\0');
  }
  return known->second;
}

int64_t Linker::heapStart() {
  module.globals = {{"heap_start"}};
  return 0;
}

} // namespace ceuc::wasm
