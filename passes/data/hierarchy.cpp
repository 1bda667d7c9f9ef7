#include "passes/data/hierarchy.hpp"

#include "ceuc/traverse.hpp"

namespace ceuc {
namespace {

void number(Subtype& type, int64_t& next) {
  type.tag = next++;
  if (type.parent != nullptr) {
    type.fields = type.parent->fields;
  }
  for (const Stmt* field : type.data->fields) {
    type.fields.push_back(declaredBy(field));
  }
  for (Subtype* child : type.children) {
    number(*child, next);
  }
  type.lastTag = next - 1;
}

} // namespace

Hierarchies::Hierarchies(const Program& program) {
  forEach<Data>(&program, [&](const Data& data) { all[data.name].data = &data; });
  for (auto& [symbol, type] : all) {
    if (type.data->parent != nullptr) {
      type.parent = &all.find(type.data->parent)->second;
      type.parent->children.push_back(&type);
    }
  }
  for (auto& [symbol, type] : all) {
    if (type.parent == nullptr) {
      int64_t next = 0;
      number(type, next);
    }
  }
}

const Subtype* Hierarchies::find(const Type* type) const {
  return is<DataType>(type) ? find(the<DataType>(type).data) : nullptr;
}

const Subtype* Hierarchies::find(const Symbol* data) const {
  const auto found = all.find(data);
  const bool related = found != all.end() && (found->second.parent != nullptr || !found->second.children.empty());
  return related ? &found->second : nullptr;
}

} // namespace ceuc
