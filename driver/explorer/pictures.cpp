#include "driver/explorer/pictures.hpp"

#include "backends/wasm/description.hpp"
#include "ceuc/builder.hpp"
#include "ceuc/forms/flat.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/traverse.hpp"
#include "driver/explorer/listings.hpp"

#include <algorithm>

namespace ceuc::explorer {
namespace {

Json describe(const Region& region, const Sources& sources) {
  std::vector<Json> nodes;
  for (const State& state : region.states) {
    std::vector<Json> regions;
    for (const Region& inner : state.regions) {
      regions.push_back(describe(inner, sources));
    }
    nodes.push_back(Json::object({{"kind", spelling(state.kind)},
                                  {"label", state.label},
                                  {"place", placeOf(sources, state.loc)},
                                  {"column", sources.position(state.loc).column},
                                  {"regions", regions}}));
  }
  std::vector<Json> arrows;
  for (const Arrow& arrow : region.arrows) {
    arrows.push_back(Json::object({{"from", arrow.from}, {"to", arrow.to}, {"label", arrow.label}}));
  }
  return Json::object({{"nodes", nodes}, {"arrows", arrows}});
}

class MemoryMap {
public:
  MemoryMap(const Program& flat, const Sources& known) : program(flat), sources(known), layout(flat) {
    forEach<Record>(&program, [&](const Record& record) { numbers.try_emplace(record.name, numbers.size()); });
  }

  Json describe() {
    std::vector<const Static*> variables;
    uint64_t size = 0;
    forEach<Static>(&program, [&](const Static& variable) {
      size = std::max(size, variable.address + layout.sizeOf(variable.type));
    });
    // The locals that have an address hold nothing between reactions.
    for (const Stmt* declaration : statementsOf(program.body)) {
      if (const auto* variable = as<Static>(declaration)) {
        variables.push_back(variable);
      }
    }
    std::ranges::sort(variables, {}, &Static::address);
    std::vector<Json> statics;
    statics.reserve(variables.size());
    for (const Static* variable : variables) {
      statics.push_back(member(*variable->name, variable->type, variable->address));
    }
    std::vector<Json> records;
    forEach<Record>(&program, [&](const Record& record) { records.push_back(describe(record)); });
    return Json::object({{"size", size}, {"statics", statics}, {"records", records}});
  }

private:
  Json describe(const Record& record) {
    std::vector<Json> members;
    for (const Stmt* field : record.fields) {
      members.push_back(member(*the<Var>(field).name, the<Var>(field).type, layout.offsetOf(the<Var>(field).name)));
    }
    return Json::object({{"name", record.name->name},
                         {"size", layout.sizeOf(record)},
                         {"isUnion", record.kind == RecordKind::Union},
                         {"members", members}});
  }

  Json member(const Symbol& name, const Type* type, uint64_t offset) {
    return Json::object({{"name", name.name},
                         {"place", placeOf(sources, name.loc)},
                         {"offset", offset},
                         {"type", toString(type)},
                         {"shape", shapeOf(type)}});
  }

  Json shapeOf(const Type* type) {
    Json shape = Json::object({{"size", layout.sizeOf(type)}});
    if (const auto* record = as<RecordType>(type)) {
      return shape.add("record", numbers.lookup(record->record));
    }
    if (const auto* array = as<ArrayType>(type)) {
      return shape.add("count", layout.lengthOf(*array)).add("element", shapeOf(array->element));
    }
    if (const auto* target = is<PointerType>(type) ? as<RecordType>(the<PointerType>(type).target) : nullptr) {
      shape.add("target", numbers.lookup(target->record));
    }
    return shape.add("scalar", is<FunctionType>(type) ? "u32" : wasm::scalarName(type));
  }

  const Program& program;
  const Sources& sources;
  Layout layout;
  llvm::DenseMap<const Symbol*, size_t> numbers;
};

} // namespace

Json describeMachines(const Program& typed, const Sources& sources) {
  std::vector<Json> machines;
  for (const Machine& machine : machinesOf(typed)) {
    machines.push_back(Json::object({{"name", machine.name}, {"region", describe(machine.region, sources)}}));
  }
  return machines;
}

Json describeMemory(const Program& flat, const Sources& sources) { return MemoryMap(flat, sources).describe(); }

} // namespace ceuc::explorer
