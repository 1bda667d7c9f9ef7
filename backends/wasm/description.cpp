#include "backends/wasm/description.hpp"

#include "ceuc/forms/control.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/DenseSet.h>

namespace ceuc::wasm {

std::string scalarName(const Type* type) {
  const std::optional<Scalar> scalar = scalarOf(type);
  if (!scalar || is<PointerType, FunctionType>(type)) {
    return isString(type) ? "string" : "pointer";
  }
  if (scalar->kind == Scalar::Kind::Bool) {
    return "bool";
  }
  return (scalar->isReal() ? "r" : scalar->isSigned() ? "s" : "u") + std::to_string(scalar->bits);
}

int64_t Description::Sites::add(const Json& entry) {
  const auto [known, isNew] = numbers.try_emplace(entry.text(), entries.size());
  if (isNew) {
    entries.push_back(entry);
  }
  return known->second;
}

Json Description::positionOf(Loc loc) const {
  const Position position = sources.position(loc);
  return Json::object({{"file", position.fileName()}, {"line", position.line}, {"column", position.column}});
}

int64_t Description::errorSite(Loc loc, llvm::StringRef text) { return errors.add(positionOf(loc).add("text", text)); }

int64_t Description::awaitSite(Loc loc) { return awaits.add(positionOf(loc)); }

int64_t Description::variableSite(Loc loc, llvm::StringRef name, const Type* type, const Type* element) {
  return variables.add(positionOf(loc).add("name", name).add("type", describe(type, element)));
}

Json Description::describe(const Type* type, const Type* element) {
  if (const auto* array = as<ArrayType>(type)) {
    return Json::object({{"kind", "array"},
                         {"name", "array"},
                         {"size", layout.sizeOf(type)},
                         {"fields", std::vector<Json>()},
                         {"element", describe(array->element)}});
  }
  return is<RecordType>(type) ? describe(layout.recordOf(the<RecordType>(type)), element) : scalarName(type);
}

Json Description::describe(const Record& record, const Type* element) {
  // lower-vectors keeps the elements of a bounded vector in a last field, and any header in the first.
  const Var* last = record.fields.empty() ? nullptr : &the<Var>(record.fields.back());
  const bool isBounded = last != nullptr && last->name->generated && last->name->name == "items" &&
                         record.fields.size() > 1 && is<ArrayType>(last->type);
  llvm::SmallVector<const Stmt*> members(record.fields.begin(), record.fields.end());
  if (const auto* header = isBounded ? as<RecordType>(the<Var>(members[0]).type) : nullptr) {
    members.clear();
    llvm::copy_if(layout.recordOf(*header).fields, std::back_inserter(members),
                  [](const Stmt* field) { return declaredBy(field)->name != "items"; });
    members.push_back(last);
  }
  element = isBounded ? the<ArrayType>(last->type).element : element;
  std::vector<Json> fields;
  for (const Stmt* field : members) {
    const Var& member = the<Var>(field);
    fields.push_back(Json::object(
        {{"name", member.name->name}, {"offset", layout.offsetOf(member.name)}, {"type", describe(member.type)}}));
  }
  const char* kind = isOption(record) ? "option" : "data";
  Json described = Json::object({{"kind", element != nullptr ? "vector" : kind},
                                 {"name", record.name->name},
                                 {"size", layout.sizeOf(record)},
                                 {"fields", fields}});
  return element != nullptr ? described.add("element", describe(element)) : described;
}

template <class Event> Json Description::events() {
  llvm::DenseSet<const Symbol*> withBodies;
  forEach<Entry>(&program, [&](const Entry& entry) {
    if (entry.kind == EntryKind::Output) {
      withBodies.insert(entry.input);
    }
  });
  std::vector<Json> all;
  forEach<Event>(&program, [&](const Event& event) {
    std::vector<Json> payload;
    for (const Type* value : the<EventType>(event.type).payload) {
      payload.push_back(describe(value));
    }
    all.push_back(Json::object({{"name", event.name->name}, {"payload", payload}}));
    if (withBodies.contains(event.name)) {
      all.back().add("body", true);
    }
  });
  return all;
}

std::vector<CustomSection> Description::sections() {
  const Json interface =
      Json::object({{"version", interfaceVersion}, {"inputs", events<Input>()}, {"outputs", events<Output>()}});
  const Json debug = Json::object({{"file", sources.files().empty() ? "" : sources.files().front().name},
                                   {"errors", errors.entries},
                                   {"awaits", awaits.entries},
                                   {"variables", variables.entries}});
  return {{"ceu.interface", interface.text()}, {"ceu.debug", debug.text()}};
}

} // namespace ceuc::wasm
